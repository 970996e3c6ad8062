package hammerspark.estimators.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.Channels;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Given rivals of a lag with a gain of one. */
class DisagreementTest {
  private static final Finding OTHER = Code.COLLINEAR.saying("other");

  private final double[] u = Plants.steps(new Random(1), 600);
  private final Space space = Spaces.of(u, Plants.lag(u, 0.8, 1));
  private final OutputModel model = Spaces.lags(space, 1, 0.8);

  private OutputModel scaled(double gain) {
    return model.withInput(0, model.input(0).with(model.input(0).rational().times(gain)));
  }

  private static List<Channel> channels(OutputModel model, Space space) {
    return Channels.of(Fit.of(model, new Extent(30, 1, true)), space.summary(), space.sample());
  }

  private Disagreement of(double deviation, OutputModel other, double odds) {
    Rival own =
        new Rival(
            new Ensemble.Group(
                model, List.of(new Ensemble.Step(scaled(1 + deviation / 100), 0.01)), 1),
            Rival.NOISE);
    return Disagreement.of(
        new Posterior(List.of(own))
            .against(List.of(new Rival(new Ensemble.Group(other, List.of(), odds), OTHER))),
        channels(model, space),
        space.sample());
  }

  @Test
  void theErrorsAreThoseOfTheMixtureAndTheChancesThoseOfItsNormalParts() {
    Disagreement found = of(0.2, scaled(1.5), 0.25);
    double error = Math.sqrt(0.8 * 0.2 * 0.2 + 0.2 * 0.5 * 0.5);
    assertThat(new double[] {found.likeRecord(), found.inSteps()})
        .containsOnly(new double[] {error}, within(1e-9));
    // Below 0.8 is one deviation, above 1.25 is 1.25, and below 0.5 is 2.5.
    assertThat(found.quarterOff()).isCloseTo(0.8 * (0.15866 + 0.10565) + 0.2, within(1e-4));
    assertThat(found.twiceOff()).isCloseTo(0.8 * 0.00621, within(1e-4));
  }

  @Test
  void aWildRivalIsWhollyWrongAndNoMoreAndIsBlamed() {
    Disagreement found = of(0.01, scaled(-1e6), 0.01);
    assertThat(found.likeRecord()).isCloseTo(0.1, within(0.001));
    assertThat(found.twiceOff()).isCloseTo(0.01, within(0.001));
    assertThat(found.doubt()).isEqualTo(OTHER);
    assertThat(of(0.01, scaled(-1e6), 0.001).doubt()).as("a hopeless rival").isEqualTo(Rival.NOISE);
  }

  @Test
  void anIntegratorIsSetAgainstALagOverTheSameRows() {
    OutputModel summing =
        model.withInput(0, scaled(0.5).input(0).replacing(1, new Delay(1), new Integrator()));
    assertThat(of(0.01, summing, 1).twiceOff()).isCloseTo(0.5, within(1e-6));
  }

  @Test
  void levelsThatComeAgainAndAgainAreTestedAsTheyAreAndOthersInBetween() {
    Function<double[], double[]> levels =
        input -> {
          Space own = Spaces.of(input, input);
          return Vectors.distinct(
              Probe.levels(own.sample(), 0, channels(Spaces.lags(own, 1, 0.8), own).get(0)));
        };
    assertThat(levels.apply(Plants.each(u, Math::rint)))
        .hasSizeBetween(3, 4)
        .containsOnly(new double[] {-1, 0, 1}, within(1e-12));
    assertThat(levels.apply(Plants.signal(600, t -> t < 100 ? 2 : 5))).containsExactly(2, 5);
    assertThat(levels.apply(Plants.signal(600, t -> Math.floor(t / 200.0)))).hasSize(13);
  }

  @Test
  void aSquareWaveIsACycleWithItsPeriodAndRandomStepsAreNone() {
    assertThat(
            2
                * Math.PI
                / Cycle.of(0, Plants.signal(800, t -> t % 73 < 30 ? 1 : 0))
                    .orElseThrow()
                    .frequency())
        .isCloseTo(73, within(0.2));
    assertThat(IntStream.range(0, 50))
        .noneMatch(seed -> Cycle.of(0, Plants.steps(new Random(7919L * seed), 200)).isPresent());
  }
}
