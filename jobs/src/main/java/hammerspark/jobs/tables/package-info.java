/** Internal: the columns of every table, declared once, and their Parquet form. */
package hammerspark.jobs.tables;
