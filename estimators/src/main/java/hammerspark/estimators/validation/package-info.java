/**
 * Internal: free runs on held-out stretches. This is the only place that chooses between finalists.
 */
package hammerspark.estimators.validation;
