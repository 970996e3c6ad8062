package hammerspark.estimators.validation;

import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a rival fares against the leader.
 *
 * @param leader the root mean square error on each stretch that both are scored on
 * @param rival the same
 */
record Contest(double[] leader, double[] rival) {
  /** Compares the errors on each stretch, in the rows where both have one. */
  static Contest of(List<double[]> leader, List<double[]> rival) {
    return new Contest(sizes(leader, rival), sizes(rival, leader));
  }

  private static double[] sizes(List<double[]> errors, List<double[]> others) {
    return IntStream.range(0, errors.size())
        .mapToObj(index -> Vectors.present(Vectors.plus(errors.get(index), 0, others.get(index))))
        .filter(shared -> shared.length > 0)
        .mapToDouble(shared -> Vectors.norm(shared) / Math.sqrt(shared.length))
        .toArray();
  }

  /**
   * Tells whether the rival's mean gain is above its standard error, and a share of the mean error
   * besides.
   */
  boolean won(double margin) {
    if (leader.length < 2 || leader.length != rival.length) {
      return false;
    }
    double[] gains = Vectors.plus(leader, -1, rival);
    return Vectors.mean(gains)
        > Vectors.deviation(gains) / Math.sqrt(gains.length - 1)
            + margin * Vectors.mean(Vectors.plus(leader, 1, rival)) / 2;
  }

  /**
   * Returns the rival's likelihood over the leader's, if each stretch says as much as one
   * independent row.
   */
  double odds() {
    double ratio = Vectors.norm(leader) / Vectors.norm(rival);
    return Double.isNaN(ratio) ? 1 : Math.pow(ratio, leader.length);
  }

  @Override
  public String toString() {
    return "RMSE " + listed(rival) + " against " + listed(leader);
  }

  private static String listed(double[] sizes) {
    return Arrays.stream(sizes)
        .mapToObj(size -> String.format(Locale.ROOT, "%.3g", size))
        .collect(Collectors.joining(" "));
  }
}
