/** Internal: the errors that no rival shows: misfit, and a level that moves between records. */
package hammerspark.estimators.uncertainty;
