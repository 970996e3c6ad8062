package hammerspark.estimators.refinement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The weights of priors, on a ridge regression whose evidence a dense formula gives. */
class TermsTest {
  private static final int ROWS = 120;
  private static final int UNKNOWNS = 8;

  private static double[][] regression(long seed, double size) {
    Random random = new Random(7919 * seed);
    double[][] columns = new double[UNKNOWNS + 1][];
    Arrays.setAll(columns, unused -> Samples.normal(random, ROWS));
    for (int i = 0; i < UNKNOWNS; i++) {
      Vectors.addTo(columns[UNKNOWNS], size * random.nextGaussian(), columns[i]);
    }
    return columns;
  }

  private static Terms weighed(double[][] columns, double inflation) {
    double[][] gram = Matrices.gram(columns);
    double[][] prior = new double[UNKNOWNS + 1][];
    Arrays.setAll(prior, i -> i < UNKNOWNS ? Vectors.unit(UNKNOWNS, i) : new double[UNKNOWNS]);
    Sums sums = new Sums(gram, Plants.signal(UNKNOWNS, i -> gram[i][i]), ROWS, 0, 0, List.of());
    return Terms.weighed(
        sums, List.of(new PriorTerm(0, prior, Matrices.gram(prior), true)), inflation);
  }

  private static RealMatrix hat(double[][] columns, double weight) {
    RealMatrix x = MatrixUtils.createRealMatrix(Arrays.copyOf(columns, UNKNOWNS));
    return x.transpose()
        .multiply(
            MatrixUtils.inverse(
                x.multiply(x.transpose())
                    .add(MatrixUtils.createRealIdentityMatrix(UNKNOWNS).scalarMultiply(weight))))
        .multiply(x);
  }

  /** Returns log det S + n log(y' inv(S) y) for S = I + X X' / weight. */
  private static double evidence(double[][] columns, double weight) {
    RealMatrix x = MatrixUtils.createRealMatrix(Arrays.copyOf(columns, UNKNOWNS));
    CholeskyDecomposition factor =
        new CholeskyDecomposition(
            x.transpose()
                .multiply(x)
                .scalarMultiply(1 / weight)
                .add(MatrixUtils.createRealIdentityMatrix(ROWS)),
            1e-9,
            0);
    RealVector y = MatrixUtils.createRealVector(columns[UNKNOWNS]);
    return Math.log(factor.getDeterminant())
        + ROWS * Math.log(y.dotProduct(factor.getSolver().solve(y)));
  }

  @ParameterizedTest
  @CsvSource({"1,0.15", "2,0.15", "3,0.3", "4,0.3", "5,0.5"})
  void theWeightHasTheMostEvidenceAndTheUnknownsAreTheTraceOfTheHatMatrix(long seed, double size) {
    double[][] columns = regression(seed, size);
    Terms terms = weighed(columns, 1);
    double weight = terms.weights()[0];
    double best =
        IntStream.range(-10, 40)
            .mapToDouble(k -> evidence(columns, Math.exp(k / 4.0)))
            .min()
            .orElseThrow();
    assertThat(evidence(columns, weight)).isLessThan(best + 0.1);
    RealMatrix hat = hat(columns, weight);
    assertThat(UNKNOWNS - terms.spared(0)).isCloseTo(hat.getTrace(), within(1e-9));
    double[] left = Vectors.plus(columns[UNKNOWNS], -1, hat.operate(columns[UNKNOWNS]));
    assertThat(terms.forecast()).isCloseTo(Vectors.dot(left, left), withinPercentage(1e-7));
    // At zero there is no miss, which leaves the determinant.
    double squares = Vectors.dot(columns[UNKNOWNS], left);
    assertThat(terms.evidenceBeyond(0, 1))
        .isCloseTo(evidence(columns, weight) - ROWS * Math.log(squares), within(1e-6));
  }

  @Test
  void whereNothingIsThereHalfAnUnknownStaysAndRowsThatSayLessLeaveMoreToThePrior() {
    for (long seed = 1; seed <= 20; seed++) {
      assertThat(UNKNOWNS - weighed(regression(seed, 0), 4).spared(0)).isBetween(0.3, 1.0);
      assertThat(weighed(regression(seed, 0.4), 4).spared(0))
          .isGreaterThan(weighed(regression(seed, 0.4), 1).spared(0));
    }
  }
}
