package hammerspark.estimators.control;

import hammerspark.estimators.blocks.Linearisation;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * The frequencies at which loops are looked at, in radians a row.
 *
 * @param cosines of each, and {@code sines} likewise
 */
record Frequencies(double[] values, double[] cosines, double[] sines) {
  /**
   * Neighbours differ by this share at most, which resolves a resonance with a damping of a few
   * percent.
   */
  private static final double RATIO = 0.025;

  /**
   * A dead time turns the phase by at most so many radians between them, up to so many turns.
   * Beyond, no loop of it has any gain left.
   */
  private static final double TURN = 0.1;

  private static final int TURNS = 12;

  /** The lowest lies so many times below the slowest that matters to the plant. */
  private static final double BELOW = 3000;

  /** Returns those for a plant that takes some rows to answer, of which some are dead time. */
  static Frequencies of(double rows, int delay) {
    double[] values =
        DoubleStream.concat(
                DoubleStream.iterate(
                    1 / (BELOW * rows),
                    at -> at < Math.PI,
                    at ->
                        at
                            + Math.min(
                                RATIO * at,
                                at * delay < 2 * Math.PI * TURNS
                                    ? TURN / Math.max(1, delay)
                                    : Math.PI)),
                DoubleStream.of(Math.PI))
            .toArray();
    return new Frequencies(
        values,
        Arrays.stream(values).map(Math::cos).toArray(),
        Arrays.stream(values).map(Math::sin).toArray());
  }

  /** Returns a filter's response. */
  Response of(Linearisation filter) {
    double[] real = new double[values.length];
    double[] imaginary = new double[values.length];
    Response above = polynomial(filter.b());
    Response below = polynomial(filter.a());
    for (int i = 0; i < values.length; i++) {
      double size = below.real()[i] * below.real()[i] + below.imaginary()[i] * below.imaginary()[i];
      real[i] =
          (above.real()[i] * below.real()[i] + above.imaginary()[i] * below.imaginary()[i]) / size;
      imaginary[i] =
          (above.imaginary()[i] * below.real()[i] - above.real()[i] * below.imaginary()[i]) / size;
    }
    Response undelayed = new Response(real, imaginary);
    return filter.delay() == 0
        ? undelayed
        : undelayed.times(
            Response.polar(
                Vectors.filled(values.length, 1), Vectors.scaled(-filter.delay(), values)));
  }

  /** Horner's rule in the delay of one row. */
  private Response polynomial(double[] coefficients) {
    double[] real = new double[values.length];
    double[] imaginary = new double[values.length];
    for (int k = coefficients.length - 1; k >= 0; k--) {
      for (int i = 0; i < values.length; i++) {
        double next = real[i] * cosines[i] + imaginary[i] * sines[i] + coefficients[k];
        imaginary[i] = imaginary[i] * cosines[i] - real[i] * sines[i];
        real[i] = next;
      }
    }
    return new Response(real, imaginary);
  }

  /**
   * Returns the response of a running sum, 1 / (1 - q) = 1/2 - (i/2) cot(frequency / 2), which
   * stays exact at the lowest.
   */
  Response ofSum() {
    return new Response(
        Vectors.filled(values.length, 0.5),
        Arrays.stream(values).map(at -> -0.5 / Math.tan(at / 2)).toArray());
  }
}
