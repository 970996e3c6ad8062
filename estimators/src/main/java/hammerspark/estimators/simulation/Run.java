package hammerspark.estimators.simulation;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import java.util.List;

/**
 * One run of a study, and the truth behind it. The arrays are shared, so do not change them.
 *
 * @param fresh another record of the same plant, in open loop and free of noise
 * @param truth the plant, with the filter and the variance of its noise
 * @param parts each input's curve and filter as they were drawn; empty for a stored model
 * @param noiseVariance the variance of the noise, without outliers and drift
 * @param regular whether the truth's parameters and its Gaussian noise describe the record in full,
 *     so that a Cramér-Rao bound holds
 */
public record Run(
    Experiment experiment,
    Experiment fresh,
    OutputModel truth,
    List<Trial> parts,
    double noiseVariance,
    boolean regular) {}
