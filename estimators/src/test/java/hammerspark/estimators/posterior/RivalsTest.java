package hammerspark.estimators.posterior;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Records that say less than they seem to, and plain ones that look like them. Each is tried on
 * several seeds.
 */
@Tag("slow")
class RivalsTest {
  private static final int ROWS = 700;
  private static final int SEEDS = 8;

  private static List<Fit> fits(Function<Random, Experiment> record) {
    return IntStream.range(0, SEEDS)
        .parallel()
        .mapToObj(
            seed ->
                Identification.automatic()
                    .withBlocks(Blocks.AUTO)
                    .fit(record.apply(new Random(7919L * seed + 3))))
        .toList();
  }

  /** Returns levels in [-1, 1], each held for 12 to 68 rows. */
  private static double[] moves(Random random) {
    double[] levels = Plants.steps(random, ROWS);
    return Plants.signal(ROWS, t -> levels[t / 4]);
  }

  private static double[] plant(double[] u) {
    return Plants.lag(u, 0.93, 4);
  }

  private static Experiment logged(double[] u, double[] y, Random random) {
    return Experiment.of(u, Plants.noisy(y, 0.025 * Vectors.deviation(y), 0, random));
  }

  private static boolean is(Fit fit, Verdict verdict) {
    return fit.verdict().orElseThrow() == verdict;
  }

  private static double gain(Fit fit) {
    return fit.review().channels().get(0).gain();
  }

  /** Asserts that each verdict keeps its promise about a gain of one, and that some are good. */
  private static void assertHonest(List<Fit> fits, int good) {
    assertThat(fits)
        .noneMatch(fit -> is(fit, Verdict.ROUGH) && !(gain(fit) > 0.5 && gain(fit) < 2));
    assertThat(fits)
        .filteredOn(fit -> is(fit, Verdict.GOOD))
        .hasSizeGreaterThanOrEqualTo(good)
        .allMatch(fit -> Math.abs(gain(fit) - 1) < 0.2);
  }

  private static void assertSay(List<Fit> fits, String words) {
    assertThat(fits)
        .filteredOn(fit -> !is(fit, Verdict.GOOD) && fit.warnings().get(0).contains(words))
        .hasSizeGreaterThanOrEqualTo(SEEDS - 2);
  }

  @Test
  void signalsThatOnlyWarmUpCycleOrWanderTogetherHaveNoRelation() {
    List<Function<Random, Experiment>> records =
        List.of(
            random ->
                logged(
                    Plants.noisy(Plants.signal(ROWS, t -> -Math.exp(-t / 250.0)), 0.004, 0, random),
                    Plants.signal(ROWS, t -> -Math.exp(-t / 300.0)),
                    random),
            random ->
                logged(
                    Plants.signal(ROWS, t -> Math.sin(t / 9.0)),
                    Plants.signal(ROWS, t -> Math.sin(t / 9.0 - 0.7)),
                    random),
            random ->
                logged(
                    Plants.noisy(new double[ROWS], 1, 1, random),
                    Plants.noisy(new double[ROWS], 1, 1, random),
                    random));
    for (Function<Random, Experiment> record : records) {
      List<Fit> fits = fits(record);
      assertThat(fits).allMatch(fit -> is(fit, Verdict.UNUSABLE));
      assertSay(fits, "the record cannot tell");
    }
  }

  @ParameterizedTest
  @CsvSource({"0,7", "1.5,0"})
  void oneStepIsGoodAndADriftIsNotTakenForItsResponse(double drift, int good) {
    double[] u = Plants.signal(ROWS, t -> t < 200 ? 0 : 1);
    assertHonest(
        fits(random -> logged(u, Vectors.plus(plant(u), drift, Vectors.grid(0, 1, ROWS)), random)),
        good);
  }

  @ParameterizedTest
  @CsvSource({"0,7", "0.4,0"})
  void aTimerIsGoodAndTheSunIsNotTakenForItsResponse(double sun, int good) {
    double[] u = Plants.signal(ROWS, t -> t % 80 < 35 ? 1 : 0);
    assertHonest(
        fits(
            random -> {
              double phase = random.nextDouble(2 * Math.PI);
              return logged(
                  u,
                  Vectors.plus(
                      plant(u),
                      sun,
                      Plants.signal(ROWS, t -> Math.sin(2 * Math.PI * t / 80 + phase))),
                  random);
            }),
        good);
  }

