package hammerspark.estimators.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Responses;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Ordinary experiments that mislead a search. Each claim is tried on several seeds. */
@Tag("slow")
class PipelineTest {
  private static final Identification DEFAULT = Identification.automatic();
  private static final Identification AUTO = DEFAULT.withBlocks(Blocks.AUTO);

  private static long count(int seeds, Predicate<Random> holds) {
    return IntStream.range(0, seeds)
        .parallel()
        .mapToObj(seed -> new Random(7919L * seed + 1))
        .filter(holds)
        .count();
  }

  /** Returns levels in [-1, 1], each held for 3 to 17 times some rows. */
  private static double[] held(Random random, int rows, int times) {
    double[] levels = Plants.steps(random, rows);
    return Plants.signal(rows, t -> levels[t / times]);
  }

  private static double[] modes(double[] u, double... angles) {
    double[] y = new double[u.length];
    for (double angle : angles) {
      double radius = Math.exp(-0.02 * angle);
      double now = u[0];
      double before = u[0];
      for (int t = 1; t < u.length; t++) {
        double next =
            u[t - 1]
                + 2 * radius * Math.cos(angle) * (now - u[t - 1])
                - radius * radius * (before - u[t - 1]);
        before = now;
        now = next;
        y[t] += now - u[0];
      }
    }
    return y;
  }

  @ParameterizedTest
  @CsvSource({"40,10,100,250", "10,150,200,900", "300,0,60,200"})
  void oneStepKeepsItsGainAndHasNoHeldOutScore(int before, int delay, double lag, int after) {
    double[] u = Plants.signal(before + after, t -> t < before ? 20 : 60);
    double[] y =
        Plants.lag(
            Plants.lag(Vectors.scaled(0.8, u), Math.exp(-1 / lag), delay), Math.exp(-8 / lag), 0);
    assertThat(
            count(
                8,
                random -> {
                  Fit fit = DEFAULT.fit(Experiment.of(u, Plants.noisy(y, 0.15, 0, random)));
                  return Math.abs(fit.review().channels().get(0).gain() / 0.8 - 1) < 0.05
                      && fit.get(Statistic.FIT_HELD_OUT).isEmpty();
                }))
        .isGreaterThanOrEqualTo(7);
  }

  @Test
  void everyLightlyDampedModeIsFound() {
    assertThat(
            count(
                4,
                random -> {
                  double[] u = Plants.steps(random, 1500);
                  Fit fit =
                      DEFAULT.fit(
                          Experiment.of(
                              u,
                              Plants.noisy(modes(u, 0.09, 0.25, 0.6, 1.0, 1.5), 0.05, 0, random)));
                  return Plants.trueFit(fit, input -> modes(input, 0.09, 0.25, 0.6, 1.0, 1.5)) > 95;
                }))
        .isGreaterThanOrEqualTo(3);
  }

  @Test
  void aResonanceGetsNoIntegrator() {
    assertThat(
            count(
                6,
                random -> {
                  double[] u = held(random, 1200, 8);
                  return AUTO.fit(Experiment.of(u, Plants.noisy(modes(u, 0.08), 0.03, 0, random)))
                      .blocks()
                      .structure()
                      .equals("hammerstein");
                }))
        .isGreaterThanOrEqualTo(5);
  }

  @Test
  void aTankBehindAWornValveGetsItsIntegratorAndNoSparePoles() {
    assertThat(
            count(
                15,
                random -> {
                  double[] u = Plants.steps(random, 600);
                  double[] y = new double[u.length];
                  // The stem starts at one side of its play.
                  double stem = u[0] + 0.2;
                  for (int t = 1; t < y.length; t++) {
                    stem = Math.min(Math.max(stem, u[t - 1] - 0.2), u[t - 1] + 0.2);
                    y[t] = y[t - 1] + 0.1 * stem;
                  }
                  OutputModel model =
                      AUTO.fit(Experiment.of(u, Plants.noisy(y, 0.002, 0, random))).blocks();
                  return model.structure().equals("hammerstein+integrator+backlash")
                      && model.input(0).rational().poles() == 1;
                }))
        .isGreaterThanOrEqualTo(7);
  }

  @Test
  void driftGetsNoSlowPole() {
    assertThat(
            count(
                12,
                random -> {
                  double[] u = Plants.steps(random, 800);
                  Fit fit =
                      DEFAULT.fit(
                          Experiment.of(
                              u,
                              Plants.noisy(
                                  Plants.noisy(Plants.lag(u, 0.8, 1), 0.015, 1, random),
                                  0.03,
                                  0,
                                  random)));
                  return Responses.slowest(fit.blocks().input(0)) < 40;
                }))
        .isGreaterThanOrEqualTo(11);
  }

  /** The plant moves over two to five steps of its sensor. */
  @ParameterizedTest
  @CsvSource({"0.4,0.007", "0.4,0", "0.65,0.007"})
  void theCrossingsOfACoarseSensorGiveTheGain(double step, double noise) {
    UnaryOperator<double[]> room = u -> Plants.lag(u, Math.exp(-1 / 60.0), 10);
    List<Fit> fits =
        IntStream.range(0, 16)
            .parallel()
            .mapToObj(
                seed -> {
                  Random random = new Random(7919L * seed + 1);
                  double[] u = held(random, 2000, 20);
                  double phase = random.nextDouble();
                  return DEFAULT.fit(
                      Experiment.of(
                          u,
                          Plants.each(
                              Plants.noisy(room.apply(u), noise, 0, random),
                              value -> step * Math.rint(value / step + phase))));
                })
            .toList();
    assertThat(fits)
        .filteredOn(fit -> good(fit) && gainError(fit) < 0.03)
        .hasSizeGreaterThanOrEqualTo(12);
    assertThat(fits).noneMatch(fit -> good(fit) && gainError(fit) > 0.1);
  }

