package hammerspark.estimators.model;

import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/** A stable filter B/A, with both polynomials in rising powers of the delay operator. */
public final class TransferFunction implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] numerator;
  private final double[] denominator;

  private TransferFunction(double[] numerator, double[] denominator) {
    this.numerator = numerator;
    this.denominator = denominator;
  }

  /**
   * Returns B/A.
   *
   * @throws IllegalArgumentException unless B is finite, and A starts with one and is stable
   */
  public static TransferFunction of(double[] b, double[] a) {
    if (b.length == 0 || !Vectors.finite(b) || a.length == 0 || a[0] != 1 || !Filters.stable(a)) {
      throw new IllegalArgumentException(
          "B must be finite, and A must start with 1 and be stable, but B = "
              + Arrays.toString(b)
              + " and A = "
              + Arrays.toString(a));
    }
    return new TransferFunction(b.clone(), a.clone());
  }

  /** Returns the filter with these taps and no poles. */
  public static TransferFunction finite(double[] taps) {
    return of(taps, new double[] {1});
  }

  /** Returns B. */
  public double[] numerator() {
    return numerator.clone();
  }

  /** Returns A. */
  public double[] denominator() {
    return denominator.clone();
  }

  /** Returns the number of poles. */
  public int order() {
    return denominator.length - 1;
  }

  /** Returns the gain at zero frequency. */
  public double gain() {
    return Vectors.sum(numerator) / Vectors.sum(denominator);
  }

  /** Returns the first taps of the impulse response. */
  public double[] impulse(int taps) {
    return Filters.impulse(numerator, denominator, taps);
  }

  /** Returns the response, from rest, to a signal that arrives some rows late. */
  public double[] filter(double[] signal, int delay) {
    return Filters.divide(Filters.convolve(numerator, delay, signal), denominator);
  }

  /** Returns this filter times a factor. */
  public TransferFunction times(double factor) {
    return of(Vectors.scaled(factor, numerator), denominator);
  }
}
