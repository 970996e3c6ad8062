/** Controller settings and margins for a model, over the whole range of its input. */
package hammerspark.estimators.control;
