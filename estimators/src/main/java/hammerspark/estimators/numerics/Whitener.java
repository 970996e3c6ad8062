package hammerspark.estimators.numerics;

import java.util.Arrays;
import java.util.List;

/**
 * Turns noise (C/D) e into its innovations, by a Kalman filter. That is exact from the first row
 * and across missing ones, where the plain inverse filter D/C is not.
 *
 * <p>Each innovation is divided by its own deviation, and multiplied by the geometric mean of them
 * all. The sum of squares is then the exact Gaussian likelihood with the variance profiled out
 * (Ansley, 1979), so least squares fits the noise too.
 */
public final class Whitener {
  /** The highest degree of C and of D. The state has one entry more. */
  public static final int MAX_ORDER = 2;

  /** The noise is taken to have run for 2 to this power rows before the first. */
  private static final int DOUBLINGS = 14;

  private static final double CONVERGED = 1e-12;

  /** Room for the gains of so many rows is made at first. Most have settled by then. */
  private static final int FIRST_ROWS = 64;

  private final boolean[] used;
  private final int count;
  private final int lastGap;
  private final double first;
  private final double second;

  /**
   * For each row, the two gains and the factor on the innovation, up to where they stay as they
   * are. Empty for white noise.
   */
  private final double[] gains;

  /** Prepares the filter for the rows that are used. */
  public Whitener(double[] c, double[] d, boolean[] used) {
    this.used = used;
    int gap = used.length - 1;
    while (gap >= 0 && used[gap]) {
      gap--;
    }
    lastGap = gap;
    int total = used.length;
    for (int t = 0; t <= gap; t++) {
      total -= used[t] ? 0 : 1;
    }
    count = total;
    double[] poles = Arrays.copyOf(d, MAX_ORDER + 1);
    first = -poles[1];
    second = -poles[2];
    gains = c.length + d.length == 2 ? new double[0] : gains(Arrays.copyOf(c, MAX_ORDER + 1));
  }

  public int count() {
    return count;
  }

  /** The state follows x' = T x + c e, with T the companion matrix of D, and x[0] is the noise. */
  private double[] gains(double[] c) {
    double[][] drive = Matrices.outer(c);
    double[][] covariance = stationary(drive);
    double[] all = new double[3 * Math.min(used.length, lastGap + FIRST_ROWS)];
    double logs = 0;
    double log = 0;
    boolean converged = false;
    int t = 0;
    for (; t < used.length && !(converged && t > lastGap); t++) {
      all = 3 * t < all.length ? all : Arrays.copyOf(all, 3 * Math.min(used.length, 2 * t));
      if (converged && used[t]) {
        System.arraycopy(all, 3 * t - 3, all, 3 * t, 3);
      } else {
        // P' = T P T' + c c' - K F K', with F = P[0][0] and K = T P[0] / F where a row is seen.
        double variance = Math.max(1, covariance[0][0]);
        double before = covariance[1][1];
        double share = used[t] ? 1 / variance : 0;
        all[3 * t] = share * (first * covariance[0][0] + covariance[0][1]);
        all[3 * t + 1] = share * (second * covariance[0][0] + covariance[0][2]);
        all[3 * t + 2] = 1 / Math.sqrt(variance);
        advance(covariance, drive, all, 3 * t, variance);
        converged =
            used[t]
                && Math.abs(covariance[0][0] - variance) + Math.abs(covariance[1][1] - before)
                    < CONVERGED;
        log = Math.log(variance);
      }
      logs += used[t] ? log : 0;
    }
    double mean = Math.exp((logs + (used.length - t) * log) / (2 * Math.max(1, count)));
    for (int row = 0; row < t; row++) {
      all[3 * row + 2] *= mean;
    }
    return Arrays.copyOf(all, 3 * t);
  }

  /**
   * Returns the sum of T^k c c' T'^k, by doubling: P += M P M' and M = M M. The last row of each
   * power M is zero, so only the leading two rows and columns of P change.
   */
  private double[][] stationary(double[][] drive) {
    double[][] p = Matrices.mirrored(drive, MAX_ORDER + 1);
    double[] upper = {first, 1, 0};
    double[] lower = {second, 0, 1};
    for (int doubling = 0; doubling < DOUBLINGS && !faded(upper, lower); doubling++) {
      double own = between(upper, p, upper);
      double cross = between(upper, p, lower);
      p[1][1] += between(lower, p, lower);
      p[0][0] += own;
      p[1][0] = p[0][1] += cross;
      double[] next = new double[upper.length];
      double left = lower[0], right = lower[1];
      for (int k = 0; k < next.length; k++) {
        next[k] = upper[0] * upper[k] + upper[1] * lower[k];
        lower[k] = left * upper[k] + right * lower[k];
      }
      upper = next;
    }
    return p;
  }

  private static boolean faded(double[] upper, double[] lower) {
    return Vectors.dot(upper, upper) + Vectors.dot(lower, lower) < Recursion.NEGLIGIBLE;
  }

