package hammerspark.estimators.screening;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Plants;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The screen alone, with the true plant for its witness. */
class ScreenTest {
  private static final Basis LINE = Legendre.withTerms(2).over(-1, 1);
  private static final Screen TRUTHFUL =
      new Screen(
          OutputModel.of(
              List.of(
                  Chain.of(
                      new Curve(LINE, LINE.line()),
                      new Delay(1),
                      new Rational(new double[] {0.2}, new double[] {1, -0.8}))),
              0,
              Start.STEADY),
          false,
          false,
          true);

  private static Experiment record(int seed, BiConsumer<double[], double[]> fault) {
    Random random = new Random(seed);
    double[] u = Plants.steps(random, 1200);
    double[] y = Plants.noisy(Plants.lag(u, 0.8, 1), 0.01, 0, random);
    fault.accept(u, y);
    return Experiment.of(u, y);
  }

  private static void assertLeftOut(
      BiConsumer<double[], double[]> fault, Code code, Review.Rows... rows) {
    for (int seed = 0; seed < 20; seed++) {
      Omissions omissions = TRUTHFUL.omissions(record(seed, fault));
      assertThat(omissions.stretches()).as("seed %d", seed).containsExactly(rows);
      assertThat(omissions.rows(code)).isEqualTo(omissions.rows());
    }
  }

  @Test
  void aSoundRecordLosesNothing() {
    assertLeftOut((u, y) -> {}, Code.OTHER);
  }

  @Test
  void thePlateausOfAFewStepsAreNotSuspectButAnErrorValueAmongThemIs() {
    double[] u = Plants.signal(2000, t -> Math.floor(t / 100.0));
    double[] y = Plants.signal(2000, t -> t < 1500 ? 0 : 1 + t % 4);
    assertThat(Screen.SUSPICIOUS.omissions(Experiment.of(u, y)).rows(Code.FROZEN)).isZero();
    assertThat(Screen.SUSPICIOUS.omissions(Experiment.of(u, y)).rows(Code.CLIPPED)).isZero();
    Arrays.fill(y, 0, 1500, -999);
    assertThat(Screen.SUSPICIOUS.omissions(Experiment.of(u, y)).rows(Code.CLIPPED)).isEqualTo(1500);
  }

  @Test
  void spikesAreFoundOneByOne() {
    assertLeftOut(
        (u, y) -> {
          y[100] += 0.8;
          y[700] = -999;
        },
        Code.SPIKES,
        new Review.Rows(100, 101),
        new Review.Rows(700, 701));
  }

  @Test
  void aFrozenOutputAndAFrozenInputAreFoundWithTheirRows() {
    assertLeftOut(
        (u, y) -> Arrays.fill(y, 300, 420, y[300]), Code.FROZEN, new Review.Rows(300, 420));
    for (int seed = 0; seed < 20; seed++) {
      Omissions omissions =
          TRUTHFUL.omissions(record(seed, (u, y) -> Arrays.fill(u, 500, 800, 0.123)));
      assertThat(omissions.stretches()).contains(new Review.Rows(500, 800));
      assertThat(omissions.rows(Code.FROZEN)).isEqualTo(300);
    }
  }

  @Test
  void aSuspectThatTheWitnessExplainsStays() {
    double[] u = Plants.steps(new Random(1), 1200);
    Arrays.fill(u, 400, 900, 0.25);
    Experiment resting =
        Experiment.of(
            u, Plants.each(Plants.lag(u, 0.8, 1), value -> Math.rint(1000 * value) / 1000));
    assertThat(Screen.SUSPICIOUS.omissions(resting).rows(Code.FROZEN)).isPositive();
    assertThat(TRUTHFUL.omissions(resting)).isEqualTo(Omissions.NONE);
  }

  @Test
  void aSlowSensorKeepsOnlyItsUpdates() {
    Experiment slow = record(1, (u, y) -> Arrays.setAll(y, t -> y[t - t % 4]));
    double[] kept = TRUTHFUL.apply(slow).y();
    assertThat(IntStream.range(0, 1200).filter(t -> !Double.isNaN(kept[t])))
        .hasSize(300)
        .allMatch(t -> t % 4 == 0);
    assertThat(TRUTHFUL.applyKeepingHeld(slow).y()).containsExactly(slow.y());
  }

  @Test
  void rowsAtALimitAreLeftOutUnlessAnOutputCurveMayFollowThem() {
    Experiment clipped = record(2, (u, y) -> Arrays.setAll(y, t -> Math.min(y[t], 0.3)));
    assertThat(TRUTHFUL.omissions(clipped).rows(Code.CLIPPED))
        .isEqualTo(Arrays.stream(clipped.y()).filter(y -> y == 0.3).count());
    assertThat(Vectors.present(TRUTHFUL.apply(clipped).y())).doesNotContain(0.3);
    Screen keeping = new Screen(TRUTHFUL.witness(), false, true, true);
    assertThat(keeping.apply(clipped).y()).containsExactly(clipped.y());
    assertThat(keeping.omissions(clipped).findings(List.of("u")))
        .singleElement()
        .extracting(Finding::message)
        .asString()
        .contains("were kept");
  }

