package hammerspark.estimators.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Each part of the error that no rival shows, on a given model. */
class UnseenErrorTest {
  private final Random random = new Random(4);
  private final double[] u = Plants.steps(random, 1000);
  private final double[] clean = Plants.lag(u, 0.8, 1);

  private double of(double[] y, boolean addedPlay) {
    Space space = Spaces.of(u, y);
    OutputModel lag = Spaces.lags(space, 1, 0.8).withNoise(Noise.WHITE.withVariance(1e-4));
    OutputModel model =
        addedPlay
            ? lag.withInput(
                0, lag.input(0).replacing(0, new Backlash(0), lag.input(0).curve().orElseThrow()))
            : lag;
    Review compared =
        new Review(
            List.of(),
            List.of(),
            List.of(new Review.Compared("hammerstein", 4, 1, 1)),
            List.of(),
            List.of(),
            List.of());
    return UnseenError.of(
            Fit.of(model, new Extent(30, 1, true))
                .withEnsemble(Ensemble.of(model, List.of()))
                .withReview(compared),
            space.sample(),
            false,
            false)
        .size();
  }

  private double share(double[] other) {
    return Vectors.deviation(Vectors.plus(other, -1, clean)) / Vectors.deviation(clean);
  }

  @Test
  void slowNoiseIsInDoubtOnlyBehindABlockThatTheSearchAdded() {
    double[] slow = Plants.noisy(clean, 0.01, 0.95, random);
    assertThat(of(slow, false)).isLessThan(0.1 * share(slow));
    assertThat(of(slow, true)).isCloseTo(1.5 * share(slow), withinPercentage(15));
    assertThat(of(Plants.noisy(clean, 0.01, 0, random), true)).isLessThan(0.01);
  }

  @Test
  void misfitCountsForMoreThanItShowsInTheRecord() {
    double[] uneven = Plants.uneven(u, 0.7, 0.87);
    assertThat(of(Plants.noisy(uneven, 0.01, 0, random), false) / share(uneven))
        .isBetween(1.2, 1.8);
  }

  @Test
  void withoutBandsAllThatAModelLeavesCounts() {
    double[] y = Plants.noisy(clean, 0.1, 0, random);
    Space space = Spaces.of(u, y);
    assertThat(
            UnseenError.of(
                    Fit.of(Spaces.lags(space, 1, 0.8), new Extent(30, 1, true)),
                    space.sample(),
                    false,
                    false)
                .size())
        .isCloseTo(share(y), withinPercentage(3));
  }

  @Test
  void theBandOfAGainAllowsForMisfit() {
    double[] uneven = Plants.uneven(u, 0.7, 0.87);
    Fit fit =
        Identification.automatic().fit(Experiment.of(u, Plants.noisy(uneven, 0.01, 0, random)));
    Channel channel = fit.review().channels().get(0);
    assertThat(channel.gainDeviation() / channel.gain()).isGreaterThan(0.8 * share(uneven));
  }

  @Test
  void aCurveThatCopiesACoarseSensorIsNotGood() {
    double[] levels = new Random(4).doubles(10, -1, 1).toArray();
    double[] held = Plants.signal(1500, t -> levels[t / 150]);
    Fit fit =
        Identification.automatic()
            .fit(Experiment.of(held, Plants.each(held, value -> Math.rint(1.4 * value))));
    assertThat(fit.verdict()).isNotEqualTo(Optional.of(Verdict.GOOD));
    assertThat(fit.warnings()).anyMatch(message -> message.contains("learnt the sensor's steps"));
  }
}
