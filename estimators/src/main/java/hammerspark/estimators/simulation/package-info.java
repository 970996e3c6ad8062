/** Random Hammerstein systems and their records, for Monte Carlo studies. */
package hammerspark.estimators.simulation;
