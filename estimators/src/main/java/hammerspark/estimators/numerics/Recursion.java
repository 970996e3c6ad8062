package hammerspark.estimators.numerics;

import java.util.Arrays;
import java.util.List;

/**
 * Solves A y = x in place, from rest. Each row waits for the one before, so the processor idles
 * unless it has several signals to take side by side.
 */
final class Recursion {
  /**
   * The registers hold the past outputs of two signals with so many poles, or of one with twice as
   * many.
   */
  private static final int FEW_POLES = 4;

  /** A decaying response is cut off here, before it reaches the slow subnormal numbers. */
  static final double NEGLIGIBLE = 1e-150;

  private Recursion() {}

  /** Takes signals of one length. Each comes out as it would alone. */
  static void run(double[] a, List<double[]> signals) {
    int order = a.length - 1;
    double[] few = Arrays.copyOf(a, FEW_POLES + 1);
    int done = order == 0 ? signals.size() : 0;
    for (; order <= 2 && done + 3 <= signals.size(); done += 3) {
      threeOfTwoPoles(few, signals.get(done), signals.get(done + 1), signals.get(done + 2));
    }
    for (; order <= FEW_POLES && done + 2 <= signals.size(); done += 2) {
      twoOfFewPoles(few, signals.get(done), signals.get(done + 1));
    }
    for (; done < signals.size(); done++) {
      if (order <= FEW_POLES) {
        ofFewPoles(few, signals.get(done));
      } else if (order <= 2 * FEW_POLES) {
        ofTwiceAsMany(Arrays.copyOf(a, 2 * FEW_POLES + 1), signals.get(done));
      } else {
        ofManyPoles(a, signals.get(done));
      }
    }
  }

  static double flushed(double value) {
    return Math.abs(value) < NEGLIGIBLE ? 0 : value;
  }

  private static void threeOfTwoPoles(double[] a, double[] x, double[] y, double[] z) {
    double a1 = a[1], a2 = a[2];
    double x1 = 0, x2 = 0, y1 = 0, y2 = 0, z1 = 0, z2 = 0;
    for (int t = 0; t < x.length; t++) {
      double x0 = flushed(x[t] - a2 * x2 - a1 * x1);
      double y0 = flushed(y[t] - a2 * y2 - a1 * y1);
      double z0 = flushed(z[t] - a2 * z2 - a1 * z1);
      x2 = x1;
      y2 = y1;
      z2 = z1;
      x[t] = x1 = x0;
      y[t] = y1 = y0;
      z[t] = z1 = z0;
    }
  }

  private static void twoOfFewPoles(double[] a, double[] x, double[] y) {
    double a1 = a[1], a2 = a[2], a3 = a[3], a4 = a[4];
    double x1 = 0, x2 = 0, x3 = 0, x4 = 0, y1 = 0, y2 = 0, y3 = 0, y4 = 0;
    for (int t = 0; t < x.length; t++) {
      double x0 = flushed(x[t] - a4 * x4 - a3 * x3 - a2 * x2 - a1 * x1);
      double y0 = flushed(y[t] - a4 * y4 - a3 * y3 - a2 * y2 - a1 * y1);
      x4 = x3;
      y4 = y3;
      x3 = x2;
      y3 = y2;
      x2 = x1;
      y2 = y1;
      x[t] = x1 = x0;
      y[t] = y1 = y0;
    }
  }

  private static void ofFewPoles(double[] a, double[] y) {
    double a1 = a[1], a2 = a[2], a3 = a[3], a4 = a[4];
    double y1 = 0, y2 = 0, y3 = 0, y4 = 0;
    for (int t = 0; t < y.length; t++) {
      double y0 = flushed(y[t] - a4 * y4 - a3 * y3 - a2 * y2 - a1 * y1);
      y4 = y3;
      y3 = y2;
      y2 = y1;
      y[t] = y1 = y0;
    }
  }

  private static void ofTwiceAsMany(double[] a, double[] y) {
    double a1 = a[1], a2 = a[2], a3 = a[3], a4 = a[4], a5 = a[5], a6 = a[6], a7 = a[7], a8 = a[8];
    double y1 = 0, y2 = 0, y3 = 0, y4 = 0, y5 = 0, y6 = 0, y7 = 0, y8 = 0;
    for (int t = 0; t < y.length; t++) {
      double older = y[t] - a8 * y8 - a7 * y7 - a6 * y6 - a5 * y5;
      double y0 = flushed(older - a4 * y4 - a3 * y3 - a2 * y2 - a1 * y1);
      y8 = y7;
      y7 = y6;
      y6 = y5;
      y5 = y4;
      y4 = y3;
      y3 = y2;
      y2 = y1;
      y[t] = y1 = y0;
    }
  }

  private static void ofManyPoles(double[] a, double[] y) {
    double previous = 0;
    for (int t = 0; t < y.length; t++) {
      double value = y[t];
      // The newest output comes last, so that each step waits for one product only.
      for (int k = Math.min(a.length - 1, t); k > 1; k--) {
        value -= a[k] * y[t - k];
      }
      y[t] = previous = flushed(value - a[1] * previous);
    }
  }
}
