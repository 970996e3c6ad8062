package hammerspark.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Prediction;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Responses that outlast any lags that the record allows. */
@Tag("slow")
class SlowSystemsTest {
  @Test
  void theFiguresOfALagWithDeadTimeAreRightAndTheirBandHolds() {
    int covered = 0;
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(7919L * seed);
      double lag = random.nextDouble(3, 30);
      int dead = random.nextInt(12);
      double[] u = Plants.steps(random, 2000);
      double[] y = Plants.lag(Plants.valve(u), Math.exp(-1 / lag), dead + 1);
      Channel found =
          Identification.automatic()
              .fit(Experiment.of(u, Plants.noisy(y, Vectors.deviation(y) / 10, 0, random)))
              .review()
              .channels()
              .get(0);
      double gain =
          Vectors.differences(Plants.valve(new double[] {found.from(), found.to()}))[0]
              / (found.to() - found.from());
      assertThat(found.gain()).isCloseTo(gain, withinPercentage(3));
      assertThat(found.timeConstant()).isCloseTo(lag, withinPercentage(5));
      assertThat(found.deadTime()).isCloseTo(dead, within(1.0));
      assertThat(found.gainDeviation()).isLessThan(0.03 * gain);
      covered += Math.abs(found.gain() - gain) < 1.96 * found.gainDeviation() ? 1 : 0;
    }
    assertThat(covered).isGreaterThan(16);
  }

  @Test
  void aLagWithoutDeadTimeShowsNoRoundingInItsPlace() {
    int zero = 0;
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(seed);
      double[] u = Plants.steps(random, 600);
      double[] y = Plants.lag(u, Math.exp(-1 / random.nextDouble(3, 10)), 1);
      Fit fit = Identification.automatic().fit(Experiment.of(u, Plants.noisy(y, 0.01, 0, random)));
      zero += fit.review().channels().get(0).deadTime() == 0 ? 1 : 0;
    }
    assertThat(zero).isGreaterThanOrEqualTo(8);
  }

  private static final double NOISE = 0.02;

  private static double[] steps(Random random, int rows, int hold) {
    double[] levels = random.doubles(rows / hold + 1, -1, 1).toArray();
    return IntStream.range(0, rows).mapToDouble(t -> levels[t / hold]).toArray();
  }

  /** A tank whose level integrates the cube of the input. */
  private static Experiment tank(long seed) {
    Random random = new Random(seed);
    double[] u = steps(random, 1200, 10);
    double[] y = new double[u.length];
    double level = 3;
    for (int t = 0; t < u.length; t++) {
      y[t] = level + NOISE * random.nextGaussian();
      level += 0.05 * Math.pow(u[t], 3);
    }
    return Experiment.of(u, y);
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void autoFindsTheNonlinearityBeforeAnIntegratorAndWarns(long seed) {
    Experiment whole = tank(seed);
    Fit fit = Identification.automatic().fit(whole.slice(0, 900));
    assertThat(
            SimulationError.of(whole, FreeRun.of(fit.blocks(), whole, 900), 900, 1200, row -> true)
                .rmse())
        .isLessThan(2.5 * NOISE);
    assertThat(fit.warnings()).anyMatch(text -> text.contains("not died out within the record"));
  }

  @Test
  void aWarmUpKeepsTheIntervalsOfAnIntegratorNarrow() {
    Fit fit =
        Identification.automatic()
            .withEstimator("kop-oe")
            .withBasis(Legendre.withTerms(4))
            .fit(tank(1));
    Prediction prediction =
        Prediction.of(
            fit.blocks(),
            tank(2),
            50,
            List.<double[][]>of(fit.uncertainty().orElseThrow().coefficientCovariance()),
            Vectors.filled(tank(2).rows(), NOISE * NOISE));
    assertThat(prediction.deviations()[100]).isBetween(NOISE, 1.5 * NOISE);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1})
  void aSineShowsABendOnlyIfItIsLarge(double amplitude) {
    double[] u = IntStream.range(0, 900).mapToDouble(t -> amplitude * Math.sin(t / 20.0)).toArray();
    Fit fit = Identification.automatic().fit(Samples.lag(u, 0.99, 1, amplitude * NOISE / 4, 1));
    assertThat(fit.model().structure().basis().terms() > 2).isEqualTo(amplitude == 1);
  }

  @Test
  void autoKeepsABasisThatWasAskedFor() {
    Identification quadratic = Identification.automatic().withBasis(Legendre.withTerms(3));
    assertThat(quadratic.fit(tank(1)).model().structure().basis()).hasToString("legendre:3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "kop-oe"})
  void aPoolOfShortRecordsGivesThePoleDespiteItsOffsetsAndStarts(String estimator) {
    List<Experiment> members =
        IntStream.range(0, 8)
            .mapToObj(
                i -> {
                  Experiment own =
                      Samples.lag(steps(new Random(i), 200, 15), 0.98, 1, NOISE / 4, i);
                  return Experiment.of(
                      own.u(), Arrays.stream(own.y()).map(y -> y + 100 * i).toArray());
                })
            .toList();
    Fit fit =
        Identification.automatic()
            .prepare(Records.pooled(members))
            .fit(Estimators.named(estimator));
    assertThat(fit.model().linearBlock().denominator())
        .containsExactly(new double[] {1, -0.98}, within(1e-3));
    assertThat(fit.get(Statistic.RMSE).orElseThrow()).isCloseTo(NOISE / 4, withinPercentage(10));
    // The offsets are 5, 105, ... 705, and f(0) is zero.
    assertThat(fit.model().simulate(new double[1])[0]).isCloseTo(355, within(0.02));
  }

  @Test
  void aHeldInputDoesNotSpoilTheScoreOfAModelWithPoles() {
    Experiment whole = Samples.lag(Samples.normal(new Random(4), 2000), 0.8, 1, NOISE, 1);
    double[] u = whole.u();
    IntStream.range(1, 20).forEach(gap -> u[100 * gap] = Double.NaN);
    Fit fit = Identification.automatic().withEstimator("kop-oe").fit(Experiment.of(u, whole.y()));
    assertThat(fit.get(Statistic.RMSE).orElseThrow()).isCloseTo(NOISE, withinPercentage(10));
  }
}
