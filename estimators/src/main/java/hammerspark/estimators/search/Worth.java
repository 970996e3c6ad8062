package hammerspark.estimators.search;

import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;

/**
 * The number of independent rows that would say as much as a record's own. Errors that hang
 * together say less.
 */
public final class Worth {
  /** However correlated the errors, the rows count as this many, so that a poor start can grow. */
  private static final double LEAST = 50;

  private Worth() {}

  /** Returns the rows over the correlation time of some errors. */
  public static double of(double[] errors) {
    return of(errors, errors.length);
  }

  /** Does the same where only some of the rows have an error that says anything. */
  static double of(double[] errors, long rows) {
    return Math.max(Math.min(LEAST, (double) rows), errors.length / correlationTime(errors));
  }

  /**
   * 1 + 2 (r[1] + r[2] + ...), up to the first correlation that chance could give. Far lags are
   * sampled, and each stands for its neighbours.
   */
  private static double correlationTime(double[] x) {
    double squares = Vectors.dot(x, x);
    double time = 1;
    for (int lag = 1, step = 1; lag < x.length; lag += step, step = 1 + lag / 8) {
      double correlation = Loops.BEST.dot(x, 0, x, lag, x.length - lag) / squares;
      if (!(correlation > 2 / Math.sqrt(x.length))) {
        break;
      }
      time += 2 * step * correlation;
    }
    return time;
  }
}
