/** Internal: the summary and comparisons tables, from the stored fits. */
package hammerspark.jobs.summary;
