package hammerspark.estimators.numerics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Linear filters that start at rest. Polynomials are in the delay operator; a[0] is one. */
public final class Filters {
  private static final int BLOCK = 2048;

  /**
   * The first rows, which not all taps reach, are worked out singly. Up to so many products for
   * each row of the signal, that costs less than a padded copy.
   */
  private static final int EARLY_PRODUCTS = 2;

  private static final double LARGEST_RADIUS = 0.99999;

  private Filters() {}

  /** Returns y[t], the sum of taps[k] x[t - delay - k]. */
  public static double[] convolve(double[] taps, int delay, double[] x) {
    return convolve(taps, delay, x, 0);
  }

  /** Does the same to x less a level. */
  public static double[] convolve(double[] taps, int delay, double[] x, double level) {
    return convolve(taps, delay, x, level, new double[x.length]);
  }

  /** Does the same into an array of the same length, which may be x, and returns that. */
  public static double[] convolve(double[] taps, int delay, double[] x, double level, double[] y) {
    int length = Math.min(taps.length, x.length - delay);
    if (length <= 0 || (long) length * length <= (long) EARLY_PRODUCTS * (x.length + Loops.SLACK)) {
      Loops.BEST.convolve(taps, delay, x, level, y, 0);
      return y;
    }
    double[] moves = level == 0 ? x : Vectors.shifted(x, -level);
    for (int from = (x.length - 1) / BLOCK * BLOCK; from >= 0; from -= BLOCK) {
      int to = Math.min(from + BLOCK, x.length);
      System.arraycopy(
          convolved(taps, length, moves, from - delay, to - delay), 0, y, from, to - from);
    }
    return y;
  }

  /** Returns the sum over k below length of taps[k] x[t - k], for t in a range. */
  private static double[] convolved(double[] taps, int length, double[] x, int from, int to) {
    double[] backwards = Vectors.reversed(taps, length);
    int first = from - length + 1;
    double[] reach = new double[to - first + Loops.SLACK + 1];
    if (to > 0) {
      System.arraycopy(x, Math.max(0, first), reach, Math.max(0, -first), to - Math.max(0, first));
    }
    return Loops.BEST.correlate(new double[][] {backwards}, 0, reach, length, to - from)[0];
  }

  /** Returns y with A y = x. */
  public static double[] divide(double[] x, double[] a) {
    double[] y = x.clone();
    divideInPlace(List.of(y), a);
    return y;
  }

  /** Does the same in place to signals of one length, which is faster than one by one. */
  public static void divideInPlace(List<double[]> signals, double[] a) {
    Recursion.run(a, signals, 0);
  }

  /** Returns x through B/A. */
  public static double[] apply(double[] b, double[] a, double[] x) {
    double[] y = convolve(b, 0, x);
    divideInPlace(List.of(y), a);
    return y;
  }

  /** Returns the first taps of the impulse response of B/A. */
  public static double[] impulse(double[] b, double[] a, int taps) {
    double[] y = Arrays.copyOf(b, taps);
    divideInPlace(List.of(y), a);
    return y;
  }

  /** Returns the product of two polynomials. */
  public static double[] multiply(double[] first, double... second) {
    return convolve(second, 0, Arrays.copyOf(first, first.length + second.length - 1));
  }

  /** Tells whether all poles are inside the unit circle, by the Schur-Cohn recursion. */
  public static boolean stable(double[] a) {
    double[] current = a;
    for (int order = a.length - 1; order > 0; order--) {
      double reflection = current[order];
      if (!(Math.abs(reflection) < 1)) {
        return false;
      }
      double[] next = new double[order];
      for (int k = 0; k < order; k++) {
        next[k] = (current[k] - reflection * current[order - k]) / (1 - reflection * reflection);
      }
      current = next;
    }
    return true;
  }

  /** Tells whether all poles lie inside a circle. */
  public static boolean within(double[] a, double radius) {
    double[] scaled = new double[a.length];
    Arrays.setAll(scaled, k -> a[k] / Math.pow(radius, k));
    return stable(scaled);
  }

  /** Returns A with its unstable poles mirrored into the unit circle. */
  public static double[] stabilised(double[] a) {
    if (stable(a)) {
      return a;
    }
    double[] result = {1};
    for (double[] factor : factors(a)) {
      double radius = radius(factor);
      double inside = Math.min(LARGEST_RADIUS, Math.min(radius, 1 / radius));
      double middle = radius == 0 ? 0 : factor[1] * inside / radius;
      result =
          factor.length == 2
              ? multiply(result, 1, middle)
              : multiply(result, 1, middle, inside * inside);
    }
    return result;
  }

  /** Returns the real factors of a polynomial that starts with one: a root or a pair in each. */
  public static List<double[]> factors(double[] monic) {
    double[][] roots = monic.length == 1 ? new double[2][0] : Lapack.roots(monic);
    List<double[]> factors = new ArrayList<>();
    for (int k = 0; k < roots[0].length; k++) {
      double real = roots[0][k];
      if (roots[1][k] == 0) {
        factors.add(new double[] {1, -real});
      } else if (roots[1][k] > 0) {
        factors.add(new double[] {1, -2 * real, real * real + roots[1][k] * roots[1][k]});
      }
    }
    return factors;
  }

  /** Returns the magnitude of the roots of one of the {@link #factors}. */
  public static double radius(double[] factor) {
    return factor.length == 2 ? Math.abs(factor[1]) : Math.sqrt(factor[2]);
  }

  /** Returns the product of some polynomials. */
  public static double[] product(List<double[]> polynomials) {
    double[] product = {1};
    for (double[] polynomial : polynomials) {
      product = multiply(product, polynomial);
    }
    return product;
  }

  /** Returns the time constant of one of the {@link #factors}, in rows. */
  public static double timeConstant(double[] factor) {
    return -1 / Math.log(Math.min(radius(factor), Math.nextDown(1.0)));
  }
}
