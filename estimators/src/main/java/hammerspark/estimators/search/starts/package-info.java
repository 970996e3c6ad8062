/** Internal: one small class for each way to start a model, or a further block of one. */
package hammerspark.estimators.search.starts;
