package hammerspark.estimators.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CriterionTest {
  private final Random random = new Random(3);
  private final double[] u = Plants.steps(random, 1000);
  private final double[] y = Plants.noisy(Plants.lag(u, 0.8, 2), 0.05, 0, random);
  private final Space space = Spaces.of(u, y);

  @Test
  void isTheFormulaOfTheManual() {
    OutputModel model = Spaces.lags(space, 2, 0.8);
    double[] errors = Vectors.plus(y, -1, Plants.lag(u, 0.8, 2));
    double lag = -1 / Math.log(0.8);
    // The unknowns are two coefficients, the pole and the offset.
    double expected =
        1000 * Math.log(Vectors.dot(errors, errors) / 1000 / Math.pow(Vectors.deviation(y), 2))
            + 2.4 * Math.log(Math.log(1000)) * 4
            + 10
            + 4 * Math.log(1 + Math.pow(lag / 50, 2))
            + 4 * Math.log(1 + Math.pow(2 / 50.0, 2));
    assertThat(space.independent().score(Spaces.evaluated(space, model, false)))
        .isCloseTo(expected, within(1e-6));
  }

  @Test
  void seldomPaysForAnIdlePoleAndAlwaysForATrueOne() {
    int idle = 0;
    for (int seed = 0; seed < 60; seed++) {
      Space one = Spaces.of(u, Plants.noisy(Plants.lag(u, 0.8, 2), 0.05, 0, new Random(seed)));
      idle += secondPolePays(one) ? 1 : 0;
      assertThat(
              secondPolePays(
                  Spaces.of(
                      u,
                      Plants.noisy(
                          Plants.lag(Plants.lag(u, 0.8, 2), 0.3, 0), 0.05, 0, new Random(seed)))))
          .isTrue();
    }
    assertThat(idle).isLessThanOrEqualTo(6);
  }

  private static boolean secondPolePays(Space space) {
    Criterion criterion = space.independent();
    return criterion.score(Spaces.refined(space, Spaces.lags(space, 2, 0.8, 0.1)))
        < criterion.score(Spaces.refined(space, Spaces.lags(space, 2, 0.8)));
  }

  @Test
  void chanceSeldomShortensTheDeadTime() {
    Criterion criterion = space.independent();
    OutputModel early = Spaces.lags(space, 1, 0.8);
    Solution longer =
        Spaces.evaluated(
            space,
            early.withInput(
                0,
                early.input(0).with(new Rational(new double[] {0, 0.2}, new double[] {1, -0.8}))),
            false);
    assertThat(
            criterion.score(longer)
                - criterion.score(Spaces.evaluated(space, Spaces.lags(space, 2, 0.8), false)))
        .isCloseTo(2 * 2.4 * Math.log(Math.log(1000)), within(0.01));
  }

  @Test
  void rowsCountOnlyUpToALimit() {
    assertThat(space.independent().worth(1e6).worth())
        .isEqualTo(space.independent().worth(1e5).worth())
        .isLessThan(1e4);
  }

  @Test
  void aDelayThatHidesTheWholeResponseDoesNotWin() {
    double[] burst = Plants.signal(1000, t -> t < 300 ? u[t] : 0);
    Space quiet = Spaces.of(burst, Plants.noisy(Plants.lag(burst, 0.8, 2), 0.001, 0, random));
    Solution honest = Spaces.evaluated(quiet, Spaces.lags(quiet, 2, 0.78), true);
    OutputModel late = Spaces.lags(quiet, 400, 0.8);
    Solution hiding =
        Spaces.evaluated(
            quiet,
            late.withInput(0, late.input(0).with(Poles.unitGain(new double[] {1, -0.8}).times(0))),
            true);
    assertThat(hiding.meanSquare()).isLessThan(honest.meanSquare() / 10);
    assertThat(quiet.independent().best(List.of(hiding, honest))).contains(honest);
  }

  @Test
  void nothingIsGainedBelowTheRoundingOfNumbers() {
    Criterion fine = space.independent();
    assertThat(fine.misfit(1e-25) - fine.misfit(1e-30)).isLessThan(0.5);
    assertThat(fine.misfit(1e-10) - fine.misfit(1e-11)).isGreaterThan(1000);
  }

  @Test
  void aFitWithNearlyAsManyUnknownsAsRowsIsNoCandidate() {
    Space few = Spaces.of(Samples.normal(random, 10), Samples.normal(random, 10));
    assertThat(
            few.independent()
                .score(Spaces.evaluated(few, Spaces.lags(few, 0, 0.5, 0.4, 0.3), false)))
        .isInfinite();
    assertThat(few.independent().score(Spaces.evaluated(few, Spaces.lags(few, 0, 0.5), false)))
        .isFinite();
  }

  @Test
  void aBlockThatSavesUnknownsIsNoFurtherPartOfARival() {
    Criterion criterion = space.independent();
    OutputModel line = Spaces.lags(space, 2, 0.8);
    Solution play =
        Spaces.evaluated(
            space,
            line.withInput(
                0,
                line.input(0).replacing(0, new Backlash(0), line.input(0).curve().orElseThrow())),
            false);
    for (Solution other :
        List.of(
            Spaces.evaluated(space, line, false),
            Spaces.evaluated(space, Spaces.lags(space, 2, 0.8, 0, 0), false))) {
      assertThat(criterion.score(play) - criterion.score(other) - criterion.behind(play, other))
          .isCloseTo(other.parameters() > play.parameters() ? 10 : 0, within(1e-9));
    }
  }
}
