package hammerspark.jobs.export;

import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * A filter B/A in a form that keeps its accuracy in 32-bit floats: a few taps on the input, plus a
 * weighted sum of the states of a row of lags, which the oldest tapped input drives.
 *
 * <p>The coefficients of A hold slow poles in their last digits. So each lag is written in d = z -
 * 1, where a slow pole is a small number with all its digits: pull / (d + pull), or pull / (d² +
 * drag d + pull).
 *
 * @param lags the pull, the drag, and the weights of position and speed, for each lag in turn
 */
record Sections(double[] taps, double[] lags) {
  /** The numbers that describe one lag, and those of its state. */
  static final int WIDTH = 4;

  /** Returns the form of a filter whose polynomials are in rising powers of the delay. */
  static Sections of(double[] b, double[] a) {
    // With the fast lags first, no weight must undo a slow lag, and all stay of ordinary size.
    List<double[]> factors =
        Filters.factors(a).stream()
            .sorted(Comparator.comparingDouble(Sections::frequency).reversed())
            .toList();
    double[] lags = new double[WIDTH * factors.size()];
    double[] rest = Arrays.copyOf(b, Math.max(b.length, a.length));
    // Read in falling powers of z, B = Q A_n + R, and R / A is the share of the last lag.
    for (int lag = factors.size() - 1; lag >= 0; lag--) {
      double[] factor = factors.get(lag);
      int quotient = rest.length - factor.length + 1;
      for (int k = 0; k < quotient; k++) {
        for (int j = 1; j < factor.length; j++) {
          rest[k + j] -= rest[k] * factor[j];
        }
      }
      double gain =
          factors.stream().limit(lag + 1L).mapToDouble(Vectors::sum).reduce(1, (x, y) -> x * y);
      double ofSpeed = factor.length == 3 ? rest[quotient] : 0;
      lags[WIDTH * lag] = Vectors.sum(factor);
      lags[WIDTH * lag + 1] = factor.length == 3 ? 2 + factor[1] : 0;
      lags[WIDTH * lag + 2] = (ofSpeed + rest[rest.length - 1]) / gain;
      lags[WIDTH * lag + 3] = ofSpeed / gain;
      rest = Arrays.copyOf(rest, quotient);
    }
    return new Sections(rest, lags);
  }

  /** Returns the distance of a factor's roots from one. */
  private static double frequency(double[] factor) {
    return Math.pow(Vectors.sum(factor), 1.0 / (factor.length - 1));
  }

  int count() {
    return lags.length / WIDTH;
  }
}
