package hammerspark.estimators.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

class ShrunkFitTest {
  private static final int ROWS = 40;
  private static final int SIGNALS = 5;

  /** The oracle forms the covariance of all rows, and tries every ratio of the two variances. */
  @Test
  void eachPriorOnOneFactorGetsTheFitOfTheDenseLikelihood() {
    Random random = new Random(1);
    for (int trial = 0; trial < 60; trial++) {
      double[][] signals =
          Stream.generate(() -> random.doubles(ROWS, -1, 1).toArray())
              .limit(SIGNALS)
              .toArray(double[][]::new);
      ShrunkFit fit =
          new ShrunkFit(
              Arrays.stream(signals).map(double[]::clone).toList(),
              Vectors.filled(SIGNALS, 1),
              new double[1][ROWS],
              ROWS);
      for (double size : new double[] {0, 1, 100}) {
        double[] deviations = random.doubles(SIGNALS).toArray();
        double[] y =
            Vectors.plus(random.doubles(ROWS, -1, 1).toArray(), size, signals[trial % SIGNALS]);
        RealMatrix prior =
            MatrixUtils.createRealDiagonalMatrix(Vectors.product(deviations, deviations));
        RealMatrix cross = prior.multiply(MatrixUtils.createRealMatrix(signals));
        RealMatrix spread = MatrixUtils.createRealMatrix(signals).transpose().multiply(cross);
        double lowest = Double.POSITIVE_INFINITY;
        double[] best = {};
        for (double ratio = ROWS / Vectors.dot(y, y); ratio < 1e7; ratio *= 4) {
          LUDecomposition dense =
              new LUDecomposition(
                  spread.scalarMultiply(ratio).add(MatrixUtils.createRealIdentityMatrix(ROWS)));
          RealVector solved = dense.getSolver().solve(new ArrayRealVector(y));
          double squares = Vectors.dot(solved.toArray(), y);
          double noise = Math.max(1 / ratio, squares / (ROWS + 30));
          double cost =
              ROWS * Math.log(noise)
                  + Math.log(dense.getDeterminant())
                  + squares / noise
                  + 30 * Math.log(ratio * noise);
          if (cost < lowest) {
            lowest = cost;
            best = cross.operate(solved).mapMultiply(ratio).toArray();
          }
        }
        ShrunkFit.Weights found = fit.of(y, deviations, 0);
        assertThat(found.cost()).isCloseTo(lowest, within(1e-5));
        assertThat(found.shrunk()).containsExactly(best, within(1e-5));
      }
    }
  }
}
