package hammerspark.estimators.kernels;

import java.util.List;
import java.util.stream.DoubleStream;

/** The paper's first-order stable spline: K[i][j] = beta^max(i, j). Its parameter is logit beta. */
public final class TunedCorrelated implements Kernel {
  private static final List<double[]> GRID =
      DoubleStream.of(2.5, -1, 0, 0.8, 1.6, 3.5, 4.5)
          .mapToObj(logit -> new double[] {logit})
          .toList();

  @Override
  public List<double[]> grid() {
    return GRID;
  }

  @Override
  public double bound() {
    return 12;
  }

  @Override
  public KernelFactor factor(double[] parameters, int taps) {
    return new Factor(Decay.logistic(parameters[0]), taps);
  }

  /**
   * Each tap is the next one plus an independent step, so L[j][k] = step[k] for k at least j. Here
   * step[k]^2 is beta^k (1 - beta), and the last is beta^n. A product with L is a running sum.
   */
  private static final class Factor implements KernelFactor {
    private final double beta;
    private final int taps;
    private final double[] step;

    Factor(double beta, int taps) {
      this.beta = beta;
      this.taps = taps;
      step = Decay.envelope(Math.sqrt(beta), taps);
      double share = Math.sqrt(1 - beta);
      for (int k = 0; k + 1 < taps; k++) {
        step[k] *= share;
      }
    }

    @Override
    public double beta() {
      return beta;
    }

    @Override
    public double logDeterminant() {
      return Math.log(beta) * taps * (taps + 1) / 2 + Math.log(1 - beta) * (taps - 1);
    }

    @Override
    public double[] steps() {
      return step;
    }

    @Override
    public double[] times(double[] z) {
      double[] result = new double[taps];
      double sum = 0;
      for (int k = taps - 1; k >= 0; k--) {
        sum += step[k] * z[k];
        result[k] = sum;
      }
      return result;
    }

    @Override
    public double[] transposeTimes(double[] b) {
      double[] result = new double[taps];
      double sum = 0;
      for (int k = 0; k < taps; k++) {
        sum += b[k];
        result[k] = step[k] * sum;
      }
      return result;
    }

    @Override
    public double[] solve(double[] g) {
      double[] result = new double[taps];
      for (int k = 0; k < taps; k++) {
        result[k] = (g[k] - (k + 1 < taps ? g[k + 1] : 0)) / step[k];
      }
      return result;
    }

    @Override
    public void reduce(double[][] matrix) {
      // The sum of all entries above and to the left. Symmetry gives it above the diagonal.
      double[] corners = new double[taps];
      for (int j = 0; j < taps; j++) {
        double[] row = matrix[j];
        double own = step[j];
        double sum = 0;
        for (int k = 0; k < j; k++) {
          sum += row[k];
          double corner = corners[k] + sum;
          corners[k] = corner;
          row[k] = own * step[k] * corner;
        }
        corners[j] = (j > 0 ? corners[j - 1] : 0) + sum + row[j];
        row[j] = own * own * corners[j];
      }
    }

    @Override
    public void expand(double[][] matrix) {
      // The like below and to the right. A row's sum starts with its mirror image: column j.
      double[] columns = new double[taps];
      double diagonal = 0;
      for (int j = taps - 1; j >= 0; j--) {
        double[] row = matrix[j];
        double own = step[j];
        diagonal += 2 * columns[j] + own * own * row[j];
        row[j] = diagonal;
        double sum = diagonal;
        for (int k = j - 1; k >= 0; k--) {
          double column = columns[k] + own * step[k] * row[k];
          columns[k] = column;
          sum += column;
          row[k] = sum;
        }
      }
    }

    /** S is diagonal: the derivative of log step[k]^2. */
    @Override
    public double slopeDiagonal(int parameter, int tap) {
      return (tap + 1) * (1 - beta) - (tap + 1 < taps ? beta : 0);
    }

    @Override
    public double[] slopeTimes(int parameter, double[] z) {
      double[] result = new double[taps];
      for (int k = 0; k < taps; k++) {
        result[k] = slopeDiagonal(parameter, k) * z[k];
      }
      return result;
    }

    @Override
    public double slopeTrace(int parameter, double[][] weights) {
      double trace = 0;
      for (int k = 0; k < taps; k++) {
        trace += slopeDiagonal(parameter, k) * (1 - weights[k][k]);
      }
      return trace;
    }
  }
}
