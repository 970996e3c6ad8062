/** Internal: the command line. Its jobs and options are public; these classes are not. */
package hammerspark.jobs.cli;