  @Test
  void aResponseIsNotGivenToAnInputThatOnlyFollowsItsCause() {
    List<Fit> fits =
        fits(
            random -> {
              double[] u = moves(random);
              return Experiment.ofInputs(
                  new double[][] {u, Plants.noisy(Plants.lag(u, 0.4, 1), 0.003, 0, random)},
                  logged(u, plant(u), random).y());
            });
    assertHonest(fits, 0);
    assertSay(fits, "move each on its own");
  }

  /** The valve stands at 1.5 or at -1.6, where it never does otherwise. */
  @ParameterizedTest
  @CsvSource({"1.5,-2", "-1.6,-3"})
  void aTripAtALevelOfItsOwnIsAnUpsetAndNoCliff(double level, double fall) {
    List<Fit> fits =
        fits(
            random -> {
              double[] drive = moves(random);
              double[] u = drive.clone();
              Arrays.fill(u, 300, 390, level);
              Arrays.fill(drive, 300, 390, fall);
              return logged(u, plant(drive), random);
            });
    assertThat(fits)
        .filteredOn(fit -> is(fit, Verdict.GOOD))
        .hasSizeGreaterThanOrEqualTo(SEEDS - 3)
        .allMatch(
            fit ->
                Plants.codes(fit).contains(Code.UPSET)
                    && Math.abs(gain(fit) - 1) < 0.05
                    && Math.abs(fit.review().channels().get(0).high()) <= 1);
  }

  /** Each level comes once, so a fine curve can take up slow noise and leave white errors. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.001})
  void bumpsBackAndForthDoNotTellPlayFromAFlatSpot(double slowNoise) {
    List<Fit> fits =
        fits(
            random -> {
              double[] sizes = random.doubles(10, 0.3, 1).toArray();
              double[] u =
                  Plants.signal(
                      ROWS, t -> t < 70 ? 0 : Math.pow(-1, Math.floor(t / 70.0)) * sizes[t / 70]);
              double[] y = Plants.lag(Plants.each(u, x -> x - 0.25 * Math.signum(x)), 0.8, 2);
              return logged(
                  u, slowNoise == 0 ? y : Plants.noisy(y, slowNoise, 0.99, random), random);
            });
    assertThat(fits)
        .filteredOn(fit -> is(fit, Verdict.GOOD))
        .allMatch(fit -> fit.blocks().input(0).hysteretic());
  }

  @Test
  void aCurveIsNotGoodAcrossAWideGapBetweenItsLevels() {
    double[] levels = {-1, 0.9, -0.8, 0.6, -0.62, 1, 0.3};
    double[] u = Plants.signal(ROWS, t -> levels[t / 100]);
    double[] y = plant(Plants.each(u, x -> Math.tanh(6 * x) + 0.4 * Math.sin(5 * x)));
    assertSay(fits(random -> logged(u, y, random)), "the record cannot tell");
  }

  @Test
  void aPositionGetsItsIntegratorAndTheGainOfItsSlope() {
    assertHonest(
        fits(
            random -> {
              double[] u = moves(random);
              return Experiment.of(u, Plants.noisy(Vectors.runningSums(plant(u)), 0.02, 0, random));
            }),
        SEEDS - 1);
  }

  @ParameterizedTest
  @ValueSource(ints = {8, 30})
  void anOutputThatAnswersEarlyNamesTheClock(int ahead) {
    assertThat(
            fits(
                random -> {
                  double[] u = moves(random);
                  return logged(
                      Arrays.copyOf(u, ROWS - ahead),
                      Arrays.copyOfRange(plant(u), ahead, ROWS),
                      random);
                }))
        .allMatch(
            fit ->
                is(fit, Verdict.UNUSABLE)
                    && Plants.codes(fit).get(0) == Code.CLOCK
                    && !Plants.codes(fit).contains(Code.FEEDBACK));
  }

  @Test
  void anAnalyserOnANoisyLineIsHeldButAPlantWithoutALagIsNot() {
    List<Fit> held =
        fits(
            random -> {
              double[] u = moves(random);
              double[] y = logged(u, Plants.lag(u, 0.85, 2), random).y();
              return Experiment.of(
                  u, Plants.noisy(Plants.signal(ROWS, t -> y[t - t % 11]), 0.001, 0, random));
            });
    assertThat(held).allMatch(fit -> Plants.codes(fit).contains(Code.HELD));
    assertHonest(held, SEEDS - 2);
    assertThat(
            fits(
                random -> {
                  double[] u = Plants.steps(random, ROWS);
                  return Experiment.of(u, Plants.noisy(Plants.lag(u, 0, 2), 0.001, 0, random));
                }))
        .noneMatch(fit -> Plants.codes(fit).contains(Code.HELD));
  }

  @Test
  void aCoarseSensorThatSticksIsFrozen() {
    List<Fit> fits =
        fits(
            random -> {
              double[] levels = Plants.steps(random, 2000);
              double[] u = Plants.signal(2000, t -> levels[t / 5]);
              double[] y =
                  Plants.each(
                      Plants.noisy(plant(u), 0.01, 0, random),
                      value -> 0.45 * Math.rint(value / 0.45));
              Arrays.fill(y, 800, 1200, y[800]);
              return Experiment.of(u, y);
            });
    assertThat(fits)
        .filteredOn(fit -> Plants.codes(fit).contains(Code.FROZEN))
        .hasSizeGreaterThanOrEqualTo(SEEDS - 1);
    assertHonest(fits, SEEDS - 2);
  }

  /** Returns three moves at uneven times, of which only the second goes down. */
  private static double[] threeMoves(Random random) {
    int[] times = random.ints(3, -40, 40).toArray();
    return Plants.signal(
        ROWS, t -> t < 150 + times[0] || (t >= 330 + times[1] && t < 540 + times[2]) ? -1 : 1);
  }

