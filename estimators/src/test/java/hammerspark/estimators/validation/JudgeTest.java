package hammerspark.estimators.validation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Candidate;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JudgeTest {
  private final Random random = new Random(2);
  private final double[] u = Plants.steps(random, 2000);
  private final Space space = Spaces.of(u, Plants.noisy(Plants.lag(u, 0.8, 1), 0.1, 0, random));

  /** A finalist that is one model on the fitted rows, and another on any that it has not seen. */
  private record Fixed(
      String name, OutputModel model, OutputModel unseen, boolean ignoresColour, List<Sample> given)
      implements Candidate {
    @Override
    public Optional<OutputModel> refitted(Sample rows) {
      given.add(rows);
      return Optional.of(unseen);
    }

    /** The list grows while a judge keeps the finalist in a map. */
    @Override
    public int hashCode() {
      return name.hashCode();
    }

    @Override
    public boolean equals(Object other) {
      return this == other;
    }
  }

  /** Returns a finalist whose RMSE on unseen rows is some times the noise. */
  private Fixed off(double times, boolean ignoresColour) {
    OutputModel right = Spaces.lags(space, 1, 0.8);
    return new Fixed(
        "off " + times,
        right,
        right.withOffset(0.1 * Math.sqrt(times * times - 1)),
        ignoresColour,
        new ArrayList<>());
  }

  private Judge judge(boolean closedLoop) {
    return new Judge(space, closedLoop, new SearchTrace(false));
  }

  @Test
  void eachRowIsHeldOutOnceAndScoredByTheFitThatDidNotSeeIt() {
    Fixed finalist = off(2, false);
    SimulationError error = judge(false).heldOut(finalist).orElseThrow();
    assertThat(error.rmse()).isCloseTo(0.2, withinPercentage(5));
    assertThat(error.rows()).isBetween(1850L, 1999L);
    assertThat(IntStream.range(0, 2000))
        .allMatch(
            t ->
                finalist.given().stream()
                        .filter(rows -> Double.isNaN(rows.experiments().get(0).y(t)))
                        .count()
                    == 1);
  }

  /**
   * Returns the best of some candidates, whose evidence falls in their order, whichever way round
   * they are given.
   */
  private static Fixed best(Judge judge, Fixed... candidates) {
    Map<Fixed, Double> forwards = new LinkedHashMap<>();
    Map<Fixed, Double> backwards = new LinkedHashMap<>();
    for (int place = 0; place < candidates.length; place++) {
      forwards.put(candidates[place], (double) place);
      backwards.put(candidates[candidates.length - 1 - place], -1.0 - place);
    }
    assertThat(judge.best(backwards)).isSameAs(judge.best(forwards));
    return judge.best(forwards);
  }

  @Test
  void theEvidenceDecidesUnlessAnotherCandidateClearlyRunsBetter() {
    Fixed right = off(1, false);
    assertThat(best(judge(false), off(1.5, false), off(1.2, false), right)).isSameAs(right);
    assertThat(best(judge(false), right, off(1, false))).isSameAs(right);
  }

  @Test
  void aLoserKeepsTheOddsOfFiveIndependentRowsButAllItsOddsAgainstAFitThatALoopFlatters() {
    assertThat(judge(false).odds(off(2, false), off(1, true)))
        .isCloseTo(1 / 32.0, withinPercentage(25));
    assertThat(judge(false).odds(off(1, false), off(2, true))).isOne();
    assertThat(judge(true).odds(off(2, false), off(1, true))).isOne();
  }

  @ParameterizedTest
  @CsvSource({"1.06,false,false", "1.2,false,true", "1.2,true,false", "1.6,true,true"})
  void aChallengerNeedsAMarginAndInALoopAWideOne(double times, boolean closedLoop, boolean wins) {
    assertThat(judge(closedLoop).beats(off(1, true), off(times, false))).isEqualTo(wins);
  }

  /** Most readings lie above the truth, so a higher model is nearer, though some rule it out. */
  @ParameterizedTest
  @CsvSource({"0,true", "1,false"})
  void aRivalGainsNothingWithinTheStepOfACoarseSensor(double step, boolean wins) {
    double[] rounding = Plants.signal(u.length, t -> t % 10 == 0 ? -0.4 : 0.4);
    Space coarse = Spaces.of(u, Vectors.plus(Plants.lag(u, 0.8, 1), 1, rounding));
    Fixed rival = off(3.3, false);
    Judge judge = new Judge(coarse.withSensorStep(step), false, new SearchTrace(false));
    assertThat(judge.beats(rival, off(1, false))).isEqualTo(wins);
  }

  @Test
  void oneStepSparesNoRows() {
    double[] step = Plants.signal(500, t -> t < 30 ? 0 : 1);
    Space one = Spaces.of(step, Plants.noisy(Plants.lag(step, 0.8, 1), 0.01, 0, random));
    Fixed finalist = off(1, false);
    assertThat(new Judge(one, false, new SearchTrace(false)).heldOut(finalist)).isEmpty();
    assertThat(finalist.given()).isEmpty();
  }

  @Test
  void stretchesOfAPoolSpanItsExperimentsEachWithItsOwnLevel() {
    List<Experiment> members =
        IntStream.range(0, 4)
            .mapToObj(
                i -> {
                  double[] own = Plants.steps(random, 300 + 100 * i);
                  return Experiment.of(
                      own,
                      Plants.noisy(
                          Vectors.shifted(Plants.lag(own, 0.8, 1), 50 * i), 0.1, 0, random));
                })
            .toList();
    Space pool = Space.of(Records.pooled(members), Spaces.FREE, List.of(), Set.of());
    assertThat(
            new Judge(pool, false, new SearchTrace(false))
                .heldOut(off(1, false))
                .orElseThrow()
                .rmse())
        .isCloseTo(0.1, withinPercentage(8));
  }

  @Test
  void aGainWithinTheSpreadOfTheStretchesIsNoWin() {
    double[] leader = {1, 1, 1, 1, 1};
    assertThat(new Contest(leader, new double[] {0.2, 1.5, 0.3, 1.6, 0.9}).won(0)).isFalse();
    assertThat(new Contest(leader, new double[] {0.9, 0.91, 0.89, 0.9, 0.9}).won(0)).isTrue();
    assertThat(new Contest(new double[] {1}, new double[] {0.1}).won(0)).isFalse();
  }

  @Test
  void playIsFollowedIntoAStretchThatBeginsBetweenTwoMoves() {
    double[] bumps = Plants.signal(1000, t -> t < 50 ? 0 : (t + 50) / 200 % 2 == 0 ? 1 : -1);
    OutputModel lag = Spaces.lags(Spaces.of(bumps, bumps), 1, 0.8);
    OutputModel worn =
        lag.withInput(
            0, lag.input(0).replacing(0, new Backlash(1), lag.input(0).curve().orElseThrow()));
    Space own = Spaces.of(bumps, Plants.noisy(worn.simulate(bumps), 0.01, 0, random));
    assertThat(
            new Judge(own, false, new SearchTrace(false))
                .heldOut(new Fixed("worn", worn, worn, false, new ArrayList<>()))
                .orElseThrow()
                .rmse())
        .isLessThan(0.012);
  }

  @ParameterizedTest
  @CsvSource({"1.2,60,true", "1.2,250,false", "1.6,250,true"})
  void theMoreACandidateHasChosenTheMoreItMustGainOnTheSimplest(
      double times, double price, boolean wins) {
    Fixed rich = off(1, false);
    Fixed simple = off(times, false);
    assertThat(judge(false).simplest(Map.of(rich, price, simple, 50.0)))
        .isSameAs(wins ? rich : simple);
  }

  @Test
  void aChallengerThatIsBehindEvenOnItsFittedRowsIsNotFittedAgain() {
    OutputModel wrong = Spaces.lags(space, 1, 0.5);
    Fixed behind = new Fixed("behind", wrong, wrong, false, new ArrayList<>());
    Judge judge = judge(false);
    assertThat(judge.beats(behind, off(1.2, false))).isFalse();
    assertThat(behind.given()).isEmpty();
    assertThat(judge.tried(behind)).isFalse();
  }
}
