/**
 * Internal: free runs on held-out stretches. This is the only place that chooses between
 * candidates.
 */
package hammerspark.estimators.validation;
