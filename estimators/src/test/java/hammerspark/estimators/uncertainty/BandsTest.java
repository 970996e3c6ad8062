package hammerspark.estimators.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BandsTest {
  private final double[] u = Plants.steps(new Random(1), 400);
  private final Space space = Spaces.of(u, Plants.lag(u, 0.8, 1));
  private final OutputModel centre = Spaces.lags(space, 1, 0.8);
  private final double size = Probe.of(space.sample()).deviation(centre);

  private OutputModel scaled(double gain) {
    Rational filter = centre.input(0).rational();
    return centre.withInput(
        0, centre.input(0).with(new Rational(Vectors.scaled(gain, filter.b()), filter.a())));
  }

  /**
   * Returns the deviation of a gain of one, given that of the bands, the error of free runs, and
   * the gains of refits.
   */
  private double deviation(double own, double error, double... refits) {
    return Bands.withRefits(
            Ensemble.of(centre, List.of(new Ensemble.Step(scaled(1 + own), 1))),
            Arrays.stream(refits).mapToObj(this::scaled).toList(),
            space.sample(),
            error * size)
        .ensemble()
        .deviations(model -> new double[] {model.input(0).steady(1)})[0];
  }

  @Test
  void theMeasuredSpreadIsThatOfTheEnsembleHoweverItWasCut() {
    for (double own : new double[] {1e-3, 0.02, 3}) {
      for (List<Double> refits :
          List.of(List.<Double>of(), List.of(1.02, 1.01, 0.97), List.of(9.0, 1.0))) {
        Bands.Measured bands =
            Bands.withRefits(
                Ensemble.of(
                    centre,
                    List.of(
                        new Ensemble.Step(scaled(1 + own), 1),
                        new Ensemble.Step(scaled(1.01), 0.5))),
                refits.stream().map(this::scaled).toList(),
                space.sample(),
                0.1 * size);
        double gain =
            bands.ensemble().deviations(model -> new double[] {model.input(0).steady(1)})[0];
        assertThat(bands.spread().orElseThrow()).isCloseTo(gain * size, within(1e-9));
      }
    }
  }

  @Test
  void theVarianceIsTheMeanOfTheBandsAndTheJackknife() {
    double jackknife = 2.0 / 3 * (0.02 * 0.02 + 0.01 * 0.01 + 0.03 * 0.03);
    assertThat(deviation(0.02, 0.1, 1.02, 1.01, 0.97))
        .isCloseTo(Math.sqrt((0.02 * 0.02 + jackknife) / 2), within(1e-9));
  }

  @Test
  void neitherAWildDirectionNorAWildRefitTakesOver() {
    assertThat(deviation(50, 0.1)).isCloseTo(0.1, within(1e-9));
    assertThat(deviation(0.02, 0.1, 1, 1, 40)).isBetween(0.05, 0.1);
  }

  /** Of 40 intervals that each hold in 95 %, fewer than 34 do so once in 300 draws. */
  @ParameterizedTest
  @EnumSource(names = {"HAMMERSTEIN", "WIENER"})
  @Tag("slow")
  void theGainsOfTwoInputsLieInTheirBandsWhichAreNotIdle(Blocks blocks) {
    DoubleUnaryOperator sensor = x -> blocks == Blocks.WIENER ? x + 0.2 * x * x : x;
    double[] errors =
        IntStream.range(0, 20)
            .mapToObj(seed -> new Random(7919L * seed + 1))
            .flatMapToDouble(
                random -> {
                  double[][] inputs = {Plants.steps(random, 400), Plants.steps(random, 400)};
                  double[] gains = {1, -0.5};
                  double[] y =
                      Plants.each(
                          Vectors.plus(
                              Plants.lag(inputs[0], 0.8, 1),
                              gains[1],
                              Plants.lag(inputs[1], 0.5, 2)),
                          sensor);
                  List<Channel> found =
                      Identification.automatic()
                          .withBlocks(blocks)
                          .fit(Experiment.ofInputs(inputs, Plants.noisy(y, 0.05, 0, random)))
                          .review()
                          .channels();
                  return IntStream.range(0, 2)
                      .mapToDouble(
                          input -> {
                            Channel own = found.get(input);
                            double other = gains[1 - input] * found.get(1 - input).median();
                            double change =
                                sensor.applyAsDouble(other + gains[input] * own.to())
                                    - sensor.applyAsDouble(other + gains[input] * own.from());
                            return Math.abs(own.gain() - change / (own.to() - own.from()))
                                / own.gainDeviation();
                          });
                })
            .sorted()
            .toArray();
    assertThat(errors[33]).isBetween(0.4, 1.96);
  }
}
