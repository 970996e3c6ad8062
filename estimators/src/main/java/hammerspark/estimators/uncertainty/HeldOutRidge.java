package hammerspark.estimators.uncertainty;

import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Ridge regressions on fixed features, in which each stretch of the rows is predicted from the
 * other stretches. The inverses are kept, so that a further target costs little.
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

  /**
   * For each ridge and each stretch, minus the inverse of F'F + ridge I over the other stretches.
   */
  private final List<List<double[][]>> inverses;

  /** Prepares to predict some leading rows. */
  HeldOutRidge(double[][] features, int rows) {
    this.features = features;
    edges =
        IntStream.rangeClosed(0, STRETCHES)
            .map(stretch -> (int) ((long) rows * stretch / STRETCHES))
            .toArray();
    grams =
        IntStream.range(0, STRETCHES)
            .mapToObj(k -> Matrices.gram(features, edges[k], edges[k + 1]))
            .toList();
    double[][] all =
        grams.stream().reduce((sum, part) -> Matrices.plus(sum, 1, part)).orElseThrow();
    double energy =
        IntStream.range(0, all.length).mapToDouble(i -> all[i][i]).average().orElseThrow();
    double[][] work = Matrices.padded(all.length + 1);
    inverses =
        RIDGES.stream()
            .map(
                ridge ->
                    grams.stream().map(part -> inverse(all, part, ridge * energy, work)).toList())
            .toList();
  }

  /** Features without any energy have none, and get weights of zero. */
  private static double[][] inverse(
      double[][] all, double[][] part, double ridge, double[][] work) {
    for (int i = 0; i < all.length; i++) {
      System.arraycopy(all[i], 0, work[i], 0, i + 1);
      Loops.BEST.addScaled(-1, part[i], 0, work[i], 0, i + 1);
      work[i][i] += ridge;
    }
    return Double.isNaN(Loops.BEST.sweep(work, all.length))
        ? Matrices.zeros(all.length, all.length)
        : Matrices.mirrored(work, all.length);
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
    for (List<double[][]> ridge : inverses) {
      // e'e - |e - F w|^2 = 2 w'F'e - w'F'F w
      double gain = 0;
      for (int k = 0; k < STRETCHES; k++) {
        double[] weights =
            Matrices.transposeTimes(ridge.get(k), Vectors.plus(products.get(k), -1, all));
        gain +=
            2 * Vectors.dot(weights, products.get(k))
                - Vectors.dot(weights, Matrices.transposeTimes(grams.get(k), weights));
      }
      most = Math.max(most, gain);
    }
    return most / Vectors.dot(target, target);
  }
}
