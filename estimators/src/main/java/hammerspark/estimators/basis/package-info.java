/** The families of functions in which the static nonlinearity is expanded. */
package hammerspark.estimators.basis;
