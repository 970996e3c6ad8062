package hammerspark.estimators.evidence;

import hammerspark.estimators.kernels.KernelFactor;
import hammerspark.estimators.numerics.Vectors;

/**
 * The evidence at one point, with the posterior of g there. The coefficients are in units of the
 * noise's standard deviation, and g = L z.
 *
 * @param value the objective with the noise profiled out, plus any penalty
 * @param penalty the part of the value that the penalties give
 * @param residual y'y - h'z
 * @param noise the variance that minimises the objective
 * @param determined the diagonal of I - inv(M): the share of each z's variance that the data remove
 * @param byCoefficient the gradient in c
 * @param byParameter the gradient in the kernel's parameters
 */
public record Evaluation(
    double[] c,
    double[] parameters,
    KernelFactor factor,
    double value,
    double penalty,
    double residual,
    double noise,
    double[] z,
    double[] g,
    double[] determined,
    double[] byCoefficient,
    double[] byParameter) {
  /** Returns how many taps the data determine. */
  double effectiveTaps() {
    return Vectors.sum(determined);
  }
}
