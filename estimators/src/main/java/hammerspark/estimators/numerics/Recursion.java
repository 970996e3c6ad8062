package hammerspark.estimators.numerics;

import java.util.Arrays;
import java.util.List;

/**
 * Solves A y = x in place, from rest. Each row waits for the one before, so the processor idles
 * unless it has several signals to take side by side.
 */
final class Recursion {
  /** A decaying response is cut off here, before it reaches the slow subnormal numbers. */
  static final double NEGLIGIBLE = 1e-150;

  /** That is looked at once in so many rows. */
  static final int STRETCH = 128;

  /** The registers hold the past outputs of four signals with two poles, or of fewer with more. */
  private static final int HELD_POLES = 8;

  /** Without the processor's own fused step, Java's takes a thousand times as long. */
  private static final boolean FUSED = Platform.fused();

  private Recursion() {}

  /**
   * Takes signals of one length from some row on, and leaves the rows before it alone. Each comes
   * out as it would alone.
   */
  static void run(double[] a, List<double[]> signals, int first) {
    int order = a.length - 1;
    double[] weights = Vectors.scaled(-1, Arrays.copyOf(a, Math.max(a.length, HELD_POLES + 1)));
    int last = signals.size() - 1;
    for (int done = 0; order > 0 && done <= last; ) {
      double[] x = signals.get(done);
      int together = order <= 2 && done + 1 < last ? 4 : order <= 4 && done < last ? 2 : 1;
      for (int from = first; from < x.length; from += STRETCH) {
        Rows rows = new Rows(first, from, Math.min(x.length, from + STRETCH));
        if (together == 4) {
          // Of three signals, the last is taken twice.
          fourOfTwoPoles(
              weights,
              rows,
              x,
              signals.get(done + 1),
              signals.get(done + 2),
              signals.get(Math.min(last, done + 3)));
        } else if (together == 2) {
          twoOfFourPoles(weights, rows, x, signals.get(done + 1));
        } else if (order <= 4) {
          oneOfFourPoles(weights, rows, x);
        } else if (order <= HELD_POLES) {
          oneOfEightPoles(weights, rows, x);
        } else {
          oneOfManyPoles(weights, rows, x);
        }
      }
      done += together;
    }
  }

  /** A stretch of a run that began at some first row. */
  record Rows(int first, int from, int to) {
    /** Returns the output some rows before the stretch. */
    double past(double[] y, int age) {
      return from - age < first ? 0 : flushed(y[from - age]);
    }
  }

  static double flushed(double value) {
    return Math.abs(value) < NEGLIGIBLE ? 0 : value;
  }

  static double add(double weight, double past, double sum) {
    return FUSED ? Math.fma(weight, past, sum) : weight * past + sum;
  }

  private static void fourOfTwoPoles(
      double[] weights, Rows rows, double[] w, double[] x, double[] y, double[] z) {
    double a1 = weights[1], a2 = weights[2];
    double w1 = rows.past(w, 1), w2 = rows.past(w, 2), x1 = rows.past(x, 1), x2 = rows.past(x, 2);
    double y1 = rows.past(y, 1), y2 = rows.past(y, 2), z1 = rows.past(z, 1), z2 = rows.past(z, 2);
    for (int t = rows.from, to = rows.to; t < to; t++) {
      double w0 = add(a1, w1, add(a2, w2, w[t]));
      double x0 = add(a1, x1, add(a2, x2, x[t]));
      double y0 = add(a1, y1, add(a2, y2, y[t]));
      double z0 = add(a1, z1, add(a2, z2, z[t]));
      w2 = w1;
      x2 = x1;
      y2 = y1;
      z2 = z1;
      w[t] = w1 = w0;
      x[t] = x1 = x0;
      y[t] = y1 = y0;
      z[t] = z1 = z0;
    }
  }

  private static void twoOfFourPoles(double[] weights, Rows rows, double[] x, double[] y) {
    double a1 = weights[1], a2 = weights[2], a3 = weights[3], a4 = weights[4];
    double x1 = rows.past(x, 1), x2 = rows.past(x, 2), x3 = rows.past(x, 3), x4 = rows.past(x, 4);
    double y1 = rows.past(y, 1), y2 = rows.past(y, 2), y3 = rows.past(y, 3), y4 = rows.past(y, 4);
    for (int t = rows.from, to = rows.to; t < to; t++) {
      double x0 = add(a1, x1, add(a2, x2, add(a3, x3, add(a4, x4, x[t]))));
      double y0 = add(a1, y1, add(a2, y2, add(a3, y3, add(a4, y4, y[t]))));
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

  private static void oneOfFourPoles(double[] weights, Rows rows, double[] y) {
    double a1 = weights[1], a2 = weights[2], a3 = weights[3], a4 = weights[4];
    double y1 = rows.past(y, 1), y2 = rows.past(y, 2), y3 = rows.past(y, 3), y4 = rows.past(y, 4);
    for (int t = rows.from, to = rows.to; t < to; t++) {
      double y0 = add(a1, y1, add(a2, y2, add(a3, y3, add(a4, y4, y[t]))));
      y4 = y3;
      y3 = y2;
      y2 = y1;
      y[t] = y1 = y0;
    }
  }

  private static void oneOfEightPoles(double[] weights, Rows rows, double[] y) {
    double a1 = weights[1], a2 = weights[2], a3 = weights[3], a4 = weights[4];
    double a5 = weights[5], a6 = weights[6], a7 = weights[7], a8 = weights[8];
    double y1 = rows.past(y, 1), y2 = rows.past(y, 2), y3 = rows.past(y, 3), y4 = rows.past(y, 4);
    double y5 = rows.past(y, 5), y6 = rows.past(y, 6), y7 = rows.past(y, 7), y8 = rows.past(y, 8);
    for (int t = rows.from, to = rows.to; t < to; t++) {
      double older = add(a5, y5, add(a6, y6, add(a7, y7, add(a8, y8, y[t]))));
      double y0 = add(a1, y1, add(a2, y2, add(a3, y3, add(a4, y4, older))));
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

  /**
   * No output of a piece reaches another of it through the poles that the registers cannot hold.
   */
  private static void oneOfManyPoles(double[] weights, Rows rows, double[] y) {
    for (int from = rows.from; from < rows.to; from += HELD_POLES) {
      Rows piece = new Rows(rows.first, from, Math.min(rows.to, from + HELD_POLES));
      addOlder(weights, piece, y);
      oneOfEightPoles(weights, piece, y);
      for (int t = from; t < piece.to; t++) {
        y[t] = flushed(y[t]);
      }
    }
  }

  private static void addOlder(double[] weights, Rows rows, double[] y) {
    int order = weights.length - 1;
    int t = rows.from;
    for (; t - order >= rows.first && t + 4 <= rows.to; t += 4) {
      double y0 = y[t], y1 = y[t + 1], y2 = y[t + 2], y3 = y[t + 3];
      for (int k = order; k > HELD_POLES; k--) {
        y0 = add(weights[k], y[t - k], y0);
        y1 = add(weights[k], y[t + 1 - k], y1);
        y2 = add(weights[k], y[t + 2 - k], y2);
        y3 = add(weights[k], y[t + 3 - k], y3);
      }
      y[t] = y0;
      y[t + 1] = y1;
      y[t + 2] = y2;
      y[t + 3] = y3;
    }
    for (; t < rows.to; t++) {
      for (int k = Math.min(order, t - rows.first); k > HELD_POLES; k--) {
        y[t] = add(weights[k], y[t - k], y[t]);
      }
    }
  }
}
