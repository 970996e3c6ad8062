package hammerspark.estimators.search;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/** The filter that makes a residual white, for KOP's moments. */
public final class Autoregression {
  private Autoregression() {}

  /**
   * Returns D such that D times the residual's means over each stride of rows is nearly white, from
   * the Yule-Walker equations. Its roots are inside the unit circle.
   *
   * @param residual NaN where it is missing
   */
  public static double[] of(double[] residual, int stride, int order) {
    double[] rows = Vectors.aboutMean(residual);
    double[] steps = stride == 1 ? rows : new double[rows.length / stride];
    for (int step = 0; stride > 1 && step < steps.length; step++) {
      steps[step] = Vectors.mean(Arrays.copyOfRange(rows, step * stride, (step + 1) * stride));
    }
    double[] covariance = new double[order + 1];
    Arrays.setAll(
        covariance,
        lag -> lag < steps.length ? Loops.BEST.dot(steps, 0, steps, lag, steps.length - lag) : 0);
    double[][] toeplitz = new double[order][order];
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        toeplitz[i][j] = covariance[Math.abs(i - j)];
      }
    }
    return Vectors.concat(
        new double[] {1},
        Vectors.scaled(
            -1, Cholesky.of(toeplitz).solve(Arrays.copyOfRange(covariance, 1, order + 1))));
  }
}
