/** Controller settings for stored models. */
package hammerspark.jobs.tuning;
