package hammerspark.estimators.kernels;

import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * The factor of K[i][j] = beta^((i + j) / 2) rho^|i - j|, which is L[j][k] = s[j] rho^(k - j) e[k]
 * for k at least j. Here s[j] = beta^(j / 2), and e is sqrt(1 - rho^2) but for a last entry of one.
 * A product with L is therefore a running sum.
 */
final class MarkovFactor implements KernelFactor {
  private final double beta;
  private final double rho;
  private final int taps;
  private final double[] envelope;
  private final double[] innovation;
  private final List<Slope> slopes;

  /**
   * The derivatives by one parameter.
   *
   * @param decay of log beta
   * @param innovation of log(1 - rho^2)
   * @param coupling of rho, less rho / 2 times that of log beta
   */
  record Slope(double decay, double innovation, double coupling) {}

  MarkovFactor(double beta, double rho, int taps, List<Slope> slopes) {
    this.beta = beta;
    this.rho = rho;
    this.taps = taps;
    this.slopes = slopes;
    envelope = Decay.envelope(Math.sqrt(beta), taps);
    innovation = new double[taps];
    Arrays.fill(innovation, Math.sqrt((1 - rho) * (1 + rho)));
    innovation[taps - 1] = 1;
  }

  @Override
  public double beta() {
    return beta;
  }

  @Override
  public double logDeterminant() {
    return Math.log(beta) * taps * (taps + 1) / 2 + 2 * Math.log(innovation[0]) * (taps - 1);
  }

  @Override
  public double[] steps() {
    return Vectors.product(envelope, innovation);
  }

  @Override
  public double[] times(double[] z) {
    double[] result = new double[taps];
    double sum = 0;
    for (int k = taps - 1; k >= 0; k--) {
      sum = rho * sum + innovation[k] * z[k];
      result[k] = envelope[k] * sum;
    }
    return result;
  }

  @Override
  public double[] transposeTimes(double[] b) {
    double[] result = new double[taps];
    double sum = 0;
    for (int k = 0; k < taps; k++) {
      sum = rho * sum + envelope[k] * b[k];
      result[k] = innovation[k] * sum;
    }
    return result;
  }

  @Override
  public double[] solve(double[] g) {
    double[] result = new double[taps];
    double later = 0;
    for (int k = taps - 1; k >= 0; k--) {
      double value = g[k] / envelope[k];
      result[k] = (value - rho * later) / innovation[k];
      later = value;
    }
    return result;
  }

  @Override
  public void reduce(double[][] matrix) {
    // One pass runs the sums along each row and down each column. Symmetry gives the sum above the
    // diagonal.
    double[] columns = new double[taps];
    for (int j = 0; j < taps; j++) {
      double[] row = matrix[j];
      double sum = 0;
      for (int k = 0; k < j; k++) {
        sum = rho * sum + envelope[k] * row[k];
        columns[k] = rho * columns[k] + envelope[j] * sum;
        row[k] = innovation[j] * innovation[k] * columns[k];
      }
      columns[j] =
          (j > 0 ? rho * columns[j - 1] : 0) + envelope[j] * (rho * sum + envelope[j] * row[j]);
      row[j] = innovation[j] * innovation[j] * columns[j];
    }
  }

  @Override
  public void expand(double[][] matrix) {
    double[] columns = new double[taps];
    // The sum along a row starts above the diagonal, where symmetry gives it from the row before.
    double above = 0;
    for (int j = taps - 1; j >= 0; j--) {
      double[] row = matrix[j];
      columns[j] = rho * columns[j] + innovation[j] * row[j];
      double sum = rho * above + innovation[j] * columns[j];
      row[j] = envelope[j] * envelope[j] * sum;
      above =
          j > 0
              ? rho * sum + innovation[j - 1] * (rho * columns[j - 1] + innovation[j] * row[j - 1])
              : 0;
      for (int k = j - 1; k >= 0; k--) {
        columns[k] = rho * columns[k] + innovation[j] * row[k];
        sum = rho * sum + innovation[k] * columns[k];
        row[k] = envelope[j] * envelope[k] * sum;
      }
    }
  }

  /** S has this diagonal, and coupling rho^(k - j - 1) e[k] / e[j] in row j and column k > j. */
  private double diagonal(Slope slope, int k) {
    return (k + 1) * slope.decay() + (k + 1 < taps ? slope.innovation() : 0);
  }

  @Override
  public double slopeDiagonal(int parameter, int tap) {
    return diagonal(slopes.get(parameter), tap);
  }

  @Override
  public double[] slopeTimes(int parameter, double[] z) {
    Slope slope = slopes.get(parameter);
    double[] result = new double[taps];
    double before = 0;
    double after = 0;
    for (int k = 0, j = taps - 1; k < taps; k++, j--) {
      result[k] += diagonal(slope, k) * z[k] + slope.coupling() * innovation[k] * before;
      result[j] += slope.coupling() * after / innovation[j];
      before = rho * before + z[k] / innovation[k];
      after = rho * after + z[j] * innovation[j];
    }
    return result;
  }

  @Override
  public double slopeTrace(int parameter, double[][] weights) {
    Slope slope = slopes.get(parameter);
    double trace = 0;
    for (int j = 0; j < taps; j++) {
      double after = 0;
      for (int k = taps - 1; k > j; k--) {
        after = rho * after + weights[k][j] * innovation[k];
      }
      trace +=
          diagonal(slope, j) * (1 - weights[j][j]) - 2 * slope.coupling() * after / innovation[j];
    }
    return trace;
  }
}
