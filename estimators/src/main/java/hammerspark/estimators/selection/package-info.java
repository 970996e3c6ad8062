/** Internal: the choice of structure and estimator by held-out simulation, and the diagnoses. */
package hammerspark.estimators.selection;
