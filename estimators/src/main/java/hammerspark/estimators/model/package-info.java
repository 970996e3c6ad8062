/** Experiments, Hammerstein models, fits and scores: the values that pass between all parts. */
package hammerspark.estimators.model;
