/**
 * Internal: the stepwise search. A {@link hammerspark.estimators.search.Walk} goes from a model to
 * its best neighbour, by one {@link hammerspark.estimators.search.Criterion}, until none is better.
 */
package hammerspark.estimators.search;
