package hammerspark.estimators.rational;

import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Turns an impulse response into a transfer function, by the Steiglitz-McBride iteration. */
public final class Realisation {
  private static final int ITERATIONS = 8;

  private Realisation() {}

  /** Returns the stable B/A, both of this degree, whose impulse response is near the taps. */
  public static TransferFunction of(double[] taps, int order) {
    double[] g = Arrays.copyOf(taps, Math.max(taps.length, 3 * order + 2));
    double[] a = firstPoles(g, order);
    TransferFunction best = withZeros(g, a);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      // Least squares for (A g - B) / previous A, which is linear in A and B.
      double[] filtered = Filters.divide(g, a);
      double[] impulse = Filters.impulse(new double[] {1}, a, g.length);
      double[][] columns = new double[2 * order + 1][];
      Arrays.setAll(
          columns,
          k -> k <= order ? delayed(impulse, k) : delayed(Vectors.scaled(-1, filtered), k - order));
      double[] solution = leastSquares(columns, filtered);
      if (!Vectors.finite(solution)) {
        break;
      }
      a =
          Filters.stabilised(
              Vectors.concat(
                  new double[] {1}, Arrays.copyOfRange(solution, order + 1, solution.length)));
      if (!Filters.stable(a)) {
        break;
      }
      TransferFunction candidate = withZeros(g, a);
      best = distance(candidate, g) < distance(best, g) ? candidate : best;
    }
    return best;
  }

  /** One real pole, as slow as the response's centre of energy is late. */
  private static double[] firstPoles(double[] g, int order) {
    double centre =
        IntStream.range(0, g.length).mapToDouble(k -> k * g[k] * g[k]).sum() / Vectors.dot(g, g);
    return Arrays.copyOf(
        new double[] {1, Double.isFinite(centre) ? -centre / (centre + 5) : 0}, order + 1);
  }

  private static TransferFunction withZeros(double[] g, double[] a) {
    double[] impulse = Filters.impulse(new double[] {1}, a, g.length);
    double[][] columns = new double[a.length][];
    Arrays.setAll(columns, k -> delayed(impulse, k));
    return TransferFunction.of(leastSquares(columns, g), a);
  }

  private static double distance(TransferFunction candidate, double[] g) {
    return Vectors.norm(Vectors.plus(g, -1, candidate.impulse(g.length)));
  }

  private static double[] delayed(double[] signal, int rows) {
    double[] result = new double[signal.length];
    System.arraycopy(signal, 0, result, rows, signal.length - rows);
    return result;
  }

  private static double[] leastSquares(double[][] columns, double[] target) {
    double[][] gram = new double[columns.length][];
    Arrays.setAll(gram, i -> Matrices.times(columns, columns[i]));
    return Cholesky.of(gram).solve(Matrices.times(columns, target));
  }
}
