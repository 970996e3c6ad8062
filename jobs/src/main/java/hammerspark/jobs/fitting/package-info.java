/** Internal: what an executor does with one experiment. */
package hammerspark.jobs.fitting;
