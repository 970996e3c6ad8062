/** Internal: from users' files to evenly sampled experiments. */
package hammerspark.jobs.input;