  private static double between(double[] x, double[][] matrix, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * (matrix[i][0] * y[0] + matrix[i][1] * y[1] + matrix[i][2] * y[2]);
    }
    return sum;
  }

  /**
   * Moves a covariance on by one row, in place. The last row of T is zero, and so is the last gain.
   */
  private void advance(double[][] p, double[][] drive, double[] gains, int at, double variance) {
    double upper = first * p[0][0] + p[0][1], lower = second * p[0][0] + p[0][2];
    double cross = first * p[0][1] + p[1][1], across = second * p[0][1] + p[1][2];
    double corner = second * p[0][2] + p[2][2];
    double g0 = gains[at], g1 = gains[at + 1];
    p[0][0] = first * upper + cross + (drive[0][0] - g0 * g0 * variance);
    p[0][1] = first * lower + across + (drive[0][1] - g0 * g1 * variance);
    p[1][1] = second * lower + corner + (drive[1][1] - g1 * g1 * variance);
    p[0][2] = drive[0][2];
    p[1][2] = drive[1][2];
    p[2][2] = drive[2][2];
  }

  /**
   * Returns the mean that a signal of coloured noise is expected to have over some rows after its
   * last.
   */
  public double meanAhead(double[] signal, int rows) {
    double[] state = new double[2];
    for (int t = 0; t < signal.length; t++) {
      int at = Math.min(3 * t, gains.length - 3);
      double surprise = used[t] ? signal[t] - state[0] : 0;
      double next = first * state[0] + state[1] + gains[at] * surprise;
      state[1] = second * state[0] + gains[at + 1] * surprise;
      state[0] = next;
    }
    return Vectors.mean(Filters.impulse(state, new double[] {1, -first, -second}, rows));
  }

  /** Returns the innovations of a signal, one for each used row. A short signal gives fewer. */
  public double[] apply(double[] signal) {
    if (gains.length == 0 && count == used.length) {
      return signal;
    }
    double[] result = new double[Math.min(count, signal.length)];
    whiten(signal, result);
    return result;
  }

  /** Overwrites the first {@link #count} entries of some whole signals with their innovations. */
  public void applyInPlace(List<double[]> signals) {
    int done = 0;
    // Each row waits for the one before, so three signals take little longer than one.
    for (; gains.length > 0 && done + 3 <= signals.size(); done += 3) {
      whitenThree(signals.get(done), signals.get(done + 1), signals.get(done + 2));
    }
    for (; done < signals.size() && (gains.length > 0 || count < used.length); done++) {
      whiten(signals.get(done), signals.get(done));
    }
  }

  private void whiten(double[] signal, double[] result) {
    if (gains.length == 0) {
      int at = 0;
      int broken = Math.min(signal.length, lastGap + 1);
      for (int t = 0; t < broken; t++) {
        if (used[t]) {
          result[at++] = signal[t];
        }
      }
      System.arraycopy(signal, broken, result, at, signal.length - broken);
      return;
    }
    double[] state = changing(signal, result);
    double x0 = state[0], x1 = state[1];
    double g0 = gains[gains.length - 3], g1 = gains[gains.length - 2];
    double own = first - g0, other = second - g1, factor = gains[gains.length - 1];
    int lost = used.length - count;
    for (int t = gains.length / 3; t < signal.length; t++) {
      double x = signal[t], next = own * x0 + (x1 + g0 * x);
      result[t - lost] = (x - x0) * factor;
      x1 = other * x0 + g1 * x;
      x0 = Recursion.flushed(next);
    }
  }

  private void whitenThree(double[] xs, double[] ys, double[] zs) {
    double[] ofX = changing(xs, xs), ofY = changing(ys, ys), ofZ = changing(zs, zs);
    double x0 = ofX[0], x1 = ofX[1], y0 = ofY[0], y1 = ofY[1], z0 = ofZ[0], z1 = ofZ[1];
    double g0 = gains[gains.length - 3], g1 = gains[gains.length - 2];
    double own = first - g0, other = second - g1, factor = gains[gains.length - 1];
    int lost = used.length - count;
    for (int t = gains.length / 3; t < used.length; t++) {
      double x = xs[t], y = ys[t], z = zs[t];
      xs[t - lost] = (x - x0) * factor;
      ys[t - lost] = (y - y0) * factor;
      zs[t - lost] = (z - z0) * factor;
      double nextX = own * x0 + (x1 + g0 * x),
          nextY = own * y0 + (y1 + g0 * y),
          nextZ = own * z0 + (z1 + g0 * z);
      x1 = other * x0 + g1 * x;
      y1 = other * y0 + g1 * y;
      z1 = other * z0 + g1 * z;
      x0 = Recursion.flushed(nextX);
      y0 = Recursion.flushed(nextY);
      z0 = Recursion.flushed(nextZ);
    }
  }

  /**
   * Whitens the rows in which the gains still change, and returns the state. All later rows are
   * used.
   */
  private double[] changing(double[] signal, double[] result) {
    double x0 = 0;
    double x1 = 0;
    int at = 0;
    for (int t = 0; t < Math.min(signal.length, gains.length / 3); t++) {
      double value = used[t] ? signal[t] : 0;
      if (used[t]) {
        result[at++] = (value - x0) * gains[3 * t + 2];
      }
      // x' = T x + K (value - x0), arranged so that each step waits for one product only.
      double next = (first - gains[3 * t]) * x0 + (x1 + gains[3 * t] * value);
      x1 = (second - gains[3 * t + 1]) * x0 + gains[3 * t + 1] * value;
      x0 = Recursion.flushed(next);
    }
    return new double[] {x0, x1};
  }
}
