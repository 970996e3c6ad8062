package hammerspark.estimators.uncertainty;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Ridge regressions on fixed features, in which each stretch of the rows is predicted from the
 * other stretches. The factors are kept, so that a further target costs little.
 */
final class HeldOutRidge {
  /**
   * With so many stretches each fit sees most kinds of move, and slow errors do not span them all.
   */
  private static final int STRETCHES = 8;

  /** The weights of the ridge that are tried, as shares of the mean energy of a feature. */
  private static final List<Double> RIDGES = List.of(1e-3, 0.03, 1.0);

  private final double[][] features;
  private final int[] edges;
  private final List<double[][]> grams;

  /** For each ridge and each stretch, the factor of F'F + ridge I over the other stretches. */
  private final List<List<Cholesky>> factors;

  HeldOutRidge(double[][] features) {
    this.features = features;
    edges =
        IntStream.rangeClosed(0, STRETCHES)
            .map(stretch -> (int) ((long) features[0].length * stretch / STRETCHES))
            .toArray();
    grams =
        IntStream.range(0, STRETCHES)
            .mapToObj(k -> Matrices.gram(features, edges[k], edges[k + 1]))
            .toList();
    double[][] all =
        grams.stream().reduce((sum, part) -> Matrices.plus(sum, 1, part)).orElseThrow();
    double energy =
        IntStream.range(0, all.length).mapToDouble(i -> all[i][i]).average().orElseThrow();
    factors =
        RIDGES.stream()
            .map(
                ridge ->
                    grams.stream()
                        .map(part -> factor(Matrices.plus(all, -1, part), ridge * energy))
                        .toList())
            .toList();
  }

  private static Cholesky factor(double[][] gram, double ridge) {
    IntStream.range(0, gram.length).forEach(i -> gram[i][i] += ridge);
    return Cholesky.of(gram);
  }

  /**
   * Returns the share of a target's energy that the best ridge explains. It is negative if none
   * helps.
   */
  double explained(double[] target) {
    List<double[]> products =
        IntStream.range(0, STRETCHES)
            .mapToObj(
                k ->
                    Arrays.stream(features)
                        .mapToDouble(
                            feature ->
                                Loops.BEST.dot(
                                    feature, edges[k], target, edges[k], edges[k + 1] - edges[k]))
                        .toArray())
            .toList();
    double[] all =
        products.stream().reduce((sum, part) -> Vectors.plus(sum, 1, part)).orElseThrow();
    double most = Double.NEGATIVE_INFINITY;
    for (List<Cholesky> ridge : factors) {
      // e'e - |e - F w|^2 = 2 w'F'e - w'F'F w
      double gain = 0;
      for (int k = 0; k < STRETCHES; k++) {
        double[] weights = ridge.get(k).solve(Vectors.plus(all, -1, products.get(k)));
        gain +=
            2 * Vectors.dot(weights, products.get(k)) - Matrices.quadratic(grams.get(k), weights);
      }
      most = Math.max(most, gain);
    }
    return most / Vectors.dot(target, target);
  }
}
