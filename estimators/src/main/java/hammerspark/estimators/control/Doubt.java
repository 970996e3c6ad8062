package hammerspark.estimators.control;

import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * How far the rivals of a model lie from it, in standard deviations.
 *
 * @param frequencies rising, in radians a row
 * @param gain of the size of the response at each, as a share of it
 * @param phase of its angle
 * @param curve the covariance of the coefficients of the input's curve; empty if it is not known
 * @param steady of the steady state, evenly over the fitted range; empty if it is not known
 */
public record Doubt(
    double[] frequencies, double[] gain, double[] phase, double[][] curve, double[] steady) {
  /** A model that is taken as exact. */
  public static final Doubt NONE = ofFigures(0, 0, 0, 0, new double[0][]);

  /**
   * Returns what the deviations of a gain, as a share, and of a lag and a dead time, in rows,
   * amount to. One that is not known counts as none.
   */
  public static Doubt ofFigures(
      double gain, double lag, double lagDeviation, double deadDeviation, double[][] curve) {
    double[] known = Vectors.zeroFilled(new double[] {gain, lag, lagDeviation, deadDeviation});
    double[] frequencies =
        Arrays.stream(Vectors.grid(Math.log(1e-5), Math.log(Math.PI), 40)).map(Math::exp).toArray();
    // 1 / (1 + i w T) moves by -i w dT / (1 + i w T) of itself.
    DoubleUnaryOperator moved = at -> at * known[2] / (1 + Math.pow(at * known[1], 2));
    return new Doubt(
        frequencies,
        Arrays.stream(frequencies)
            .map(at -> Math.hypot(known[0], at * known[1] * moved.applyAsDouble(at)))
            .toArray(),
        Arrays.stream(frequencies)
            .map(at -> Math.hypot(at * known[3], moved.applyAsDouble(at)))
            .toArray(),
        curve,
        new double[0]);
  }

  /** Returns the same doubt, with the deviations of the steady state. */
  public Doubt withSteady(double[] deviations) {
    return new Doubt(frequencies, gain, phase, curve, deviations);
  }

  /**
   * Returns the least deviation that the steady change between two places can have: the difference
   * of their own. Unlike the covariance of the curve, it shows what finer curves may do between the
   * levels of a test.
   *
   * @param from a share of the fitted range, as is {@code to}
   */
  double ofChange(double from, double to) {
    if (steady.length < 2) {
      return 0;
    }
    double[] shares = Vectors.grid(0, 1, steady.length);
    return Math.abs(
        Straightener.between(shares, steady, to) - Straightener.between(shares, steady, from));
  }

  /**
   * Returns one of the two arrays at other frequencies. It stays as it is beyond its ends, but that
   * the phase is exact at rest.
   */
  double[] at(double[] values, double[] wanted, boolean zeroAtRest) {
    return Arrays.stream(wanted)
        .map(
            frequency -> {
              int found = Arrays.binarySearch(frequencies, frequency);
              int next = found < 0 ? -found - 1 : found;
              if (next == 0 || next == frequencies.length) {
                return next > 0
                    ? values[next - 1]
                    : values[0] * (zeroAtRest ? frequency / frequencies[0] : 1);
              }
              return values[next - 1]
                  + (values[next] - values[next - 1])
                      * (frequency - frequencies[next - 1])
                      / (frequencies[next] - frequencies[next - 1]);
            })
        .toArray();
  }

  /**
   * Returns the deviation of a curve's rise between two inputs, as a share of that rise. A flat
   * place counts as half as steep as a span is on average.
   */
  double ofSlope(Curve own, double from, double to, StepTest span) {
    if (curve.length != own.c().length) {
      return 0;
    }
    double[] weights =
        Arrays.stream(own.basis().evaluate(new double[] {from, to}))
            .mapToDouble(term -> term[1] - term[0])
            .toArray();
    double usual =
        (own.steady(span.to()) - own.steady(span.to() - span.size())) / span.size() * (to - from);
    return Math.sqrt(Math.max(0, Matrices.quadratic(curve, weights)))
        / Math.max(Math.abs(usual) / 2, Math.abs(own.steady(to) - own.steady(from)));
  }
}
