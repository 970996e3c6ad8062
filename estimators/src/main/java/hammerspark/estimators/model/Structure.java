package hammerspark.estimators.model;

import hammerspark.estimators.basis.Basis;
import java.io.Serializable;

/**
 * What an estimator is told about the model.
 *
 * @param basis the functions that make up f
 * @param lags the length of g, in rows
 * @param delay the rows between an input and the first tap
 * @param stride how many neighbouring taps share one value, which keeps slow responses cheap
 * @param initial what is known before the first row
 * @param offset whether a constant is added to y
 */
public record Structure(
    Basis basis, int lags, int delay, int stride, Initial initial, boolean offset)
    implements Serializable {
  /** The longest response, and the longest delay. */
  public static final int MAX_LAGS = 100_000;

  /** The most free taps: lags divided by the stride. */
  public static final int MAX_TAPS = 1000;

  /** The most free taps times terms. The moments take 6 bytes times its square. */
  public static final int MAX_UNKNOWNS = 5000;

  /** Checks the limits, and throws IllegalArgumentException with the one that is broken. */
  public Structure {
    if (lags < 1 || lags > MAX_LAGS) {
      throw new IllegalArgumentException("lags must be 1 to " + MAX_LAGS + ", not " + lags);
    }
    if (delay < 0 || delay > MAX_LAGS) {
      throw new IllegalArgumentException("delay must be 0 to " + MAX_LAGS + ", not " + delay);
    }
    if (stride < 1 || lags % stride != 0) {
      throw new IllegalArgumentException(
          "stride must divide the " + lags + " lags, but is " + stride);
    }
    if (lags / stride > MAX_TAPS || lags / stride * basis.terms() > MAX_UNKNOWNS) {
      throw new IllegalArgumentException(
          lags / stride
              + " taps with "
              + basis.terms()
              + " terms pass the limits of "
              + MAX_TAPS
              + " taps and "
              + MAX_UNKNOWNS
              + " taps times terms; use fewer, or a larger stride");
    }
  }

  /** Returns the number of free taps. */
  public int taps() {
    return lags / stride;
  }

  /** Returns the same structure with another basis. */
  public Structure withBasis(Basis other) {
    return new Structure(other, lags, delay, stride, initial, offset);
  }

  /** Returns the response, row by row, in which each free tap is shared among its rows. */
  public double[] spread(double[] taps) {
    if (stride == 1) {
      return taps.clone();
    }
    double[] response = new double[lags];
    for (int k = 0; k < lags; k++) {
      response[k] = taps[k / stride] / stride;
    }
    return response;
  }
}
