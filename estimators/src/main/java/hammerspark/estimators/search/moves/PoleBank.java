package hammerspark.estimators.search.moves;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Many lags or pairs of poles, which all filter one drive. */
final class PoleBank {
  private PoleBank() {}

  /**
   * Returns the factor through which the drive explains most of the errors, at any gain and phase.
   */
  static Optional<double[]> best(List<double[]> factors, double[] drive, double[] errors) {
    double[] explained = explained(factors, drive, errors);
    return IntStream.range(0, explained.length)
        .boxed()
        .max(Comparator.comparingDouble(i -> explained[i]))
        .map(factors::get);
  }

  /** A lag's output m is fitted to the errors. A pair's is fitted together with m one row late. */
  private static double[] explained(List<double[]> factors, double[] drive, double[] errors) {
    double[] first = factors.stream().mapToDouble(factor -> factor[1]).toArray();
    double[] second =
        factors.stream().mapToDouble(factor -> factor.length > 2 ? factor[2] : 0).toArray();
    double[][] sums = Loops.BEST.resonate(first, second, drive, errors);
    double[] explained = new double[first.length];
    for (int i = 0; i < explained.length; i++) {
      double[][] gram = {{sums[0][i]}, {sums[1][i], sums[2][i]}};
      double[] seen = Cholesky.of(gram).forward(new double[] {sums[3][i], sums[4][i]});
      explained[i] = factors.get(i).length > 2 ? Vectors.dot(seen, seen) : seen[0] * seen[0];
    }
    return explained;
  }
}
