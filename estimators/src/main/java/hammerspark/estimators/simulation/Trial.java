package hammerspark.estimators.simulation;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.TransferFunction;

/**
 * A simulated experiment and the truth behind it. The arrays are shared, so do not change them.
 *
 * @param experiment one row more than the samples, because of the delay
 * @param linearBlock the true B/A, scaled so that g has unit norm
 * @param g its first taps
 * @param c the true Legendre coefficients, or none if f is no polynomial
 * @param inputs the inputs that reach an output
 * @param f the true f at those inputs
 * @param noiseVariance the variance of the noise, without outliers
 */
public record Trial(
    Experiment experiment,
    TransferFunction linearBlock,
    double[] g,
    double[] c,
    double[] inputs,
    double[] f,
    double noiseVariance) {}
