package hammerspark.estimators.numerics;

import static hammerspark.estimators.numerics.Recursion.add;

import hammerspark.estimators.numerics.Recursion.Rows;
import java.util.Arrays;
import java.util.List;

/**
 * Solves y[t] = x[t] + near[t] y[t - 1] + far[t] y[t - 2] + older[0] y[t - 3] + ... in place. As in
 * a {@link Recursion}, several signals go side by side.
 *
 * @param older up to three weights, which are the same in every row
 */
public record VaryingRecursion(double[] near, double[] far, double[] older) {
  /**
   * Takes whole signals from some row on, and leaves the rows before it alone.
   *
   * @param past what came before that row, latest first, as multiples of a signal's value in it
   */
  public void run(List<double[]> signals, int first, double[] past) {
    signals.forEach(signal -> addPast(signal, first, past));
    int last = signals.size() - 1;
    int together = older.length == 0 ? 4 : 2;
    double[] three = Arrays.copyOf(older, 3);
    for (int done = 0; done <= last; done += together) {
      // The last signal stands in for any that are lacking.
      double[] w = signals.get(done), x = signals.get(Math.min(last, done + 1));
      double[] y = signals.get(Math.min(last, done + 2)), z = signals.get(Math.min(last, done + 3));
      for (int from = first; from < near.length; from += Recursion.STRETCH) {
        Rows rows = new Rows(first, from, Math.min(near.length, from + Recursion.STRETCH));
        if (together == 4) {
          fourOfTwoPoles(rows, w, x, y, z);
        } else {
          twoOfFivePoles(rows, three, w, x);
        }
      }
    }
  }

  /** What the past does to the first rows is one more input there. */
  private void addPast(double[] signal, int first, double[] past) {
    double size = signal[first];
    int poles = 2 + older.length;
    for (int t = first; t < Math.min(signal.length, first + poles); t++) {
      for (int age = t - first; age < poles; age++) {
        double weight = age == 0 ? near[t] : age == 1 ? far[t] : older[age - 2];
        signal[t] += weight * past[age - (t - first)] * size;
      }
    }
  }

  private void fourOfTwoPoles(Rows rows, double[] w, double[] x, double[] y, double[] z) {
    double w1 = rows.past(w, 1), w2 = rows.past(w, 2), x1 = rows.past(x, 1), x2 = rows.past(x, 2);
    double y1 = rows.past(y, 1), y2 = rows.past(y, 2), z1 = rows.past(z, 1), z2 = rows.past(z, 2);
    for (int t = rows.from(), to = rows.to(); t < to; t++) {
      double a1 = near[t], a2 = far[t];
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

  private void twoOfFivePoles(Rows rows, double[] three, double[] x, double[] y) {
    double a3 = three[0], a4 = three[1], a5 = three[2];
    double x1 = rows.past(x, 1), x2 = rows.past(x, 2), x3 = rows.past(x, 3), x4 = rows.past(x, 4);
    double y1 = rows.past(y, 1), y2 = rows.past(y, 2), y3 = rows.past(y, 3), y4 = rows.past(y, 4);
    double x5 = rows.past(x, 5), y5 = rows.past(y, 5);
    for (int t = rows.from(), to = rows.to(); t < to; t++) {
      double a1 = near[t], a2 = far[t];
      double x0 = add(a1, x1, add(a2, x2, add(a3, x3, add(a4, x4, add(a5, x5, x[t])))));
      double y0 = add(a1, y1, add(a2, y2, add(a3, y3, add(a4, y4, add(a5, y5, y[t])))));
      x5 = x4;
      x4 = x3;
      x3 = x2;
      x2 = x1;
      y5 = y4;
      y4 = y3;
      y3 = y2;
      y2 = y1;
      x[t] = x1 = x0;
      y[t] = y1 = y0;
    }
  }
}
