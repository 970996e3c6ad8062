package hammerspark.estimators.model;

import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;

/**
 * Measures of how close an estimate is. FIT is in percent: 100 is exact, 0 no better than a mean.
 */
public final class Scores {
  /** The 97.5 % point of the normal distribution: half the width of a 95 % band. */
  public static final double BAND = 1.959963984540054;

  private Scores() {}

  /** Returns 100 (1 - |truth - estimate| / |truth - mean(truth)|), or NaN for a constant truth. */
  public static double fit(double[] truth, double[] estimate) {
    return fit(truth, 0, estimate, 0, false);
  }

  /** Returns the FIT of the estimate or of its negative, whichever is better. */
  public static double alignedFit(double[] truth, double[] estimate) {
    return fit(truth, 0, estimate, 0, true);
  }

  /** Returns the aligned FIT after both means are removed. */
  public static double centredFit(double[] truth, double[] estimate) {
    return fit(truth, Vectors.mean(truth), estimate, Vectors.mean(estimate), true);
  }

  private static double fit(
      double[] truth,
      double truthLevel,
      double[] estimate,
      double estimateLevel,
      boolean bestSign) {
    double spread = Vectors.squaresAbout(truth, Vectors.mean(truth));
    double error = Loops.BEST.distance(truth, truthLevel - estimateLevel, 1, estimate);
    error =
        bestSign
            ? Math.min(error, Loops.BEST.distance(truth, truthLevel + estimateLevel, -1, estimate))
            : error;
    return spread > 0 ? 100 * (1 - Math.sqrt(error / spread)) : Double.NaN;
  }

  /** Returns the share of the true values that lie in the estimate's 95 % band. */
  public static double coverage(double[] truth, double[] estimate, double[] deviations) {
    int inside = 0;
    for (int k = 0; k < truth.length; k++) {
      inside += Math.abs(truth[k] - estimate[k]) <= BAND * deviations[k] ? 1 : 0;
    }
    return (double) inside / truth.length;
  }
}
