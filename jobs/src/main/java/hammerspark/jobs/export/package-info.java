/** Internal: stored results in the formats of other tools. */
package hammerspark.jobs.export;
