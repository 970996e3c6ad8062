package hammerspark.estimators.posterior;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Spectrum;
import hammerspark.estimators.numerics.Vectors;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * An input that repeats.
 *
 * @param frequency in radians per row
 */
record Cycle(int input, double frequency) {
  /**
   * An input is a cycle if one sine holds this share of its variance. That of a square wave holds
   * 0.8.
   */
  private static final double PERIODIC = 0.5;

  /** A cycle comes so many times in the record. */
  private static final int REPEATS = 3;

  /** Returns the cycle of a signal, if it is one. */
  static Optional<Cycle> of(int input, double[] u) {
    Cycle cycle = new Cycle(input, Spectrum.of(u).from(REPEATS).strongest());
    double[] parts = cycle.parts(u);
    // A sine with the amplitude 2 |parts| / rows has half its square for a variance.
    return Optional.of(cycle)
        .filter(
            unused ->
                2 * Vectors.dot(parts, parts)
                    > PERIODIC * Math.pow(u.length * Vectors.deviation(u), 2));
  }

  private double[] parts(double[] u) {
    double[] centred = Vectors.aboutMean(u);
    return new double[] {
      Vectors.dot(centred, wave(u.length, 1, 0)),
      Vectors.dot(centred, wave(u.length, 1, Math.PI / 2))
    };
  }

  /**
   * Returns signals that span anything else of this period, in step with an experiment's input: a
   * sine whose size and phase may drift, and its second harmonic.
   */
  Stream<double[]> signals(Experiment experiment) {
    int rows = experiment.rows();
    double[] parts = parts(experiment.input(input));
    double phase = Math.atan2(parts[1], parts[0]);
    return Stream.of(0.0, Math.PI / 2)
        .flatMap(
            quarter ->
                Stream.of(
                    wave(rows, 1, phase + quarter),
                    Vectors.product(wave(rows, 1, phase + quarter), Vectors.grid(-1, 1, rows)),
                    wave(rows, 2, 2 * phase + quarter)));
  }

  private double[] wave(int rows, int times, double phase) {
    return IntStream.range(0, rows)
        .mapToDouble(row -> Math.cos(times * frequency * row - phase))
        .toArray();
  }

  Finding doubt() {
    return Code.POOR_EXCITATION.formatted(
        "an input repeats every %.0f rows, and the record cannot tell its effect from anything else"
            + " with that period; move it at irregular times",
        2 * Math.PI / frequency);
  }
}
