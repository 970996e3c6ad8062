package hammerspark.estimators.numerics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class NumericsTest {
  private final Random random = new Random(3);

  static Stream<Arguments> formsAndSizes() {
    return Stream.of(new PlainLoops(), Loops.BEST)
        .flatMap(
            loops ->
                IntStream.of(1, 2, 7, 30, 33, 71, 130, 267)
                    .mapToObj(size -> Arguments.of(loops, size)));
  }

  private double[][] matrix(int rows, int columns) {
    return Stream.generate(() -> Samples.normal(random, columns))
        .limit(rows)
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @MethodSource("formsAndSizes")
  void loopsEqualTheirDefinitions(Loops loops, int size) {
    double[][] rows = matrix(5, size + 45);
    double[] sliding = Samples.normal(random, 41 + size + Loops.SLACK);
    assertThat(loops.dot(rows[0], 3, rows[1], 5, size))
        .isCloseTo(
            IntStream.range(0, size).mapToDouble(i -> rows[0][3 + i] * rows[1][5 + i]).sum(),
            within(1e-12));
    double[][] lagged = loops.correlate(rows, 2, sliding, 41, size);
    for (int index = 0; index < 5 * size; index++) {
      int a = index / size;
      int lag = index % size;
      assertThat(lagged[a][lag])
          .isCloseTo(
              IntStream.range(0, 41).mapToDouble(t -> rows[a][2 + t] * sliding[t + lag]).sum(),
              within(1e-12));
    }
    double[] combined = Samples.normal(random, size + 45);
    loops.combine(rows, Arrays.copyOf(sliding, 5), combined);
    assertThat(combined)
        .containsExactly(
            MatrixUtils.createRealMatrix(rows).preMultiply(Arrays.copyOf(sliding, 5)),
            within(1e-12));
    double[] sum = rows[2].clone();
    loops.addScaled(0.5, rows[3], 1, sum, 4, size);
    assertThat(sum)
        .containsExactly(
            IntStream.range(0, sum.length)
                .mapToDouble(i -> rows[2][i] + (i >= 4 && i < 4 + size ? 0.5 * rows[3][i - 3] : 0))
                .toArray(),
            within(1e-14));
  }

  @ParameterizedTest
  @MethodSource("formsAndSizes")
  void anyNumberOfCombinationsEqualsAProductOfMatrices(Loops loops, int size) {
    double[][] rows = matrix(7, size);
    for (int count = 1; count < 10; count++) {
      double[][] weights = matrix(count, 7);
      double[][] combined = matrix(count, size);
      loops.combineAll(rows, weights, combined);
      assertThat(
              MatrixUtils.createRealMatrix(weights)
                  .multiply(MatrixUtils.createRealMatrix(rows))
                  .subtract(MatrixUtils.createRealMatrix(combined))
                  .getNorm())
          .isLessThan(1e-12);
    }
  }

  @ParameterizedTest
  @MethodSource("formsAndSizes")
  void addingEarlierSignalsIsAProductWithATriangle(Loops loops, int size) {
    for (int count = 1; count < 6; count++) {
      double[][] weights = matrix(count, count);
      for (int k = 0; k < count; k++) {
        weights[k] = Arrays.copyOf(Vectors.concat(Arrays.copyOf(weights[k], k), 1), count);
      }
      double[][] signals = matrix(count, 3 * size);
      RealMatrix expected =
          MatrixUtils.createRealMatrix(weights).multiply(MatrixUtils.createRealMatrix(signals));
      loops.addEarlier(weights, signals);
      assertThat(expected.subtract(MatrixUtils.createRealMatrix(signals)).getNorm())
          .isLessThan(1e-12);
    }
  }

  /** These falls give the monic Chebyshev polynomials, which are cos(k acos x) / 2^(k - 1). */
  @ParameterizedTest
  @MethodSource("formsAndSizes")
  void aSeriesEqualsItsClosedForm(Loops loops, int size) {
    double[] falls = {0, 0.5, 0.25, 0.25, 0.25, 0.25, 0.25};
    double[] x = random.doubles(size, -1, 1).toArray();
    for (int terms = 1; terms <= falls.length; terms++) {
      double[] weights = Samples.normal(random, terms);
      double[] expected = Vectors.filled(size, weights[0]);
      for (int k = 1; k < terms; k++) {
        for (int t = 0; t < size; t++) {
          expected[t] += weights[k] * Math.cos(k * Math.acos(x[t])) / Math.pow(2, k - 1);
        }
      }
      assertThat(loops.series(weights, Arrays.copyOf(falls, terms), x))
          .containsExactly(expected, within(1e-13));
    }
  }

  @Test
  void valuesWhoseSquaresOverflowAreStillFinite() {
    assertThat(Vectors.finite(new double[] {1, -1e300, Double.MAX_VALUE})).isTrue();
    assertThat(Vectors.finite(new double[] {1, Double.NaN})).isFalse();
    assertThat(Vectors.finite(new double[] {Double.NEGATIVE_INFINITY, 1})).isFalse();
  }

  @ParameterizedTest
  @MethodSource("formsAndSizes")
  void sweepsInvertAndSolve(Loops loops, int size) {
    RealMatrix root =
        MatrixUtils.createRealMatrix(matrix(size + 1, 2 * size + 4))
            .scalarMultiply(1 / Math.sqrt(size));
    RealMatrix whole = root.multiply(root.transpose());
    LUDecomposition block = new LUDecomposition(whole.getSubMatrix(0, size - 1, 0, size - 1));
    double[] border = Arrays.copyOf(whole.getRow(size), size);
    RealMatrix inverse = block.getSolver().getInverse();
    double[] z = inverse.operate(border);
    for (ToDoubleFunction<double[][]> sweep :
        List.<ToDoubleFunction<double[][]>>of(loops::sweep, Lapack::sweep)) {
      double[][] matrix = Matrices.padded(size + 1);
      for (int i = 0; i <= size; i++) {
        System.arraycopy(whole.getRow(i), 0, matrix[i], 0, size + 1);
      }
      assertThat(sweep.applyAsDouble(matrix))
          .isCloseTo(Math.log(block.getDeterminant()), within(1e-9));
      assertThat(Arrays.copyOf(matrix[size], size + 1))
          .containsExactly(
              Vectors.concat(z, whole.getEntry(size, size) - Vectors.dot(z, border)), within(1e-9));
      for (int i = 0; i < size; i++) {
        assertThat(Vectors.norm(Vectors.plus(inverse.getRow(i), 1, matrix[i]))).isLessThan(1e-9);
      }
      assertThat(sweep.applyAsDouble(Matrices.padded(size + 1))).isNaN();
    }
  }

  @ParameterizedTest
  @MethodSource("formsAndSizes")
  void sumsDownTheDiagonalsEqualTheirDefinition(Loops loops, int size) {
    int width = Matrices.paddedLength(size);
    int terms = 1 + size % 4;
    double[][] left = matrix(terms, width), right = matrix(terms, width);
    double[] level = Samples.normal(random, width), scale = Samples.normal(random, width);
    double[][] found = Matrices.padded(size);
    loops.downDiagonals(level, left, right, scale, size, found);
    for (int j = 0; j < size; j++) {
      double[] expected = new double[width];
      for (int k = 0; k < width; k++) {
        for (int back = 0; back <= Math.min(j, k); back++) {
          expected[k] += level[j - back];
          for (int e = 0; e < terms; e++) {
            expected[k] += left[e][j - back] * right[e][k - back];
          }
        }
        expected[k] *= scale[j] * scale[k];
      }
      assertThat(Vectors.norm(Vectors.plus(found[j], -1, expected))).isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @MethodSource("formsAndSizes")
  void sumsUpTheDiagonalsEqualTheirDefinition(Loops loops, int size) {
    int width = Matrices.paddedLength(size + 1);
    double[] x = Arrays.copyOf(Samples.normal(random, size), width);
    double[] scale = Arrays.copyOf(Samples.normal(random, size), width);
    double[][] less = matrix(size + 1, width), found = matrix(size, width);
    loops.upDiagonals(x, scale, less, found);
    for (int j = 0; j < size; j++) {
      double[] expected = new double[width];
      for (int k = 0; k < size; k++) {
        for (int row = j, column = k; row < size && column < size; row++, column++) {
          expected[k] += x[row] * x[column] - scale[row] * scale[column] * less[row][column];
        }
      }
      assertThat(Vectors.norm(Vectors.plus(found[j], -1, expected))).isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "3, 2", "30, 30", "30, 4", "49, 60"})
  void theRootOfAMatrixMultipliesBackWhateverItsRank(int size, int rank) {
    RealMatrix half = MatrixUtils.createRealMatrix(matrix(size, rank));
    RealMatrix whole = half.multiply(half.transpose());
    RealMatrix root =
        MatrixUtils.createRealMatrix(Cholesky.root(whole.scalarMultiply(-2).getData(), -0.5));
    assertThat(root.transpose().multiply(root).subtract(whole).getNorm())
        .isLessThan(1e-8 * whole.getNorm());
  }

  @Test
  void aSearchWithoutAWayDownEvaluatesNothing() {
    List<double[]> asked = new ArrayList<>();
    for (double slope : new double[] {0, Double.NaN, Double.POSITIVE_INFINITY}) {
      BreezeLbfgs.minimise(
          (x, gradient) -> {
            asked.add(x);
            return 1;
          },
          1,
          new double[] {slope, 0},
          0,
          9,
          () -> false);
    }
    assertThat(asked).isEmpty();
  }

  @Test
  void aSearchEndsAtTheFirstBestPointThatItsCallerAccepts() {
    List<double[]> asked = new ArrayList<>();
    BreezeLbfgs.minimise(
        (x, gradient) -> {
          asked.add(x);
          gradient[0] = -Math.exp(-x[0]);
          return Math.exp(-x[0]);
        },
        1,
        new double[] {-1},
        0,
        9,
        () -> asked.size() == 3);
    assertThat(asked).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource({
    "3, 0, 50",
    "200, 3, 5000",
    "12, 1, 5000",
    "30, 2100, 5000",
    "3000, 7, 2500",
    "40, 60, 50"
  })
  void aConvolutionEqualsItsDefinition(int length, int delay, int rows) {
    double[] taps = Samples.normal(random, length);
    double[] x = Samples.normal(random, rows);
    double[] expected = new double[rows];
    for (int t = 0; t < rows; t++) {
      for (int k = 0; k < length && k + delay <= t; k++) {
        expected[t] += taps[k] * x[t - delay - k];
      }
    }
    assertThat(Filters.convolve(taps, delay, x)).containsExactly(expected, within(1e-10));
    assertThat(Filters.convolve(taps, delay, x, 0, x)).containsExactly(expected, within(1e-10));
  }

  @Test
  void choleskyLeavesOutADependentColumn() {
    Cholesky factor = Cholesky.of(new double[][] {{4, 8, 2}, {8, 16, 4}, {2, 4, 10}});
    assertThat(factor.kept()).containsExactly(0, 2);
    assertThat(factor.solve(new double[] {8, 16, 22}))
        .containsExactly(new double[] {1, 0, 2}, within(1e-12));
  }

  @Test
  void unstablePolesAreMirrored() {
    double[] a = Filters.multiply(new double[] {1, -2}, 1, -1.25, 1.5625);
    assertThat(Filters.stable(a)).isFalse();
    assertThat(Filters.stabilised(a))
        .containsExactly(Filters.multiply(new double[] {1, -0.5}, 1, -0.8, 0.64), within(1e-12));
  }

  @Test
  void allThreeOptimisersFindRosenbrocksMinimum() {
    ToDoubleFunction<double[]> value =
        x -> 100 * Math.pow(x[1] - x[0] * x[0], 2) + Math.pow(1 - x[0], 2);
    assertThat(Simplex.minimise(value, new double[] {-1.2, 1}).point())
        .containsExactly(new double[] {1, 1}, within(1e-3));
    LevenbergMarquardt.Optimum optimum =
        LevenbergMarquardt.minimise(
                x -> {
                  RealMatrix rows =
                      MatrixUtils.createRealMatrix(
                          new double[][] {
                            {20 * x[0], -10, 10 * (x[1] - x[0] * x[0])}, {1, 0, 1 - x[0]}
                          });
                  return Optional.of(rows.transpose().multiply(rows).getData());
                },
                new double[] {-1.2, 1},
                new LevenbergMarquardt.Effort(1e-12, 100, false))
            .orElseThrow();
    assertThat(optimum.point()).containsExactly(new double[] {1, 1}, within(1e-6));
    double[] last = new double[2];
    BreezeLbfgs.minimise(
        (x, gradient) -> {
          System.arraycopy(x, 0, last, 0, 2);
          gradient[0] = -400 * x[0] * (x[1] - x[0] * x[0]) - 2 * (1 - x[0]);
          gradient[1] = 200 * (x[1] - x[0] * x[0]);
          return value.applyAsDouble(x);
        },
        1,
        new double[] {-2, 0},
        1e-14,
        200,
        () -> false);
    assertThat(last).containsExactly(new double[] {1, 1}, within(1e-5));
  }

  @Test
  void aTightClusterOfPolesIsFactored() {
    double[] a = {
      1, -3.8472416573287225, 5.550596332392621, -3.5592372070022784, 0.8558847775195834
    };
    assertThat(Filters.product(Filters.factors(a))).containsExactly(a, within(1e-12));
  }
}
