/**
 * Internal: the way from records to a model, which {@code identify}, sweeps and the library all
 * take. Start at {@link hammerspark.estimators.pipeline.Pipeline#run}.
 */
package hammerspark.estimators.pipeline;
