/** Internal: what is believed of plants before any record is seen, one class for each belief. */
package hammerspark.estimators.priors;
