package hammerspark.estimators.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MisfitTest {
  private static List<Misfit> tested(UnaryOperator<double[]> plant, double noisePole) {
    return IntStream.range(0, 20)
        .mapToObj(seed -> new Random(7919L * seed))
        .map(
            random -> {
              double[] u = Plants.steps(random, 800);
              Space space = Spaces.of(u, Plants.noisy(plant.apply(u), 0.01, noisePole, random));
              Noise noise =
                  noisePole == 0
                      ? Noise.WHITE
                      : new Noise(new double[] {1}, new double[] {1, -noisePole}, 1e-4);
              OutputModel model =
                  Spaces.refined(space, Spaces.lags(space, 1, 0.8).withNoise(noise)).model();
              return Misfit.of(space.sample(), model, space.residual(model), false);
            })
        .toList();
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.99})
  void noiseIsSeldomTakenForMisfit(double pole) {
    assertThat(tested(u -> Plants.lag(u, 0.8, 1), pole))
        .filteredOn(Misfit::found)
        .hasSizeLessThan(4);
  }

  @Test
  void mostOfEachKindOfMisfitIsExplained() {
    List<UnaryOperator<double[]>> plants =
        List.of(
            u -> Plants.uneven(u, 0.6, 0.9),
            u -> Plants.lag(Plants.slowed(u, 0.15), 0.8, 1),
            u -> Plants.each(Plants.lag(u, 0.8, 1), x -> Math.tanh(2 * x)),
            u -> Vectors.product(Plants.lag(u, 0.8, 1), Vectors.grid(0.7, 1.3, u.length)));
    assertThat(plants)
        .allSatisfy(
            plant ->
                assertThat(tested(plant, 0))
                    .filteredOn(misfit -> misfit.share() > 0.5)
                    .hasSizeGreaterThan(16));
  }

  /** The oracle solves each stretch's regression afresh, and scores it row by row. */
  @Test
  void theHeldOutRegressionAgreesWithAPlainOne() {
    Random random = new Random(2);
    double[][] features = {
      Vectors.centred(Samples.normal(random, 80)), Vectors.centred(Samples.normal(random, 80))
    };
    double[] target =
        Vectors.centred(Plants.noisy(Vectors.plus(features[0], 2, features[1]), 1, 0, random));
    double energy =
        (Vectors.dot(features[0], features[0]) + Vectors.dot(features[1], features[1])) / 2;
    double least = Double.POSITIVE_INFINITY;
    for (double ridge : new double[] {1e-3, 0.03, 1}) {
      double squares = 0;
      for (int row = 0; row < 80; row++) {
        int stretch = row / 10;
        double[] first = Plants.signal(80, t -> t / 10 == stretch ? 0 : features[0][t]);
        double[] second = Plants.signal(80, t -> t / 10 == stretch ? 0 : features[1][t]);
        double a = Vectors.dot(first, first) + ridge * energy;
        double b = Vectors.dot(first, second);
        double d = Vectors.dot(second, second) + ridge * energy;
        double p = Vectors.dot(first, target);
        double q = Vectors.dot(second, target);
        squares +=
            Math.pow(
                target[row]
                    - ((d * p - b * q) * features[0][row] + (a * q - b * p) * features[1][row])
                        / (a * d - b * b),
                2);
      }
      least = Math.min(least, squares);
    }
    assertThat(new HeldOutRidge(List.of(features), features[0].length).explained(target))
        .isCloseTo(1 - least / Vectors.dot(target, target), within(1e-10));
  }

  /** The last feature nearly repeats the first. */
  private static List<double[]> features(Random random) {
    List<double[]> features = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      features.add(Vectors.centred(Samples.normal(random, 400)));
    }
    features.add(Vectors.plus(features.get(0), 0.1, Vectors.centred(Samples.normal(random, 400))));
    return features;
  }

  @Test
  void theScoreTestTakesWhiteNoiseForMisfitOnceInTwoHundred() {
    Random random = new Random(3);
    ScoreTest test = new ScoreTest(features(random));
    assertThat(
            IntStream.range(0, 10_000)
                .filter(run -> test.of(Samples.normal(random, 400)).found())
                .count())
        .isBetween(25L, 75L);
  }

  @Test
  void theScoreTestFindsTheShareThatAFeatureExplains() {
    Random random = new Random(4);
    List<double[]> features = features(random);
    ScoreTest test = new ScoreTest(features);
    double mean =
        IntStream.range(0, 200)
            .mapToDouble(run -> test.of(Plants.noisy(features.get(3), 2, 0, random)).share())
            .average()
            .orElseThrow();
    double signal = Math.pow(Vectors.deviation(features.get(3)), 2);
    assertThat(mean).isCloseTo(signal / (signal + 4), within(0.02));
  }

  /** Returns the median share in doubt for a plain lag under slow noise. */
  private static double overlooked(int hold) {
    return Vectors.median(
        IntStream.range(0, 21)
            .mapToObj(seed -> new Random(7919L * seed))
            .map(
                random -> {
                  int first = random.nextInt(hold / 4);
                  double[] u = Plants.signal(800, t -> ((t + first) / hold) % 2);
                  double[] y = Plants.lag(u, 0.95, 1);
                  Space space = Spaces.of(u, Plants.noisy(y, 0.005, 0.98, random));
                  Noise noise = new Noise(new double[] {1}, new double[] {1, -0.98}, 1e-4);
                  OutputModel model =
                      Spaces.refined(space, Spaces.lags(space, 1, 0.95).withNoise(noise)).model();
                  return Misfit.of(space.sample(), model, space.residual(model), false);
                })
            .filter(misfit -> !misfit.found())
            .mapToDouble(Misfit::share)
            .toArray());
  }

  @Test
  void whatFewMovesCannotShowStaysInDoubt() {
    assertThat(overlooked(230)).isGreaterThan(1e-3).isGreaterThan(4 * overlooked(20));
  }
}
