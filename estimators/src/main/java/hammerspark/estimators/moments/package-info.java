/**
 * Data reduced to sums. {@link hammerspark.estimators.moments.Problem}, {@link
 * hammerspark.estimators.moments.Moments} and {@link hammerspark.estimators.moments.Records} are
 * public; the rest is internal.
 */
package hammerspark.estimators.moments;
