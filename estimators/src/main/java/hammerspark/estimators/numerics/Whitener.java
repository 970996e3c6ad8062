package hammerspark.estimators.numerics;

import java.util.Arrays;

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

  /** A decaying state is cut off here, before it reaches the slow subnormal numbers. */
  private static final double NEGLIGIBLE = 1e-150;

  private final boolean[] used;
  private final int count;
  private final double first;
  private final double second;

  /** For each row, the three gains and the factor on the innovation. Empty for white noise. */
  private final double[] gains;

  /** Prepares the filter for the rows that are used. */
  public Whitener(double[] c, double[] d, boolean[] used) {
    this.used = used;
    int total = 0;
    for (boolean use : used) {
      total += use ? 1 : 0;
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
    double[][] transition = {{first, 1, 0}, {second, 0, 1}, {0, 0, 0}};
    double[][] drive = Matrices.outer(c);
    double[][] covariance = drive;
    double[][] power = transition;
    for (int doubling = 0; doubling < DOUBLINGS; doubling++) {
      covariance = Matrices.plus(covariance, 1, Matrices.congruent(power, covariance));
      power = squared(power);
    }
    double[] all = new double[4 * used.length];
    double logs = 0;
    double log = 0;
    boolean converged = false;
    for (int t = 0; t < used.length; t++) {
      if (converged && used[t]) {
        System.arraycopy(all, 4 * t - 4, all, 4 * t, 4);
      } else {
        // P' = T P T' + c c' - K F K', with F = P[0][0] and K = T P[0] / F where a row is seen.
        double variance = Math.max(1, covariance[0][0]);
        double[] gain = Vectors.scaled(used[t] ? 1 / variance : 0, stepped(covariance[0]));
        double[][] next = advanced(covariance, drive, gain, variance);
        converged =
            used[t]
                && Math.abs(next[0][0] - variance) + Math.abs(next[1][1] - covariance[1][1])
                    < CONVERGED;
        covariance = next;
        System.arraycopy(gain, 0, all, 4 * t, 3);
        all[4 * t + 3] = 1 / Math.sqrt(variance);
        log = Math.log(variance);
      }
      logs += used[t] ? log : 0;
    }
    double mean = Math.exp(logs / (2 * Math.max(1, count)));
    for (int t = 0; t < used.length; t++) {
      all[4 * t + 3] *= mean;
    }
    return all;
  }

  private static double[][] squared(double[][] matrix) {
    return Arrays.stream(matrix)
        .map(row -> Matrices.transposeTimes(matrix, row))
        .toArray(double[][]::new);
  }

  /** Returns T x. */
  private double[] stepped(double... x) {
    return new double[] {first * x[0] + x[1], second * x[0] + x[2], 0};
  }

  private double[][] advanced(
      double[][] covariance, double[][] drive, double[] gain, double variance) {
    double[][] half = {stepped(covariance[0]), stepped(covariance[1]), stepped(covariance[2])};
    double[][] next = new double[3][];
    for (int i = 0; i < 3; i++) {
      next[i] = stepped(half[0][i], half[1][i], half[2][i]);
      for (int j = 0; j < 3; j++) {
        next[i][j] += drive[i][j] - gain[i] * gain[j] * variance;
      }
    }
    return next;
  }

  /**
   * Returns the mean that a signal of coloured noise is expected to have over some rows after its
   * last.
   */
  public double meanAhead(double[] signal, int rows) {
    double[] state = new double[3];
    for (int t = 0; t < signal.length; t++) {
      double surprise = used[t] ? signal[t] - state[0] : 0;
      state = Vectors.plus(stepped(state), surprise, Arrays.copyOfRange(gains, 4 * t, 4 * t + 3));
    }
    return Vectors.mean(Filters.impulse(state, new double[] {1, -first, -second}, rows));
  }

  /** Returns the innovations of a signal, one for each used row. A short signal gives fewer. */
  public double[] apply(double[] signal) {
    if (gains.length == 0 && count == used.length) {
      return signal;
    }
    double[] result = new double[Math.min(count, signal.length)];
    int at = 0;
    if (gains.length == 0) {
      for (int t = 0; t < signal.length; t++) {
        if (used[t]) {
          result[at++] = signal[t];
        }
      }
      return result;
    }
    double x0 = 0;
    double x1 = 0;
    double x2 = 0;
    for (int t = 0; t < signal.length; t++) {
      double value = used[t] ? signal[t] : 0;
      if (used[t]) {
        result[at++] = (value - x0) * gains[4 * t + 3];
      }
      // x' = T x + K (value - x0), arranged so that each step waits for one product only.
      double next = (first - gains[4 * t]) * x0 + (x1 + gains[4 * t] * value);
      x1 = (second - gains[4 * t + 1]) * x0 + (x2 + gains[4 * t + 1] * value);
      x2 = gains[4 * t + 2] * (value - x0);
      x0 = t % 64 == 0 && Math.abs(next) < NEGLIGIBLE ? 0 : next;
    }
    return result;
  }
}
