package hammerspark.estimators.search;

import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** Poles that between them resemble every lag and every resonance that a record can show. */
public final class Poles {
  /** Resonances have these dampings. A sharper one is still found from the nearest of them. */
  private static final List<Double> DAMPINGS = List.of(0.05, 0.4);

  private Poles() {}

  /** Returns 1 - p q for time constants that double from half a row up to some rows. */
  public static List<double[]> lags(int rows) {
    return DoubleStream.iterate(0.5, span -> span < rows, span -> 2 * span)
        .mapToObj(span -> new double[] {1, -Math.exp(-1 / span)})
        .toList();
  }

  /**
   * Returns the pairs exp(w (-d +- i)), with periods from two rows up to some rows. Neighbours are
   * a bandwidth apart, so that no resonance falls between them.
   */
  public static List<double[]> resonances(int rows) {
    List<double[]> pairs = new ArrayList<>();
    for (double damping : DAMPINGS) {
      for (double angle = Math.PI / (1 + damping);
          angle * rows > 2 * Math.PI;
          angle /= 1 + 2 * damping) {
        double radius = Math.exp(-damping * angle);
        pairs.add(new double[] {1, -2 * radius * Math.cos(angle), radius * radius});
      }
    }
    return pairs;
  }

  /** Returns the lag with a time constant of some rows, and a gain of one. */
  public static Rational lag(double rows) {
    return unitGain(new double[] {1, -Math.exp(-1 / rows)});
  }

  /** Returns the filter with some poles, no zeros and a gain of one. */
  public static Rational unitGain(double[] a) {
    return new Rational(new double[] {Vectors.sum(a)}, a);
  }
}
