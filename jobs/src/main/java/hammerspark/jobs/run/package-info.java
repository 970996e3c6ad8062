/** Internal: the jobs, which tie reading, fitting, storing and reporting together. */
package hammerspark.jobs.run;
