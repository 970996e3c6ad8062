package hammerspark.estimators.refinement;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The sums of a segment's columns, each less what the segment's own unknowns explain of it.
 *
 * @param gram that of [J r] after the projection
 * @param sizes the sum of squares of each column of J before it
 * @param rank how many of the own unknowns the rows can tell apart
 */
record Projection(double[][] gram, double[] sizes, int rank) {
  /** Takes the Gram matrix of [O J r], in which O has so many columns. */
  static Projection of(double[][] gram, int own) {
    Cholesky factor = Cholesky.of(Arrays.copyOf(gram, own));
    double[][] weights = new double[gram.length - own][];
    // The errors have lost their share already. To take it again would add only rounding, which
    // behind slow modes can pass the cost itself.
    weights[weights.length - 1] = new double[own];
    double[] sizes = new double[weights.length - 1];
    for (int i = 0; i < sizes.length; i++) {
      weights[i] = factor.solve(gram[own + i]);
      sizes[i] = gram[own + i][own + i];
    }
    return new Projection(own == 0 ? gram : projected(gram, weights), sizes, factor.kept().length);
  }

  /**
   * Rounding decides where nlhw ends on a flat cost. This order of the sums keeps it where stored
   * sweeps have it.
   */
  static double[][] gramInQuarters(double[][] columns, NoiseFilter noise, int rows) {
    IntUnaryOperator usedBefore = quarter -> noise.usedBefore((int) ((long) rows * quarter / 4));
    return IntStream.range(0, 4)
        .mapToObj(
            quarter ->
                Matrices.gramByPairs(
                    columns, usedBefore.applyAsInt(quarter), usedBefore.applyAsInt(quarter + 1)))
        .reduce((sum, part) -> Matrices.plus(sum, 1, part))
        .orElseThrow();
  }

  /** Returns the Gram matrix of x[i] - O w[i] from that of [O x]. */
  private static double[][] projected(double[][] gram, double[][] weights) {
    int own = weights[0].length;
    double[][] result = new double[weights.length][];
    for (int i = 0; i < weights.length; i++) {
      double[] products = gram[own + i].clone();
      for (int k = 0; k < own; k++) {
        Vectors.addTo(products, -weights[i][k], gram[k]);
      }
      result[i] = Arrays.copyOfRange(products, own, products.length);
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k < own; k++) {
          result[i][j] -= weights[j][k] * products[k];
        }
        result[j][i] = result[i][j];
      }
    }
    return result;
  }
}
