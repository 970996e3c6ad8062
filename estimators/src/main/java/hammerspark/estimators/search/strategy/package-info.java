/**
 * Internal: which walks are made, from which starts. It gives candidates, each with its evidence.
 */
package hammerspark.estimators.search.strategy;
