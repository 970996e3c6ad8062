package hammerspark.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** A model says the same of the plant, however the record is written down. */
class InvarianceTest {
  private static Experiment record(int seed, int inputs) {
    Random random = new Random(seed);
    double[][] u =
        Stream.generate(() -> Plants.steps(random, 600)).limit(inputs).toArray(double[][]::new);
    double[] y = new double[600];
    for (int input = 0; input < inputs; input++) {
      Vectors.addTo(
          y,
          1,
          Plants.lag(
              input == 0 ? Plants.valve(u[0]) : u[input],
              random.nextDouble(0.5, 0.9),
              1 + random.nextInt(4)));
    }
    return Experiment.ofInputs(u, Plants.noisy(y, 0.02, random.nextBoolean() ? 0 : 0.7, random));
  }

  private static double[] run(Experiment record) {
    return Identification.automatic().fit(record).blocks().simulate(record.heldInputs());
  }

  /**
   * A refinement ends within a small part of the noise, which is 0.02, and rounding decides where.
   */
  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void unitsAndOffsetsDoNotMatter(
      @ForAll @IntRange(max = 10_000) int seed,
      @ForAll @IntRange(min = -9, max = 9) int inputPower,
      @ForAll @IntRange(min = -9, max = 9) int outputPower,
      @ForAll @IntRange(min = -1000, max = 1000) int inputOffset,
      @ForAll @IntRange(min = -1000, max = 1000) int outputOffset) {
    Experiment record = record(seed, 1);
    double inputUnit = Math.pow(-7, inputPower);
    double outputUnit = Math.pow(-7, outputPower);
    double[] other =
        run(
            Experiment.of(
                Plants.each(record.u(), u -> (u + inputOffset) * inputUnit),
                Plants.each(record.y(), y -> (y + outputOffset) * outputUnit)));
    assertThat(Plants.each(other, y -> y / outputUnit - outputOffset))
        .containsExactly(run(record), within(1e-3));
  }

  @Property(tries = 4, seed = "1", shrinking = ShrinkingMode.OFF)
  void theOrderOfTheInputsDoesNotMatter(
      @ForAll @IntRange(max = 10_000) int seed,
      @ForAll @IntRange(min = 0, max = 2) int first,
      @ForAll boolean backwards) {
    Experiment record = record(seed, 3);
    double[] other =
        run(
            record.withInputs(
                IntStream.range(0, 3)
                    .map(place -> Math.floorMod(first + (backwards ? -place : place), 3))
                    .toArray()));
    // Rounding may tip a tie between two shapes, or where a flat noise model ends. That moves the
    // output by less than the fit's own error.
    assertThat(Vectors.deviation(Vectors.plus(other, -1, run(record)))).isLessThan(0.004);
  }
}