  private static boolean good(Fit fit) {
    return fit.verdict().orElseThrow() == Verdict.GOOD;
  }

  private static double gainError(Fit fit) {
    return Math.abs(fit.review().channels().get(0).gain() - 1);
  }

  @Test
  void aModelSpansOnlyTheLevelsThatYHasShown() {
    List<Fit> fits = new ArrayList<>();
    for (int seed = 0; seed < 24; seed++) {
      Random random = new Random(7919L * seed + 1);
      double[] u = held(random, 2000, 10);
      Experiment whole = Experiment.of(u, Plants.noisy(Plants.lag(u, 0.95, 5), 0.01, 0, random));
      Fit fit = DEFAULT.fit(whole.withoutOutput(0, 900).withoutOutput(1300, 2000));
      Channel channel = fit.review().channels().get(0);
      assertThat(new double[] {channel.low(), channel.high()})
          .containsExactly(Vectors.range(Arrays.copyOfRange(u, 900, 1300), 400));
      fits.add(fit);
    }
    assertThat(fits)
        .filteredOn(PipelineTest::good)
        .hasSizeGreaterThanOrEqualTo(18)
        .allMatch(fit -> gainError(fit) < 0.1);
  }

  @Test
  void aCurveStaysSensiblePastTheEndsOfItsRange() {
    DoubleUnaryOperator curve = x -> Math.tanh(1.7 * x) + 0.5 * x;
    assertThat(
            count(
                6,
                random -> {
                  double[] u = Plants.noisy(new double[2000], 0.44, 0.9, random);
                  Fit fit =
                      DEFAULT.fit(
                          Experiment.of(
                              u,
                              Plants.noisy(
                                  Plants.lag(Plants.each(u, curve), 0.88, 2), 0.03, 0, random)));
                  return DoubleStream.of(-4.5, 4.5)
                      .allMatch(
                          x ->
                              Math.abs(
                                      fit.blocks().simulate(new double[] {x})[0]
                                              / curve.applyAsDouble(x)
                                          - 1)
                                  < 0.1);
                }))
        .isGreaterThanOrEqualTo(5);
  }

  /**
   * A cell that empties slowly, and whose voltage bends as it does. No Hammerstein model describes
   * it. About one record in five is lost all the same, and rounding can tip another.
   */
  @Test
  void whereTheNoiseModelTakesTheSignalAFitWithoutItIsChosen() {
    assertThat(
            count(
                32,
                random -> {
                  double[] u = Vectors.shifted(Plants.steps(random, 2500), 0.3);
                  double[] used = Vectors.scaled(1 / 750.0, Vectors.runningSums(u));
                  double[] y =
                      Plants.signal(
                          2500,
                          t ->
                              -used[t]
                                  - 0.3 * used[t] * used[t]
                                  - 0.1 * u[t] * (1 + used[t] + Math.sin(t / 7.0) * u[t]));
                  return DEFAULT
                          .fit(Experiment.of(u, Plants.noisy(y, 0.002, 0, random)))
                          .get(Statistic.FIT)
                          .orElseThrow()
                      > 70;
                }))
        .isGreaterThanOrEqualTo(20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "kop-oe", "kop", "linear"})
  void theHeldOutScoreIsWhatTheModelGetsOnAFreshRecord(String estimator) {
    Random random = new Random(8);
    double[] u = Plants.steps(random, 4000);
    Experiment whole =
        Experiment.of(u, Plants.noisy(Plants.lag(Plants.valve(u), 0.7, 1), 0.1, 0, random));
    Fit fit = DEFAULT.withEstimator(estimator).fit(whole.slice(0, 2000));
    double fresh =
        SimulationError.of(whole, FreeRun.of(fit.blocks(), whole, 2000), 2000, 4000, row -> true)
            .fit();
    assertThat(fit.get(Statistic.FIT_HELD_OUT).orElseThrow())
        .isCloseTo(fresh, within(3.0))
        .isNotEqualTo(fit.get(Statistic.FIT).orElseThrow());
  }

  @Test
  void aTraceNamesEachCandidateAndChangesNothing() {
    Random random = new Random(3);
    double[] u = Plants.steps(random, 600);
    Experiment record = Experiment.of(u, Plants.noisy(Plants.lag(u, 0.7, 3), 0.03, 0.8, random));
    Fit plain = DEFAULT.fit(record);
    Fit traced = DEFAULT.withTrace(true).fit(record);
    assertThat(plain.trace()).isEmpty();
    assertThat(traced.model().g()).containsExactly(plain.model().g(), within(1e-9));
    assertThat(traced.trace())
        .anyMatch(line -> line.matches(" +\\* curve +-[0-9.]+ +legendre:2, delay.*"))
        .anyMatch(line -> line.contains("noise"))
        .last()
        .asString()
        .startsWith("chosen: legendre:2, delay 3, filter 0/1");
  }

  /**
   * No free run can clearly beat another under so large a drift, not even that of a linear model.
   */
  @Test
  void aLargeDriftDoesNotCostThePlantItsCurve() {
    UnaryOperator<double[]> plant = u -> Plants.lag(Plants.each(u, x -> Math.tanh(2 * x)), 0.85, 2);
    assertThat(
            count(
                16,
                random -> {
                  double[] u = Plants.steps(random, 1500);
                  double[] y = Plants.noisy(plant.apply(u), 0.035, 1, random);
                  Fit fit = AUTO.fit(Experiment.of(u, y));

                  return Plants.trueFit(fit, plant) > 90;
                }))
        .isGreaterThanOrEqualTo(14);
  }
}
