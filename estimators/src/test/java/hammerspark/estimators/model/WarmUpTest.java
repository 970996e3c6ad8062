package hammerspark.estimators.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WarmUpTest {
  private static final Basis LINE = Legendre.withTerms(2).over(-1, 1);

  private static OutputModel model(Block... linear) {
    return OutputModel.of(
        List.of(
            Chain.of(new Curve(LINE, LINE.line()), new Delay(1), new Delay(0))
                .replacing(2, linear)),
        0,
        Start.STEADY);
  }

  /**
   * Returns the RMSE against the clean output after a warm-up, in a record that is cut from a
   * longer one.
   */
  private static double error(
      OutputModel model, double[] u, double noise, int warmUp, Random random) {
    int from = u.length - 1000;
    double[] clean = model.simulate(u);
    Experiment record =
        Experiment.of(u, Plants.noisy(clean, noise, 0, random)).slice(from, u.length);
    double[] errors =
        Vectors.plus(
            FreeRun.of(model, record, warmUp), -1, Arrays.copyOfRange(clean, from, u.length));
    return Vectors.norm(Arrays.copyOfRange(errors, 50, 1000)) / Math.sqrt(950);
  }

  @Test
  void slowModesThatTheInputHardlyMovesDoNotTakeUpTheNoise() {
    double[] poles =
        Filters.product(
            List.of(new double[] {1, -0.7}, new double[] {1, -0.998}, new double[] {1, -0.996}));
    double[] zeros = Filters.multiply(new double[] {0.3, -0.3 * 0.9979}, 1, -0.9961);
    OutputModel model = model(new Rational(zeros, poles));
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      assertThat(error(model, Plants.steps(random, 4000), 0.3, 50, random))
          .as("seed %d", seed)
          .isLessThan(0.05);
    }
  }

  @Test
  void aSlowModeBehindAFastInputStartsFromThatInputsMeanAndNotFromItsFirstValue() {
    OutputModel model = model(new Rational(new double[] {0.01}, new double[] {1, -0.998}));
    IntFunction<double[]> input = seed -> new Random(seed).doubles(5000, -1, 1).toArray();
    double warm =
        Samples.median(seed -> error(model, input.apply(seed), 3, 20, new Random(seed)), 21);
    assertThat(warm)
        .isLessThan(
            0.3
                * Samples.median(
                    seed -> error(model, input.apply(seed), 3, 0, new Random(seed)), 21));
  }

  @Test
  void cleanRowsGiveTheStateOfAResonanceAndTheLevelOfAnIntegrator() {
    for (OutputModel model :
        List.of(
            model(new Rational(new double[] {0.04}, new double[] {1, -1.95, 0.99})),
            model(new Integrator(), new Rational(new double[] {0.02}, new double[] {1, -0.9})))) {
      double[] u = Plants.steps(new Random(1), 2000);
      assertThat(error(model, u, 0, 50, new Random(1)))
          .isLessThan(1e-3 * error(model, u, 0, 0, new Random(1)));
    }
  }

  @Test
  void anOffsetThatHasMovedIsNotTakenForAState() {
    OutputModel model = model(new Rational(new double[] {0.01}, new double[] {1, -1.985, 0.995}));
    double[] u = Plants.steps(new Random(3), 600);
    double[] clean = model.simulate(u);
    double[] run =
        FreeRun.of(
            model,
            Experiment.of(u, Plants.noisy(Vectors.shifted(clean, 1), 0.01, 0, new Random(4))),
            60);
    assertThat(run).containsExactly(clean, within(0.05));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.99, 0.99999})
  void theLevelIsTheMeanThatTheNoiseIsExpectedToKeep(double pole) {
    OutputModel model =
        model(new Taps(new double[] {1}))
            .withNoise(new Noise(new double[] {1}, new double[] {1, -pole}, 1));
    double[] u = Plants.steps(new Random(2), 250);
    double[] clean = model.simulate(u);
    double[] y = Plants.signal(250, t -> t < 50 ? clean[t] + 2 : 1e6);
    double expected =
        IntStream.rangeClosed(1, 200)
            .mapToDouble(ahead -> 2 * Math.pow(pole, ahead))
            .average()
            .orElseThrow();
    assertThat(FreeRun.of(model, Experiment.of(u, y), 50)[249] - clean[249])
        .isCloseTo(expected, within(1e-9));
  }
}
