/**
 * Internal: the other explanations of a record, each with its weight, and how far they are from the
 * model.
 */
package hammerspark.estimators.posterior;
