/**
 * The estimators. {@link hammerspark.estimators.methods.Estimator} is public; its implementations
 * are internal, and are reached by name through {@code hammerspark.estimators.Estimators}.
 */
package hammerspark.estimators.methods;
