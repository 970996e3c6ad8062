package hammerspark.estimators.search.starts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import hammerspark.estimators.search.Walk;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StartsTest {
  private final Random random = new Random(4);
  private final double[] u = Plants.steps(random, 1500);

  private static OutputModel nothing() {
    return OutputModel.of(List.of(Chain.IDLE), 0, Start.STEADY);
  }

  @ParameterizedTest
  @CsvSource({"5,300", "400,20", "20,700"})
  void theLagOfOneStepIsFoundWhateverTheRowsBeforeItAndTheDeadTime(int before, int delay) {
    double[] step = Plants.signal(2000, t -> t < before ? 10 : 30);
    Space space =
        Spaces.of(
            step,
            Plants.noisy(
                Plants.lag(Vectors.scaled(-2, step), Math.exp(-1 / 128.0), delay), 0.2, 0, random));
    Chain chain =
        LagStart.addedTo(nothing(), KopLadder.of(space, nothing(), 0)).orElseThrow().input(0);
    assertThat((chain.steady(30) - chain.steady(10)) / 20).isCloseTo(-2, withinPercentage(5));
    assertThat(chain.delay()).isCloseTo(delay, within(12));
  }

  @Test
  void someRungOfKopSeesALongDeadTimeAndTheRungsBeyondItFindItsEnd() {
    double[] white = Samples.normal(random, 3000);
    Space space = Spaces.of(white, Plants.noisy(Plants.lag(white, 0.5, 130), 0.05, 0, random));
    KopLadder ladder = KopLadder.of(space, nothing(), 0);
    Function<KopStart, Integer> delay = start -> start.addedTo(nothing(), 1, space).delay();
    assertThat(ladder.from(0).stream().map(delay)).anyMatch(rows -> Math.abs(rows - 130) <= 16);
    assertThat(ladder.beyond(120).stream().map(delay)).contains(130);
    assertThat(ladder.beyond(3)).isEmpty();
  }

  @Test
  void aFoldIsFoundWhereTheBestLinearModelSaysNothing() {
    Space space =
        Spaces.of(
            u,
            Plants.noisy(
                Plants.each(Plants.lag(Plants.lag(u, 0.85, 1), 0.5, 0), Math::abs),
                0.01,
                0,
                random));
    Solution linear = Spaces.refined(space, Spaces.lags(space, 1, 0.5));
    assertThat(FoldStart.of(space, linear.model()))
        .anySatisfy(
            start ->
                assertThat(Vectors.deviation(space.residual(start)))
                    .isLessThan(0.4 * Math.sqrt(linear.meanSquare())));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.03, 0.15, 0.6})
  void aRateLimitIsReachedFromItsStartsWhateverItsWidth(double width) {
    double[] held = Plants.signal(3000, t -> u[t / 4]);
    Space space =
        Spaces.of(
            held, Plants.noisy(Plants.lag(Plants.slowed(held, width), 0.8, 0), 0.005, 0, random));
    Solution plain = Spaces.refined(space, Spaces.lags(space, 0, 0.8));
    List<Attempt> starts =
        new RateLimitStart().near(space, plain).stream().map(plain::continuing).toList();
    Solution found =
        space
            .independent()
            .best(Spaces.walk(space).refineBest("start", starts, Walk.TRIES))
            .orElseThrow();
    assertThat(found.blocks().input(0).last(RateLimit.class).orElseThrow().width())
        .isCloseTo(width, withinPercentage(5));
  }

  @Test
  void noBlockIsOfferedTwice() {
    Space space = Spaces.of(u, Plants.noisy(Plants.lag(u, 0.9, 1), 0.01, 0, random));
    Solution plain = Spaces.refined(space, Spaces.lags(space, 1, 0.9, 0.2));
    for (Extension extension : Extensions.ALL) {
      OutputModel richer = extension.near(space, plain).get(0);
      assertThat(richer.structure()).isNotEqualTo("hammerstein");
      assertThat(extension.near(space, Spaces.evaluated(space, richer, false)))
          .as(extension.name())
          .isEmpty();
    }
  }

  /** The second and third plants have a slow part, of which the first rung sees little. */
  @ParameterizedTest
  @CsvSource({"0,0.05,true", "0.1,0.002,false", "1,0.2,false", "0,1,false"})
  void theLadderEndsAtARungThatLeavesLittleAndWhiteErrors(
      double slowGain, double noise, boolean ends) {
    for (int seed = 0; seed < 4; seed++) {
      Random own = new Random(seed);
      double[] levels = Plants.steps(own, 3000);
      double[] input = Plants.signal(3000, t -> (levels[t] + levels[t / 20]) / 2);
      double[] y = Vectors.plus(Plants.lag(input, 0.7, 1), slowGain, Plants.lag(input, 0.993, 1));
      Space space = Spaces.of(input, Plants.noisy(y, noise, 0, own));

      assertThat(KopLadder.of(space, nothing(), 0).from(0).size() == 1).isEqualTo(ends);
    }
  }

  @Test
  void aShortRecordGetsEveryRungHoweverWhiteItsErrorsLook() {
    double[] few = Plants.steps(random, 250);
    Space space = Spaces.of(few, Plants.noisy(Plants.lag(few, 0.7, 1), 0.05, 0, random));

    assertThat(KopLadder.of(space, nothing(), 0).from(0))
        .hasSizeGreaterThan(1)
        .noneMatch(KopStart::suffices);
  }
}
