package hammerspark.estimators;

import static hammerspark.estimators.Plants.codes;
import static hammerspark.estimators.Plants.lag;
import static hammerspark.estimators.Plants.noisy;
import static hammerspark.estimators.Plants.signal;
import static hammerspark.estimators.Plants.trueFit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Records with the faults of real logs give the right model, a finding that names the fault, or
 * both.
 */
class FaultsTest {
  private static final Identification AUTO = Identification.automatic();
  private static final int ROWS = 1500;

  private final Random random = new Random(11);
  private final double[] u = Plants.steps(random, ROWS);
  private final double[] y = noisy(plant(u), 0.015, 0, random);

  private static double[] plant(double[] u) {
    return Vectors.shifted(lag(lag(Plants.valve(u), 0.85, 2), 0.5, 0), 60);
  }

  private static void assertRight(Fit fit, double least, Code... codes) {
    assertThat(fit.findings()).extracting(Finding::code).containsExactlyInAnyOrder(codes);
    assertThat(trueFit(fit, FaultsTest::plant)).isGreaterThan(least);
  }

  @ParameterizedTest
  @CsvSource({
    "300,520,NaN",
    "0,200,NaN",
    "1300,1500,NaN",
    "700,730,NaN",
    "400,560,85",
    "400,404,-999",
    "900,1000,0",
    "200,300,60.2"
  })
  void aStuckOutputIsLeftOutWithItsRows(int from, int to, double value) {
    Arrays.fill(y, from, to, Double.isNaN(value) ? y[from] : value);
    Fit fit = AUTO.fit(Experiment.of(u, y));
    assertRight(fit, 99, Code.FROZEN);
    assertThat(fit.review().leftOut()).containsExactly(new Review.Rows(from, to));
    assertThat(fit.warnings().get(0)).contains((from + 1) + " to " + to);
  }

