/** Internal: a Monte Carlo study, from its file to its experiments. */
package hammerspark.jobs.study;
