package hammerspark.estimators.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Each part of the expected error, on a given model. */
class ExpectedErrorTest {
  private final Random random = new Random(4);
  private final double[] u = Plants.steps(random, 1000);
  private final double[] clean = Plants.lag(u, 0.8, 1);

  private ExpectedError of(double[] y, double pole, Optional<Double> overruledPole) {
    return of(y, pole, overruledPole, false);
  }

  private ExpectedError of(double[] y, double pole, Optional<Double> overruledPole, boolean grown) {
    Space space = Spaces.of(u, y);
    OutputModel model = Spaces.lags(space, 1, pole);
    model = grown ? model.withNoise(Noise.WHITE.withVariance(1e-4)) : model;
    Fit fit = Fit.of(model, new Extent(30, 1, true)).withEnsemble(Ensemble.of(model, List.of()));
    return ExpectedError.of(
        fit,
        space.sample(),
        false,
        overruledPole.map(other -> Spaces.lags(space, 1, other)),
        OptionalDouble.empty(),
        grown);
  }

  private double share(double[] other) {
    return Vectors.deviation(Vectors.plus(other, -1, clean)) / Vectors.deviation(clean);
  }

  @Test
  void theTrueModelLosesNothingToNoise() {
    assertThat(of(Plants.noisy(clean, 0.1, 0, random), 0.8, Optional.empty()).fit())
        .isGreaterThan(99);
  }

  @Test
  void behindABlockThatTheSearchAddedSlowErrorsAreInDoubt() {
    double[] slow = Plants.noisy(clean, 0.01, 0.95, random);
    assertThat(of(slow, 0.8, Optional.empty(), true).chance())
        .isCloseTo(1.5 * share(slow), withinPercentage(15));
    assertThat(of(slow, 0.8, Optional.empty(), false).chance()).isZero();
    assertThat(of(Plants.noisy(clean, 0.01, 0, random), 0.8, Optional.empty(), true).fit())
        .isGreaterThan(99);
  }

  @Test
  void misfitCountsForMoreThanItShowsInTheRecord() {
    double[] uneven = Plants.uneven(u, 0.7, 0.87);
    assertThat(
            of(Plants.noisy(uneven, 0.02, 0, random), 0.8, Optional.empty()).misfit()
                / share(uneven))
        .isBetween(1.2, 1.8);
  }

  @Test
  void aSoundModelThatWasOverruledAddsToTheDoubtButNoMoreThanTheFitLeaves() {
    double[] y = Plants.noisy(clean, 0.05, 0, random);
    assertThat(of(y, 0.8, Optional.of(0.81)).chance())
        .isCloseTo(share(Plants.lag(u, 0.81, 1)) / Math.sqrt(2), withinPercentage(15));
    assertThat(of(y, 0.8, Optional.of(0.1)).chance())
        .isCloseTo(share(y) / Math.sqrt(2), withinPercentage(15));
  }

  @Test
  void aModelThatFollowsASensorsStepsExactlyIsNotTakenToHaveLearntThem() {
    double[] levels = Plants.each(u, Math::signum);
    Space space = Spaces.of(levels, Plants.lag(levels, 0, 1));
    Function<Double, Double> rounding =
        pole ->
            ExpectedError.of(
                    Fit.of(Spaces.lags(space, 1, pole), new Extent(30, 1, true)),
                    space.sample(),
                    false,
                    Optional.empty(),
                    OptionalDouble.empty(),
                    false)
                .rounding();
    assertThat(rounding.apply(1e-9)).isZero();
    assertThat(rounding.apply(0.1)).isGreaterThan(0.3);
  }
}
