package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/** Turns an impulse response into a rational filter, by the Steiglitz-McBride iteration. */
public final class Realisation {
  private static final int ITERATIONS = 8;

  private Realisation() {}

  /** Returns the stable B/A of these degrees whose impulse response is near the taps. */
  public static Rational of(double[] taps, int zeros, int poles) {
    double[] g = Arrays.copyOf(taps, Math.max(taps.length, zeros + 2 * poles + 2));
    double[] a = firstPoles(g, poles);
    Rational best = withZeros(g, zeros, a);
    double least = distance(best, g);
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
      // Least squares for (A g - B) / previous A, which is linear in A and B.
      double[] filtered = Filters.divide(g, a);
      double[] impulse = Filters.impulse(new double[] {1}, a, g.length);
      double[] negated = Vectors.scaled(-1, filtered);
      double[][] columns = new double[zeros + poles + 1][];
      for (int k = 0; k < columns.length; k++) {
        columns[k] = k <= zeros ? delayed(impulse, k) : delayed(negated, k - zeros);
      }
      double[] solution = Matrices.leastSquares(columns, filtered);
      if (!Vectors.finite(solution)) {
        break;
      }
      a =
          Filters.stabilised(
              Vectors.concat(
                  new double[] {1}, Arrays.copyOfRange(solution, zeros + 1, solution.length)));
      if (!Filters.stable(a)) {
        break;
      }
      Rational candidate = withZeros(g, zeros, a);
      double distance = distance(candidate, g);
      if (distance < least) {
        best = candidate;
        least = distance;
      }
    }
    return best;
  }

  /** One real pole, as slow as the response's centre of energy is late. */
  private static double[] firstPoles(double[] g, int order) {
    double centre =
        Vectors.dot(Vectors.product(g, g), Vectors.grid(0, g.length - 1, g.length))
            / Vectors.dot(g, g);
    return Arrays.copyOf(
        new double[] {1, Double.isFinite(centre) ? -centre / (centre + 5) : 0}, order + 1);
  }

  /** Returns the filter with given poles whose impulse response is nearest to the taps. */
  public static Rational withZeros(double[] g, int zeros, double[] a) {
    double[] impulse = Filters.impulse(new double[] {1}, a, g.length);
    double[][] columns = new double[zeros + 1][];
    for (int k = 0; k < columns.length; k++) {
      columns[k] = delayed(impulse, k);
    }
    return Rational.ifStable(Matrices.leastSquares(columns, g), a)
        .orElseThrow(
            () -> new UnidentifiableException(Code.NUMERICAL, "the impulse response overflows"));
  }

  private static double distance(Rational candidate, double[] g) {
    return Loops.BEST.distance(g, 0, 1, Filters.impulse(candidate.b(), candidate.a(), g.length));
  }

  private static double[] delayed(double[] signal, int rows) {
    return rows == 0 ? signal : new Delay(rows).simulate(signal, Start.REST);
  }
}
