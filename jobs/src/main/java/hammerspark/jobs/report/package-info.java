/** Internal: the HTML report, from the stored tables. */
package hammerspark.jobs.report;
