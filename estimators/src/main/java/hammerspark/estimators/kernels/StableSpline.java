package hammerspark.estimators.kernels;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The second-order stable spline, K[i][j] = beta^(i + j + max(i, j)) / 2 - beta^(3 max(i, j)) / 6.
 * Its parameter is logit beta.
 */
public final class StableSpline implements Kernel {
  private static final List<double[]> GRID =
      DoubleStream.of(3.5, 0, 1, 1.8, 2.6, 4.5, 5.5)
          .mapToObj(logit -> new double[] {logit})
          .toList();

  @Override
  public List<double[]> grid() {
    return GRID;
  }

  /** Nearer to one, the correlation matrix is singular in double precision. */
  @Override
  public double bound() {
    return 7;
  }

  @Override
  public KernelFactor factor(double[] parameters, int taps) {
    return new Factor(Decay.logistic(parameters[0]), taps);
  }

  /**
   * K = D C D with D[k] = beta^(3k / 2) and C Toeplitz, free of underflow. C reads the same
   * backwards, so its Cholesky factor, reversed, is the upper triangular R with L = D R.
   */
  private static final class Factor implements KernelFactor {
    private final double beta;
    private final int taps;
    private final double[] envelope;
    private final Cholesky reversed;
    private final double[][] rows;
    private final double[][] columns;
    private double @Nullable [][] slope;

    Factor(double beta, int taps) {
      this.beta = beta;
      this.taps = taps;
      envelope = Decay.envelope(beta * Math.sqrt(beta), taps);
      double[] powers = Vectors.concat(new double[] {1}, Decay.envelope(Math.sqrt(beta), taps));
      double[][] correlation = Matrices.zeros(taps, taps);
      for (int i = 0; i < taps; i++) {
        for (int j = 0; j <= i; j++) {
          double power = powers[i - j];
          correlation[i][j] = power / 2 - power * power * power / 6;
        }
      }
      reversed = Cholesky.of(correlation);
      rows = Matrices.zeros(taps, taps);
      for (int j = 0; j < taps; j++) {
        for (int k = j; k < taps; k++) {
          rows[j][k] = envelope[j] * reversed.get(taps - 1 - j, taps - 1 - k);
        }
      }
      columns = Matrices.transpose(rows);
    }

    @Override
    public double beta() {
      return beta;
    }

    @Override
    public double logDeterminant() {
      return IntStream.range(0, taps)
          .mapToDouble(k -> 2 * Math.log(reversed.get(k, k)) + 3 * (k + 1) * Math.log(beta))
          .sum();
    }

    @Override
    public double[] steps() {
      return IntStream.range(0, taps).mapToDouble(k -> rows[k][k]).toArray();
    }

    @Override
    public double[] times(double[] z) {
      return Matrices.transposeTimes(columns, z);
    }

    @Override
    public double[] transposeTimes(double[] b) {
      return Matrices.transposeTimes(rows, b);
    }

    @Override
    public double[] solve(double[] g) {
      double[] scaled = new double[taps];
      Arrays.setAll(scaled, k -> g[k] / envelope[k]);
      return solveCorrelation(scaled);
    }

    private double[] solveCorrelation(double[] x) {
      return backwards(reversed.forward(backwards(x)));
    }

    private double[] backwards(double[] x) {
      double[] result = new double[taps];
      Arrays.setAll(result, k -> x[taps - 1 - k]);
      return result;
    }

    @Override
    public void reduce(double[][] matrix) {
      replaceLowerHalf(this::transposeTimes, matrix);
    }

    @Override
    public void expand(double[][] matrix) {
      replaceLowerHalf(this::times, matrix);
    }

    private void replaceLowerHalf(UnaryOperator<double[]> map, double[][] matrix) {
      double[][] whole = Matrices.mirrored(matrix, taps);
      onBothSides(map, whole);
      for (int j = 0; j < taps; j++) {
        System.arraycopy(whole[j], 0, matrix[j], 0, j + 1);
      }
    }

    private void onBothSides(UnaryOperator<double[]> map, double[][] matrix) {
      double[][] half =
          Matrices.transpose(Arrays.stream(matrix, 0, taps).map(map).toArray(double[][]::new));
      for (int j = 0; j < taps; j++) {
        System.arraycopy(map.apply(half[j]), 0, matrix[j], 0, taps);
      }
    }

    private double[][] slope() {
      if (slope == null) {
        double[] powers = Vectors.concat(new double[] {1}, Decay.envelope(Math.sqrt(beta), taps));
        slope = Matrices.zeros(taps, taps);
        for (int i = 0; i < taps; i++) {
          for (int j = 0; j < taps; j++) {
            // Each power of beta in K gains its exponent times 1 - beta.
            double power = powers[Math.abs(i - j)];
            int later = Math.max(i, j) + 1;
            slope[i][j] =
                (1 - beta) * ((i + j + 2 + later) * power - later * power * power * power) / 2;
          }
        }
        onBothSides(this::solveCorrelation, slope);
      }
      return slope;
    }

    @Override
    public double slopeDiagonal(int parameter, int tap) {
      return slope()[tap][tap];
    }

    @Override
    public double[] slopeTimes(int parameter, double[] z) {
      return Matrices.times(slope(), z);
    }

    @Override
    public double slopeTrace(int parameter, double[][] weights) {
      double[][] matrix = slope();
      double[][] whole = Matrices.mirrored(weights, taps);
      return IntStream.range(0, taps)
          .mapToDouble(j -> matrix[j][j] - Vectors.dot(matrix[j], whole[j]))
          .sum();
    }
  }
}
