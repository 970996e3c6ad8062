/**
 * Hammerstein identification in plain Java. Start from {@link hammerspark.estimators.Kop} or {@link
 * hammerspark.estimators.Identification}.
 */
package hammerspark.estimators;
