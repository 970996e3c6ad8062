package hammerspark.estimators.numerics;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The posterior mean of y = X w + F v + e, where e is white, w is standard normal, and nothing is
 * known of v. The marginal likelihood chooses the variance of e. It may also widen the prior of w,
 * at a price, so that data which clearly contradict that prior are followed.
 *
 * @param shrunk w
 * @param free v
 * @param cost -2 log of the marginal likelihood, but for a constant
 */
public record ShrunkFit(double[] shrunk, double[] free, double cost) {
  /** A signal adds nothing to the others below this share of the largest one's size. */
  private static final double DEPENDENT = 1e-9;

  /** The variances that are tried are this factor apart. */
  private static final double STEP = 4;

  /** A prior that is k times as wide in variance costs this times log k in -2 log likelihood. */
  private static final double WIDENING_PRICE = 30;

  /** The largest ratio of signal to noise that rounding allows. */
  private static final double SHARPEST = 1e13;

  /**
   * Returns the fit.
   *
   * @param leastVariance what the variance of e is known to reach, or zero
   */
  public static ShrunkFit of(
      List<double[]> signals, double[][] freeSignals, double[] target, double leastVariance) {
    Cholesky free = Cholesky.of(Matrices.gram(freeSignals));
    UnaryOperator<double[]> freeWeights = signal -> free.solve(Matrices.times(freeSignals, signal));
    UnaryOperator<double[]> rest =
        signal ->
            free.kept().length == 0
                ? signal.clone()
                : Vectors.plus(
                    signal, -1, Matrices.transposeTimes(freeSignals, freeWeights.apply(signal)));
    double largest = signals.stream().mapToDouble(Vectors::norm).max().orElse(0);
    double[] left = rest.apply(target);
    // X = Q R by modified Gram-Schmidt, since slow responses are too alike for normal equations.
    List<double[]> remainders = signals.stream().map(rest).toList();
    List<double[]> factor = new ArrayList<>();
    double[] seen = new double[0];
    for (int i = 0; i < remainders.size(); i++) {
      double size = Vectors.norm(remainders.get(i));
      if (size > DEPENDENT * largest) {
        double[] unit = Vectors.scaled(1 / size, remainders.get(i));
        double[] row = new double[remainders.size()];
        for (int later = i; later < row.length; later++) {
          row[later] = takeOut(unit, remainders.get(later));
        }
        factor.add(row);
        seen = Vectors.concat(seen, takeOut(unit, left));
      }
    }
    int rows = target.length - free.kept().length;
    ShrunkFit best =
        factor.isEmpty()
            ? new ShrunkFit(new double[signals.size()], new double[0], Double.POSITIVE_INFINITY)
            : likeliest(
                factor.toArray(double[][]::new),
                seen,
                Vectors.dot(left, left),
                rows,
                leastVariance);
    double[] weights = best.shrunk();
    double[] unexplained = target.clone();
    for (int i = 0; i < weights.length; i++) {
      Vectors.addTo(unexplained, -weights[i], signals.get(i));
    }
    return new ShrunkFit(weights, freeWeights.apply(unexplained), best.cost());
  }

  private static double takeOut(double[] unit, double[] signal) {
    double share = Vectors.dot(unit, signal);
    Vectors.addTo(signal, -share, unit);
    return share;
  }

  /**
   * With the prior variance k, the noise variance s, r = k / s and M = I + r R R', the cost is n
   * log s + log det M + (outside + g' inv(M) g) / s, and w = r R' inv(M) g.
   *
   * @param seen g, which is Q'y
   * @param outside what Q leaves of y'y
   */
  private static ShrunkFit likeliest(
      double[][] factor, double[] seen, double outside, int rows, double leastVariance) {
    double[][] gram = Matrices.gram(factor);
    double trace = IntStream.range(0, gram.length).mapToDouble(i -> gram[i][i]).sum();
    double[] best = new double[factor[0].length];
    double lowest = Double.POSITIVE_INFINITY;
    // The noise is at most all of y, which gives the least r.
    double leastRatio =
        1
            / (Math.max(leastVariance, (outside + Vectors.dot(seen, seen)) / Math.max(1, rows))
                + Double.MIN_NORMAL);
    double mostRatio = SHARPEST / trace;
    for (double ratio = Math.min(leastRatio, mostRatio); ratio <= mostRatio; ratio *= STEP) {
      double[][] matrix = new double[gram.length][];
      for (int i = 0; i < matrix.length; i++) {
        matrix[i] = Vectors.scaled(ratio, gram[i]);
        matrix[i][i] += 1;
      }
      Cholesky root = Cholesky.of(matrix, new double[matrix.length]);
      double[] solved = root.solve(seen);
      double squares = outside + Vectors.dot(seen, solved);
      // The best s for this r, where k = r s is at least one.
      double noise =
          Math.max(Math.max(leastVariance, 1 / ratio), squares / (rows + WIDENING_PRICE));
      double cost =
          rows * Math.log(noise) + squares / noise + WIDENING_PRICE * Math.log(ratio * noise);
      for (int i : root.kept()) {
        cost += 2 * Math.log(root.get(i, i));
      }
      if (cost < lowest) {
        lowest = cost;
        best = Vectors.scaled(ratio, Matrices.transposeTimes(factor, solved));
      }
    }
    return new ShrunkFit(best, new double[0], lowest);
  }
}
