/**
 * Hammerstein identification inside other Spark programs. Start from {@link
 * hammerspark.jobs.Hammerspark}.
 */
package hammerspark.jobs;
