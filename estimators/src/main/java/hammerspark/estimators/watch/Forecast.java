package hammerspark.estimators.watch;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;

/**
 * Forecasts each row from the measured y up to some rows before it. The free run gives what the
 * inputs do, and the noise model carries on what is known of its errors.
 */
public final class Forecast {
  /**
   * The errors of an integrator add up, so even with white noise its level follows y, by this share
   * of each error.
   */
  private static final double FOLLOWING = 0.1;

  private final Noise noise;
  private final int horizon;

  /** Which rows have a measured y. */
  private final double[] measured;

  /** Prepares the forecasts of a record. */
  public Forecast(OutputModel model, Experiment experiment, int horizon) {
    Noise own = model.noise();
    noise =
        own.white() && model.integrates()
            ? new Noise(new double[] {1, FOLLOWING - 1}, new double[] {1, -1}, own.variance())
            : own;
    this.horizon = horizon;
    measured = experiment.y();
  }

  /**
   * Returns what the past foretells of a signal that is noise (C/D) e: the sum of h[k] e[t - k]
   * from k = the horizon on, where h is the impulse response. A row without y has no innovation.
   */
  public double[] foretold(double[] signal) {
    double[] c = noise.c();
    double[] d = noise.d();
    double[] filled = new double[signal.length];
    double[] innovations = new double[signal.length];
    for (int t = 0; t < signal.length; t++) {
      double expected = 0;
      for (int k = 1; k <= t && k < Math.max(c.length, d.length); k++) {
        expected +=
            (k < c.length ? c[k] * innovations[t - k] : 0)
                - (k < d.length ? d[k] * filled[t - k] : 0);
      }
      filled[t] = Double.isNaN(measured[t]) ? expected : signal[t];
      innovations[t] = filled[t] - expected;
    }
    return Vectors.plus(
        filled,
        -1,
        Filters.convolve(Filters.impulse(c, d, Math.min(horizon, signal.length)), 0, innovations));
  }

  /**
   * Returns the variance of each row's error, which grows with the rows since the last y that it
   * may use.
   *
   * @param free that of the free run, which holds until a y has been seen
   */
  public double[] variances(double[] free) {
    double[] grown = noise.growth(free.length);
    double[] variances = free.clone();
    for (int t = horizon, last = -1; t < free.length; t++) {
      last = Double.isNaN(measured[t - horizon]) ? last : t - horizon;
      if (last >= 0) {
        // What the free run misses beyond its noise comes in as that noise does.
        double share = grown[t - last - 1] / grown[free.length - 1];
        variances[t] =
            grown[t - last - 1] + share * share * Math.max(0, free[0] - grown[free.length - 1]);
      }
    }
    return Vectors.finite(variances) ? variances : free;
  }
}
