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

  /** Gains that have not settled by then take long, so the room grows by this much at a time. */
  private static final int GROWTH = 6;

  /**
   * One logarithm serves many rows: it is taken once the product of their variances passes this.
   */
  private static final double LARGE = 1e100;

  private final boolean[] used;
  private final int count;
  private final int lastGap;
  private final double first;
  private final double second;
  private final int zeros;
  private final int poles;

  /**
   * For each row, the two gains and the factor on the innovation, up to where they stay as they
   * are. Empty for white noise.
   */
  private final double[] gains;

  /** Prepares the filter for the rows that are used. */
  public Whitener(double[] c, double[] d, boolean[] used) {
    this(c, d, used, lastGap(used));
  }

  private Whitener(double[] c, double[] d, boolean[] used, int lastGap) {
    this.used = used;
    this.lastGap = lastGap;
    int total = used.length;
    for (int t = 0; t <= lastGap; t++) {
      total -= used[t] ? 0 : 1;
    }
    count = total;
    zeros = Math.min(MAX_ORDER, c.length - 1);
    poles = Math.min(MAX_ORDER, d.length - 1);
    first = poles > 0 ? -d[1] : 0;
    second = poles > 1 ? -d[2] : 0;
    gains = zeros + poles == 0 ? new double[0] : gains(Arrays.copyOf(c, MAX_ORDER + 1));
  }

  private static int lastGap(boolean[] used) {
    int gap = used.length - 1;
    while (gap >= 0 && used[gap]) {
      gap--;
    }
    return gap;
  }

  /** Returns the filter of other noise for the same rows. */
  public Whitener with(double[] c, double[] d) {
    return new Whitener(c, d, used, lastGap);
  }

  public int count() {
    return count;
  }

  /** The state follows x' = T x + c e, with T the companion matrix of D, and x[0] is the noise. */
  private double[] gains(double[] c) {
    double[][] start = stationary(Matrices.outer(c));
    // The last row of T is zero, so the last column of the covariance P is that of c c'.
    double p00 = start[0][0], p01 = start[0][1], p11 = start[1][1];
    double p02 = c[0] * c[2], p12 = c[1] * c[2], p22 = c[2] * c[2];
    double[] all = new double[3 * Math.min(used.length, lastGap + FIRST_ROWS)];
    double g0 = 0, g1 = 0, variance = 1, factor = 1;
    double logs = 0, product = 1;
    boolean converged = false;
    int t = 0;
    for (; t < used.length && !(converged && t > lastGap); t++) {
      all = 3 * t < all.length ? all : Arrays.copyOf(all, 3 * Math.min(used.length, GROWTH * t));
      if (!converged || !used[t]) {
        // P' = T P T' + c c' - K F K', with F = P[0][0] and K = T P[0] / F where a row is seen.
        variance = p00 < 1 ? 1 : p00;
        double inverse = 1 / variance;
        factor = Math.sqrt(inverse);
        double share = used[t] ? inverse : 0;
        double upper = first * p00 + p01, lower = second * p00 + p02;
        double cross = first * p01 + p11, across = second * p01 + p12;
        double before = p11;
        g0 = share * upper;
        g1 = share * lower;
        p00 = first * upper + cross + (c[0] * c[0] - g0 * upper);
        p01 = first * lower + across + (c[0] * c[1] - g0 * lower);
        p11 = second * lower + (second * p02 + p22) + (c[1] * c[1] - g1 * lower);
        converged = used[t] && Math.abs(p00 - variance) + Math.abs(p11 - before) < CONVERGED;
      }
      all[3 * t] = g0;
      all[3 * t + 1] = g1;
      all[3 * t + 2] = factor;
      product *= used[t] ? variance : 1;
      if (product > LARGE) {
        logs += Math.log(product);
        product = 1;
      }
    }
    logs += Math.log(product) + (used.length - t) * Math.log(variance);
    double mean = Math.exp(logs / (2 * Math.max(1, count)));
    for (int row = 0; row < t; row++) {
      all[3 * row + 2] *= mean;
    }
    return all.length == 3 * t ? all : Arrays.copyOf(all, 3 * t);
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
    if (idle()) {
      return signal;
    }
    double[] result = signal.clone();
    applyInPlace(List.of(result));
    return result.length > count ? Arrays.copyOf(result, count) : result;
  }

  /** Tells whether each signal is its own innovations. */
  public boolean idle() {
    return gains.length == 0 && count == used.length;
  }

  /** Overwrites some signals of one length with their innovations, and with zeros after those. */
  public void applyInPlace(List<double[]> signals) {
    if (idle() || signals.isEmpty()) {
      return;
    }
    int rows = signals.get(0).length;
    int settled = Math.min(rows, gains.length == 0 ? lastGap + 1 : gains.length / 3);
    int kept = settled;
    for (int t = Math.min(settled - 1, lastGap); t >= 0; t--) {
      kept -= used[t] ? 0 : 1;
    }
    if (gains.length == 0) {
      closeGaps(signals, settled);
    } else {
      whiten(signals, settled);
    }
    for (int i = 0; kept < settled && i < signals.size(); i++) {
      System.arraycopy(signals.get(i), settled, signals.get(i), kept, rows - settled);
      Arrays.fill(signals.get(i), rows - settled + kept, rows, 0);
    }
  }

  private void closeGaps(List<double[]> signals, int rows) {
    for (int from = 0, to = 0, at = 0; from < rows; at += to - from, from = ++to) {
      while (to < rows && used[to]) {
        to++;
      }
      for (int i = 0; to > from && at < from && i < signals.size(); i++) {
        System.arraycopy(signals.get(i), from, signals.get(i), at, to - from);
      }
    }
  }

  /**
   * Once the gains K have settled, the filter is D over C = D + K q. The state at that row is one
   * more input, in that row and the next.
   */
  private void whiten(List<double[]> signals, int settled) {
    double factor = gains[gains.length - 1];
    double[] d = Arrays.copyOf(new double[] {factor, -factor * first, -factor * second}, poles + 1);
    double[] c = {1, gains[gains.length - 3] - first, gains[gains.length - 2] - second};
    for (int i = 0; i < signals.size(); i += 2) {
      int taken = Math.min(2, signals.size() - i);
      double[] states = changing(signals.get(i), signals.get(i + taken - 1), settled);
      for (int k = 0; k < taken; k++) {
        double[] signal = signals.get(i + k);
        Loops.BEST.convolve(d, 0, signal, 0, signal, settled);
        for (int t = settled; t < Math.min(signal.length, settled + 2); t++) {
          signal[t] -= factor * states[2 * k + t - settled];
        }
      }
    }
    Recursion.run(Arrays.copyOf(c, zeros + 1), signals, settled);
  }

  /**
   * Whitens the rows in which the gains still change, and returns the states. Each row waits for
   * the one before, so it takes two signals, which may be the same.
   */
  private double[] changing(double[] xs, double[] ys, int rows) {
    double x0 = 0, x1 = 0, y0 = 0, y1 = 0;
    for (int t = 0, at = 0; t < rows; t++) {
      double x = 0, y = 0;
      if (used[t]) {
        x = xs[t];
        y = ys[t];
        xs[at] = (x - x0) * gains[3 * t + 2];
        ys[at++] = (y - y0) * gains[3 * t + 2];
      }
      // x' = T x + K (value - x0), arranged so that each step waits for one product only.
      double g0 = gains[3 * t], g1 = gains[3 * t + 1], own = first - g0, other = second - g1;
      double nextX = own * x0 + (x1 + g0 * x), nextY = own * y0 + (y1 + g0 * y);
      x1 = other * x0 + g1 * x;
      y1 = other * y0 + g1 * y;
      x0 = Recursion.flushed(nextX);
      y0 = Recursion.flushed(nextY);
    }
    return new double[] {x0, x1, y0, y1};
  }
}
