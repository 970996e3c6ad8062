/** Internal: logs that are fitted window by window, and the changes from one window to the next. */
package hammerspark.jobs.history;
