/** Internal: prediction-error fits of a Hammerstein model whose linear block is B/A. */
package hammerspark.estimators.rational;
