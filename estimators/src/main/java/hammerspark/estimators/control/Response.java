package hammerspark.estimators.control;

import hammerspark.estimators.numerics.Vectors;
import java.util.stream.IntStream;

/**
 * A frequency response, at some {@link Frequencies}. As that of a whole open loop L, it gives the
 * margins.
 */
record Response(double[] real, double[] imaginary) {
  static Response polar(double[] sizes, double[] angles) {
    return new Response(
        IntStream.range(0, sizes.length).mapToDouble(i -> sizes[i] * Math.cos(angles[i])).toArray(),
        IntStream.range(0, sizes.length)
            .mapToDouble(i -> sizes[i] * Math.sin(angles[i]))
            .toArray());
  }

  Response times(double factor) {
    return new Response(Vectors.scaled(factor, real), Vectors.scaled(factor, imaginary));
  }

  Response times(Response other) {
    return new Response(
        Vectors.plus(
            Vectors.product(real, other.real), -1, Vectors.product(imaginary, other.imaginary)),
        Vectors.plus(
            Vectors.product(real, other.imaginary), 1, Vectors.product(imaginary, other.real)));
  }

  /**
   * Nyquist's test, for an open loop whose only poles off the stable side are one or two
   * integrators. L must come from below, as negative feedback does, and 1 + L must not wind round
   * zero.
   */
  boolean stable() {
    double angle = Math.atan2(imaginary[0], 1 + real[0]);
    int windings = angle > 3 * Math.PI / 4 ? -1 : 0;
    if (angle > Math.PI / 4 && windings == 0) {
      return false;
    }
    for (int i = 1; i < real.length - 1; i++) {
      if (imaginary[i] > 0 != imaginary[i - 1] > 0 && crossing(i) < -1) {
        windings += imaginary[i] > 0 ? -1 : 1;
      }
    }
    return windings == 0 && real[real.length - 1] > -1;
  }

  /**
   * Tells whether the loop is stable, and stays so at any lower gain. A valve at its limit has no
   * gain, and a loop that needs some could swing up from there.
   */
  boolean stableWhenWeaker() {
    return imaginary[0] < 0
        && stable()
        && IntStream.range(1, real.length - 1)
            .noneMatch(i -> imaginary[i] > 0 != imaginary[i - 1] > 0 && crossing(i) < -1);
  }

  /** Returns where L crosses the real axis between a frequency and the one before. */
  private double crossing(int i) {
    return real[i - 1]
        + (real[i] - real[i - 1]) * imaginary[i - 1] / (imaginary[i - 1] - imaginary[i]);
  }

  /** Returns the highest 1 / |1 + L|. */
  double peak() {
    return 1
        / Math.sqrt(
            IntStream.range(0, real.length)
                .mapToDouble(i -> (1 + real[i]) * (1 + real[i]) + imaginary[i] * imaginary[i])
                .min()
                .orElseThrow());
  }

  /** Returns the least factor by which L may grow before it meets -1. */
  double gainMargin() {
    return -1
        / IntStream.range(1, real.length)
            .filter(i -> i == real.length - 1 || imaginary[i] > 0 != imaginary[i - 1] > 0)
            .mapToDouble(i -> i == real.length - 1 ? real[i] : crossing(i))
            .filter(place -> place < 0 && place > -1)
            .min()
            .orElse(-0.0);
  }

  /** Returns the least angle between L and -1 where |L| is one, in degrees. */
  double phaseMargin() {
    double least = Double.POSITIVE_INFINITY;
    for (int i = 1; i < real.length; i++) {
      double before = Math.log(real[i - 1] * real[i - 1] + imaginary[i - 1] * imaginary[i - 1]);
      double now = Math.log(real[i] * real[i] + imaginary[i] * imaginary[i]);
      if (before > 0 != now > 0) {
        double share = before / (before - now);
        least =
            Math.min(
                least,
                Math.abs(
                    Math.atan2(
                        -imaginary[i - 1] - share * (imaginary[i] - imaginary[i - 1]),
                        -real[i - 1] - share * (real[i] - real[i - 1]))));
      }
    }
    return Math.toDegrees(least);
  }
}