  @ParameterizedTest
  @CsvSource({"500,800,NaN", "600,620,-999"})
  void aStuckInputIsLeftOutToo(int from, int to, double value) {
    Arrays.fill(u, from, to, Double.isNaN(value) ? u[from] : value);
    assertRight(AUTO.fit(Experiment.of(u, y)), 99, Code.FROZEN);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 6, 10, 0})
  void aSlowSensorCountsOnlyWhenItUpdates(int every) {
    for (int t = 1; t < ROWS; t++) {
      y[t] = (every == 0 ? random.nextInt(4) == 0 : t % every == 1) ? y[t] : y[t - 1];
    }
    Fit fit = AUTO.fit(Experiment.of(u, y));
    assertThat(codes(fit)).contains(Code.HELD);
    assertThat(trueFit(fit, FaultsTest::plant)).isGreaterThan(97.5);
  }

  @ParameterizedTest
  @CsvSource({"0,0.75", "0.2,1", "0.1,0.9", "0,0.96"})
  void aClippedSensorNeedsNoCurve(double low, double high) {
    double[] limits = Vectors.quantiles(y, low, high);
    Fit fit =
        AUTO.fit(
            Experiment.of(
                u, Plants.each(y, value -> Math.max(limits[0], Math.min(limits[1], value)))));
    assertThat(codes(fit)).containsOnly(Code.CLIPPED);
    assertThat(trueFit(fit, FaultsTest::plant)).isGreaterThan(97);
  }

  @ParameterizedTest
  @CsvSource({"0.015,0.05", "0.015,0.15", "0,0.02", "0,0", "0.015,0"})
  void aCoarseSensorAHeldInputAndAPlantAtRestAreNoFaults(double noise, double quantum) {
    Arrays.fill(u, 0, 150, 0.1);
    Arrays.fill(u, 700, 1000, 0.3);
    double[] measured = noisy(plant(u), noise, 0, random);
    assertRight(
        AUTO.fit(
            Experiment.of(
                u,
                quantum == 0
                    ? measured
                    : Plants.each(measured, value -> quantum * Math.rint(value / quantum)))),
        97);
  }

  @ParameterizedTest
  @CsvSource({"auto,0.95,0.05", "auto,1,0.02", "kop,0.95,0.05", "kop,1,0.02"})
  @Tag("slow")
  void colouredNoiseAndDriftGetANoiseModel(String estimator, double pole, double size) {
    Identification settings = AUTO.withEstimator(estimator);
    double error = 0;
    double errorWithout = 0;
    for (int run = 0; run < 4; run++) {
      Experiment record = Experiment.of(u, noisy(plant(u), size, pole, random));
      Fit fit = settings.fit(record);
      assertThat(fit.blocks().noise().d()).containsExactly(new double[] {1, -pole}, within(0.03));
      error += 100 - trueFit(fit, FaultsTest::plant);
      errorWithout += 100 - trueFit(settings.withNoiseModel(false).fit(record), FaultsTest::plant);
    }
    assertThat(error).isLessThan(4 * 7).isLessThan(errorWithout);
  }

  /** Returns a PI loop whose controller sees y some rows late. */
  private Experiment loop(double[] setPoint, int late) {
    double[] disturbance = noisy(new double[ROWS], 0.03, 0.95, random);
    double[] valve = new double[ROWS];
    double[] level = new double[ROWS];
    double integral = 0;
    for (int t = 0; t < ROWS; t++) {
      level[t] = plant(Arrays.copyOf(valve, t + 1))[t] + disturbance[t];
      double error = 60 + setPoint[t] - level[Math.max(0, t - late)];
      integral += 0.05 * error;
      valve[t] = Math.max(-1, Math.min(1, integral + 0.5 * error));
    }
    return Experiment.of(valve, level);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aLoopWithSetPointChangesGivesThePlantAndSaysFeedback(int late) {
    Fit fit = AUTO.fit(loop(signal(ROWS, t -> 1.3 * u[t / 4] + 0.4), late));
    assertThat(codes(fit)).contains(Code.FEEDBACK);
    assertThat(trueFit(fit, FaultsTest::plant)).isGreaterThan(88);
  }

  @Test
  void aSlowIntegratorBehindAStickyValveSaysFeedback() {
    double[] level = noisy(new double[ROWS], 0.02, 0.995, random);
    double[] valve = new double[ROWS];
    double integral = 0;
    for (int t = 1; t < ROWS; t++) {
      integral -= 0.02 * level[t - 1];
      valve[t] = 0.02 * Math.rint(integral / 0.02);
    }
    assertThat(codes(AUTO.fit(Experiment.of(valve, level)))).contains(Code.FEEDBACK);
  }

  @Test
  void whatAMissingInputDidIsNoSpike() {
    double[] fast = signal(ROWS, t -> random.nextDouble(-1, 1));
    double[] measured = noisy(lag(fast, 0.3, 1), 0.01, 0, random);
    for (int t = 50; t < ROWS; t += 97) {
      fast[t] = Double.NaN;
    }
    assertThat(codes(AUTO.fit(Experiment.of(fast, measured)))).isEmpty();
  }

  @Test
  void aFixedSetPointAndSwappedColumnsSayFeedback() {
    Experiment fixed = loop(new double[ROWS], 0);
    assertThat(AUTO.fit(fixed).warnings()).anyMatch(text -> text.contains("fixed set point"));
    assertThat(codes(AUTO.withDelay(0).fit(fixed))).doesNotContain(Code.FEEDBACK);
    assertThat(codes(AUTO.fit(Experiment.of(y, u))))
        .contains(Code.FEEDBACK)
        .doesNotContain(Code.NO_RELATION);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void anOpenLoopThatAnswersAtOnceIsNoFeedback(int kind) {
    double[] white = Samples.normal(random, ROWS);
    double[] input = List.of(u, white, lag(white, 0.9, 0), signal(ROWS, t -> t / 20 % 2)).get(kind);
    assertThat(codes(AUTO.fit(Experiment.of(input, noisy(lag(input, 0.7, 0), 0.01, 0, random)))))
        .doesNotContain(Code.FEEDBACK);
  }

  @ParameterizedTest
  @CsvSource({"auto,2", "auto,5", "auto,60", "auto,150", "kop,5"})
  void oneStepGivesItsGainAndLagWhereverItComes(String estimator, int row) {
    double[] step = signal(250, t -> t < row ? 30 : 70);
    double[] level =
        noisy(lag(Vectors.scaled(0.25, step), Math.exp(-1 / 12.0), 4), 0.05, 0, random);
    Channel channel =
        AUTO.withEstimator(estimator).fit(Experiment.of(step, level)).review().channels().get(0);
    assertThat(channel.gain()).isCloseTo(0.25, withinPercentage(2));
    assertThat(channel.timeConstant()).isCloseTo(12, withinPercentage(6));
    assertThat(channel.deadTime()).isCloseTo(3, within(1.0));
  }

  @Test
  void anEarlyStepIntoTwoLagsIsNotTakenForAnUnknownStart() {
    double[] step = signal(200, t -> t < 5 ? 30 : 70);
    int wrong = 0;
    for (int run = 0; run < 50; run++) {
      double[] inner = lag(Vectors.scaled(0.25, step), Math.exp(-1 / random.nextDouble(1.5, 3)), 0);
      double[] level = lag(inner, Math.exp(-1 / random.nextDouble(6, 14)), 1 + run % 4);
      Fit fit = AUTO.fit(Experiment.of(step, noisy(level, 0.15, 0, random)));
      wrong += Math.abs(fit.review().channels().get(0).gain() / 0.25 - 1) > 0.05 ? 1 : 0;
    }
    assertThat(wrong).isLessThanOrEqualTo(1);
  }

  @Test
  void pooledStepsGiveTheCurve() {
    List<Experiment> steps =
        DoubleStream.of(-1, -0.5, 0.4, 0.7, 1)
            .mapToObj(level -> signal(120, t -> t < 2 ? 0 : level))
            .map(step -> Experiment.of(step, noisy(plant(step), 0.01, 0, random)))
            .toList();
    assertRight(AUTO.prepare(Records.pooled(steps)).fit(Estimators.named("auto")), 96);
  }

  @Test
  @Tag("slow")
  void whatExplainsLittleChangesOrIsUnstableIsNeverOk() {
    assertThat(codes(AUTO.fit(Experiment.of(u, noisy(y, 1, 0, random)))))
        .containsOnly(Code.POOR_FIT);
    assertThat(
            codes(
                AUTO.fit(
                    Experiment.of(
                        u, signal(ROWS, t -> t < ROWS / 2 ? y[t] : 60 + 0.6 * (y[t] - 60))))))
        .contains(Code.POOR_FIT);
    for (double pole : new double[] {1, 1.001, 1.004}) {
      double[] growing = new double[ROWS];
      IntStream.range(1, ROWS).forEach(t -> growing[t] = pole * growing[t - 1] + 0.05 * u[t - 1]);
      assertThat(codes(AUTO.fit(Experiment.of(u, noisy(growing, 0.02, 0, random)))))
          .as("pole %s", pole)
          .containsAnyOf(Code.UNSETTLED, Code.POOR_FIT);
    }
  }

  @Test
  void aLongDeadTimeAndAnEchoAreFound() {
    UnaryOperator<double[]> late = input -> lag(Plants.valve(input), 0.7, 70);
    assertThat(
            AUTO.fit(Experiment.of(u, noisy(late.apply(u), 0.02, 0, random)))
                .blocks()
                .input(0)
                .delay())
        .isEqualTo(70);
    UnaryOperator<double[]> echo =
        input -> Vectors.plus(lag(input, 0.3, 1), 0.6, lag(input, 0.3, 35));
    assertThat(
            IntStream.range(0, 4)
                .parallel()
                .mapToObj(
                    seed -> {
                      Random own = new Random(977L * seed);
                      double[] input = Plants.steps(own, ROWS);
                      return trueFit(
                          AUTO.fit(Experiment.of(input, noisy(echo.apply(input), 0.02, 0, own))),
                          echo);
                    }))
        .allMatch(fit -> fit > 96);
  }
}