  @Test
  void aSlowFallAfterTheOnlyMoveDownIsNotDismissedAsAnUpset() {
    double[] test = Plants.signal(2000, t -> t % 230 < 100 ? 1 : -1);
    Experiment fresh = Experiment.of(test, Plants.uneven(test, 0.88, 0.97));
    List<Fit> fits =
        fits(
            random -> {
              double[] u = threeMoves(random);
              return logged(u, Plants.uneven(u, 0.88, 0.97), random);
            });
    assertThat(fits).noneMatch(fit -> is(fit, Verdict.GOOD) && Plants.trueFit(fit, fresh) < 80);
    assertThat(fits).filteredOn(fit -> Plants.codes(fit).contains(Code.UPSET)).hasSizeLessThan(2);
  }

  @Test
  void aBurnerThatLightsLateAndGoesOutAtOnceIsNotGoodAfterThreeMoves() {
    UnaryOperator<double[]> burner =
        u ->
            Plants.lag(
                Plants.signal(u.length, t -> Math.min(u[t], u[Math.max(0, t - 25)])), 0.92, 1);
    double[] test = Plants.signal(2000, t -> t % 170 < 80 ? 1 : -1);
    Experiment fresh = Experiment.of(test, burner.apply(test));
    assertThat(
            fits(
                random -> {
                  double[] u = threeMoves(random);
                  return logged(u, burner.apply(u), random);
                }))
        .noneMatch(fit -> is(fit, Verdict.GOOD) && Plants.trueFit(fit, fresh) < 80);
  }

  @Test
  void aStretchThatStaysAsTheAnswerToAMoveIsMisfit() {
    List<Fit> fits =
        fits(
            random -> {
              double[] u = Plants.signal(ROWS, t -> t < 150 || (t >= 330 && t < 540) ? -1 : 1);
              double[] drive = u.clone();
              Arrays.fill(drive, 540, 580, 0);
              return logged(u, Plants.lag(drive, 0.8, 1), random);
            });
    assertThat(fits).noneMatch(fit -> is(fit, Verdict.GOOD));
    assertThat(fits)
        .filteredOn(fit -> fit.warnings().toString().contains("one of the few moves"))
        .hasSizeGreaterThan(SEEDS / 2);
  }

  @Test
  void theSteeperLastStepOfAShortStaircaseIsNoUpset() {
    double[] levels = {-0.7, -0.2, 0.2, 0.4, 0.9};
    double[] u = Plants.signal(ROWS, t -> levels[t * levels.length / ROWS]);
    double[] y = Plants.lag(Plants.each(u, value -> value > 0.6 ? value + 0.6 : value), 0.9, 1);
    assertThat(fits(random -> logged(u, y, random)))
        .noneMatch(fit -> Plants.codes(fit).contains(Code.UPSET));
  }