  @Test
  void aLoadIsAnUpsetFromItsStartToItsEnd() {
    for (int seed = 0; seed < 20; seed++) {
      Omissions omissions =
          TRUTHFUL.omissions(
              record(seed, (u, y) -> IntStream.range(500, 650).forEach(row -> y[row] += 0.5)));
      assertThat(omissions.stretches(Code.UPSET))
          .singleElement()
          .matches(
              rows ->
                  rows.from() > 480 && rows.from() <= 500 && rows.to() >= 650 && rows.to() < 670);
    }
  }

  @Test
  void aLoadTooSmallToHarmAModelIsNoUpset() {
    assertLeftOut(
        (u, y) ->
            IntStream.range(500, 650)
                .forEach(row -> y[row] += 0.07 * Math.sin(Math.PI * (row - 500) / 150)),
        Code.OTHER);
  }

  @Test
  void upsetsPastAThirdOfTheRowsAreMisfitAndStay() {
    Experiment record = record(1, (u, y) -> IntStream.range(400, 900).forEach(row -> y[row] += 2));
    assertThat(TRUTHFUL.omissions(record).findings(List.of("u")))
        .extracting(Finding::code)
        .contains(Code.MISFIT)
        .doesNotContain(Code.UPSET);
    assertThat(Vectors.present(TRUTHFUL.apply(record).y()).length).isGreaterThan(1180);
  }

  @Test
  void aLogMayBeginWithAPlantThatSettlesButAlsoWithOneThatIsOff() {
    for (int seed = 0; seed < 20; seed++) {
      Experiment settling =
          record(seed, (u, y) -> Arrays.setAll(y, row -> y[row] + 3 * Math.exp(-row / 30.0)));
      assertThat(TRUTHFUL.omissions(settling).rows(Code.UPSET)).as("seed %d", seed).isZero();
      Experiment off = record(seed, (u, y) -> IntStream.range(0, 150).forEach(row -> y[row] -= 3));
      assertThat(TRUTHFUL.omissions(off).rows(Code.UPSET))
          .as("seed %d", seed)
          .isBetween(130L, 170L);
    }
  }

  @Test
  void whatInputsInAGapLeaveBehindIsNoUpset() {
    for (int seed = 0; seed < 20; seed++) {
      Experiment gap =
          record(
              seed,
              (u, y) -> {
                Arrays.fill(u, 580, 600, Double.NaN);
                Arrays.fill(y, 580, 600, Double.NaN);
                IntStream.range(600, y.length).forEach(t -> y[t] += 3 * Math.exp((600 - t) / 30.0));
              });
      assertThat(TRUTHFUL.omissions(gap).rows(Code.UPSET)).as("seed %d", seed).isZero();
    }
  }

  @Test
  void aPlantThatBeginsAtRestAtItsLowestLevelIsNotClipped() {
    for (int seed = 0; seed < 20; seed++) {
      Experiment resting =
          record(
              seed,
              (u, y) -> {
                Arrays.fill(u, 0, 25, -1.1);
                double[] before = Plants.noisy(Plants.lag(u, 0.8, 1), 0.01, 0, new Random(1));
                Arrays.setAll(y, t -> t < 26 ? -1.1 : before[t] + 0.1 * Math.exp((26 - t) / 5.0));
              });
      assertThat(TRUTHFUL.omissions(resting).rows(Code.CLIPPED)).as("seed %d", seed).isZero();
    }
  }

  @Test
  void slowNoiseAndHeavyTailsAreNoUpsets() {
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      double[] slow = Plants.noisy(new double[1200], 0.03, 0.97, random);
      assertThat(
              TRUTHFUL
                  .omissions(record(seed, (u, y) -> Vectors.addTo(y, 1, slow)))
                  .rows(Code.UPSET))
          .isZero();
      assertThat(
              TRUTHFUL
                  .omissions(
                      record(
                          seed,
                          (u, y) ->
                              Arrays.setAll(
                                  y,
                                  row ->
                                      y[row]
                                          + 0.01 * random.nextGaussian() / random.nextGaussian())))
                  .rows(Code.UPSET))
          .isZero();
    }
  }

  @Test
  void anInputThatOftenStandsStillStaysInForTheFirstModelWhichThenFindsItsFreezes() {
    Random random = new Random(1);
    double[] u = Plants.signal(4000, t -> random.nextDouble(-1, 1));
    double[] y = Plants.noisy(Plants.lag(u, 0.8, 1), 0.01, 0, random);
    Arrays.fill(u, 100, 130, 0.1);
    assertThat(Screen.SUSPICIOUS.omissions(Experiment.of(u, y)).rows(Code.FROZEN)).isEqualTo(30);
    IntStream.range(2, 31).forEach(hold -> Arrays.fill(u, 100 * hold, 100 * hold + 30, 0.1));
    assertThat(Screen.SUSPICIOUS.omissions(Experiment.of(u, y)).rows(Code.FROZEN)).isZero();
    assertThat(TRUTHFUL.omissions(Experiment.of(u, y)).rows(Code.FROZEN)).isGreaterThan(750);
  }
}
