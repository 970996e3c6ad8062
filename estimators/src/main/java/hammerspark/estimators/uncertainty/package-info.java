/** Internal: how far a refined model may be from the plant. */
package hammerspark.estimators.uncertainty;
