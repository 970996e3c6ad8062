package hammerspark.estimators.moments;

import hammerspark.estimators.numerics.Loops;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The sums over a stretch of fixed[t] sliding[t - lag], for several fixed signals. Where one of a
 * pair seldom changes, as the constant term or a step test does, each lag follows from the one
 * before and those few changes.
 */
final class Correlations {
  /** A change costs about as much as this many rows, so only rarer ones are followed singly. */
  private static final int ROWS_PER_CHANGE = 32;

  private final double[][] fixed;
  private final int taps;
  private final int length;

  /** Where the stretch begins in every signal. */
  private final int now;

  /** For each fixed signal, the places inside the stretch where it changes, if they are few. */
  private final int[] @Nullable [] changes;

  /** Takes signals that hold taps - 1 earlier values, and then the stretch. */
  Correlations(double[][] fixed, int taps, int length) {
    this.fixed = fixed;
    this.taps = taps;
    this.length = length;
    now = taps - 1;
    changes = fewChanges(fixed, now);
  }

  private int[] @Nullable [] fewChanges(double[][] signals, int first) {
    int[] @Nullable [] places = new int[signals.length][];
    for (int a = 0; a < signals.length; a++) {
      places[a] = fewChanges(signals[a], first);
    }
    return places;
  }

  /** Returns each place after the first whose value is new, or null if there are many. */
  private int @Nullable [] fewChanges(double[] signal, int first) {
    int[] places = new int[length / ROWS_PER_CHANGE];
    int count = 0;
    for (int t = first + 1; t < now + length; t++) {
      if (signal[t] != signal[t - 1]) {
        if (count == places.length) {
          return null;
        }
        places[count++] = t;
      }
    }
    return Arrays.copyOf(places, count);
  }

  /** Returns the sums for each sliding signal, each fixed signal and at least each lag. */
  double[][][] with(double[][] sliding) {
    int[] @Nullable [] slidingChanges = fewChanges(sliding, 0);
    double[][] busy = busy(sliding, slidingChanges);
    double[][][] sums = new double[sliding.length][][];
    for (int b = 0; b < sums.length; b++) {
      sums[b] = new double[fixed.length][];
    }
    // The sum is also that of sliding[t] x[t + lag], with x zero outside the stretch.
    double[] x = new double[now + length + taps + Loops.SLACK];
    for (int a = 0; a < fixed.length; a++) {
      int[] own = changes[a];
      double[][] ahead = {};
      if (own == null) {
        System.arraycopy(fixed[a], now, x, now, length);
        ahead = Loops.BEST.correlate(busy, 0, x, now + length, taps);
      }
      for (int b = 0, next = 0; b < sliding.length; b++) {
        int[] places = slidingChanges[b];
        sums[b][a] =
            places != null
                ? followSliding(fixed[a], sliding[b], places)
                : own != null ? followFixed(fixed[a], sliding[b], own) : ahead[next++];
      }
    }
    return sums;
  }

  private static double[][] busy(double[][] signals, int[] @Nullable [] changes) {
    double[][] busy = new double[signals.length][];
    int count = 0;
    for (int a = 0; a < signals.length; a++) {
      if (changes[a] == null) {
        busy[count++] = signals[a];
      }
    }
    return Arrays.copyOf(busy, count);
  }

  /** sum[lag] - sum[lag - 1] is minus the sum of x[t] (s[t - lag + 1] - s[t - lag]). */
  private double[] followSliding(double[] x, double[] s, int[] places) {
    double[] sum = new double[taps];
    sum[0] = Loops.BEST.dot(x, now, s, now, length);
    for (int lag = 1; lag < taps; lag++) {
      double step = 0;
      for (int place : places) {
        int t = place + lag - 1;
        step += t >= now && t < now + length ? x[t] * (s[place] - s[place - 1]) : 0;
      }
      sum[lag] = sum[lag - 1] - step;
    }
    return sum;
  }

  /** It is also the sum of (x[t] - x[t - 1]) s[t - lag], with x zero outside the stretch. */
  private double[] followFixed(double[] x, double[] s, int[] places) {
    double[] sum = new double[taps];
    int end = now + length;
    sum[0] = Loops.BEST.dot(x, now, s, now, length);
    for (int lag = 1; lag < taps; lag++) {
      double step = x[now] * s[now - lag] - x[end - 1] * s[end - lag];
      for (int place : places) {
        step += (x[place] - x[place - 1]) * s[place - lag];
      }
      sum[lag] = sum[lag - 1] + step;
    }
    return sum;
  }
}
