package hammerspark.estimators.model;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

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
    Rational checked = new Rational(b, a);
    return new TransferFunction(checked.b(), checked.a());
  }

  /** Returns the filter with these taps and no poles. */
  public static TransferFunction finite(double[] taps) {
    return of(taps, new double[] {1});
  }

  /** Returns the view of a block, if it is taps or a rational filter. */
  static Optional<TransferFunction> viewOf(Block block) {
    if (block instanceof Taps taps) {
      return Optional.of(new TransferFunction(taps.g(), new double[] {1}));
    }
    return block instanceof Rational filter
        ? Optional.of(new TransferFunction(filter.b(), filter.a()))
        : Optional.empty();
  }

  /** Returns the same filter as a block. */
  public Block block() {
    return order() == 0 ? new Taps(numerator) : new Rational(numerator, denominator);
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
    double[] response = Filters.convolve(numerator, delay, signal);
    Filters.divideInPlace(List.of(response), denominator);
    return response;
  }

  /** Returns this filter times a factor. */
  public TransferFunction times(double factor) {
    return of(Vectors.scaled(factor, numerator), denominator);
  }
}