  @Test
  void aCurveThatTurnsBackIsBelievedOnlyOnceItsLevelsRecur() {
    double[] levels = {1, -0.8, 0.2, -0.3, 0.6};
    double[] stuck = {1, -0.8, 0.2, 0.5, -0.1};
    IntFunction<List<Fit>> visiting =
        rounds -> {
          IntUnaryOperator place = t -> (t * rounds * levels.length / ROWS) % levels.length;
          double[] y = Plants.lag(Plants.signal(ROWS, t -> stuck[place.applyAsInt(t)]), 0.7, 1);
          return fits(
              random -> logged(Plants.signal(ROWS, t -> levels[place.applyAsInt(t)]), y, random));
        };
    assertSay(visiting.apply(1), "turns back");
    assertThat(visiting.apply(4))
        .noneMatch(fit -> fit.warnings().toString().contains("turns back"));
  }

  @Test
  void aTurnThatRestsOnOneVisitIsNotGoodHoweverManyTheOtherMoves() {
    double[] levels = {-1, 0.5, -0.5, 0};
    double[] u = Plants.signal(ROWS, t -> t >= 300 && t < 400 ? 1 : levels[t / 25 % levels.length]);
    double[] y = Plants.lag(Plants.each(u, value -> value == 1 ? -2 : value), 0.7, 1);
    assertSay(fits(random -> logged(u, y, random)), "turns back");
  }

  @Test
  void aSlowSecondPathOrAnEchoIsNotTakenForDrift() {
    List<UnaryOperator<double[]>> paths =
        List.of(
            u -> Plants.lag(Vectors.product(u, u), 0.985, 1),
            u -> Vectors.scaled(0.5, Plants.lag(u, 0.8, 170)));
    for (UnaryOperator<double[]> path : paths) {
      UnaryOperator<double[]> plant = u -> Vectors.plus(Plants.lag(u, 0.8, 1), 1, path.apply(u));
      assertThat(
              fits(
                  random -> {
                    double[] levels = Plants.steps(random, ROWS);
                    double[] u = Plants.signal(ROWS, t -> levels[t / 8]);
                    return logged(u, plant.apply(u), random);
                  }))
          .noneMatch(fit -> is(fit, Verdict.GOOD) && Plants.trueFit(fit, plant) < 90)
          .anyMatch(fit -> fit.warnings().toString().contains("a second, slower or later answer"));
    }
  }

  @Test
  void aTripBetweenFewMovesIsStillAnUpset() {
    List<Fit> fits =
        fits(
            random -> {
              double[] u = threeMoves(random);
              double[] drive = u.clone();
              Arrays.fill(drive, 440, 470, -3);
              return logged(u, Plants.lag(drive, 0.88, 1), random);
            });
    assertHonest(fits, SEEDS - 2);
  }

  @Test
  void aFurtherBlockBesideSlowErrorsLeavesThePlainModelARivalUntilManyMovesAgree() {
    Function<Function<Random, double[]>, List<Double>> plainShares =
        input ->
            fits(
                    random -> {
                      double[] u = input.apply(random);
                      double[] y = Plants.each(Plants.lag(u, 0.9, 1), x -> Math.tanh(2 * x + 0.5));
                      return Experiment.of(u, Plants.noisy(y, 0.004, 0.9, random));
                    })
                .stream()
                .filter(fit -> fit.blocks().bendsBeyondHammerstein())
                .map(
                    fit ->
                        fit.ensemble().orElseThrow().groups().stream()
                            .filter(group -> !group.centre().bendsBeyondHammerstein())
                            .mapToDouble(Ensemble.Group::weight)
                            .sum())
                .toList();
    assertThat(plainShares.apply(RivalsTest::threeMoves))
        .hasSizeGreaterThan(SEEDS / 2)
        .allMatch(share -> share > 0.02);
    assertThat(
            plainShares.apply(
                random -> Plants.signal(ROWS, t -> Math.signum(Math.sin(t * (0.06 + t * 5e-5))))))
        .hasSizeGreaterThan(SEEDS / 2)
        .allMatch(share -> share < 0.01);
  }
}
