package hammerspark.estimators;

import static hammerspark.estimators.Plants.codes;
import static hammerspark.estimators.Plants.lag;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.signals.Signals;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeveralInputsTest {
  private static final Identification AUTO = Identification.automatic();

  /** The third input does nothing, and all three share a part. */
  private static Experiment record(long seed, double noise) {
    Random random = new Random(seed);
    double[] common = Plants.steps(random, 1500);
    double[][] u =
        Stream.generate(
                () -> Vectors.plus(Vectors.scaled(0.7, Plants.steps(random, 1500)), 0.3, common))
            .limit(3)
            .toArray(double[][]::new);
    return Experiment.ofInputs(
        u,
        Plants.noisy(
            Vectors.plus(lag(Plants.valve(u[0]), 0.8, 2), -0.5, lag(u[1], 0.6, 5)),
            noise,
            0,
            random));
  }

  @ParameterizedTest
  @CsvSource({
    "auto,98",
    "kop-oe,98",
    "kop,97",
    "kop-dc,97",
    "kop-ss,97",
    "kop-robust,97",
    "kop-smooth,96",
    "linear,75"
  })
  @Tag("slow")
  void eachInputGetsItsOwnDelayAndBandsAndAnIdleOneIsFound(String estimator, double least) {
    Fit fit = AUTO.withEstimator(estimator).fit(record(1, 0.04));
    assertThat(Plants.trueFit(fit, record(2, 0))).isGreaterThan(least);
    assertThat(fit.blocks().input(0).delay()).isEqualTo(2);
    assertThat(fit.blocks().input(1).delay()).isEqualTo(5);
    List<Channel> channels = fit.review().channels();
    assertThat(channels.get(0).importance()).isGreaterThan(channels.get(1).importance());
    assertThat(channels.get(2).importance()).isLessThan(estimator.equals("linear") ? 0.01 : 1e-4);
    // A linear model of this plant has misfit, which widens its bands.
    assertThat(channels.get(1).gainDeviation())
        .isBetween(1e-4, estimator.equals("linear") ? 0.2 : 0.07);
    assertThat(channels.get(1).gain())
        .isCloseTo(
            -0.5, within(estimator.equals("linear") ? 0.05 : 4 * channels.get(1).gainDeviation()));
  }

  @Test
  void namedSignalsGiveAPlant() {
    Experiment record = record(3, 0.02);
    double[] flow =
        Plants.noisy(
            lag(Vectors.scaled(3, record.input(1)), Math.exp(-1 / 8.0), 4), 0.02, 0, new Random(1));
    Plant plant =
        AUTO.fit(
            Signals.input("valve", record.input(0))
                .input("feed", record.input(1))
                .output("level", record.y())
                .output("flow", flow));
    Channel channel = plant.channel("feed", "flow");
    assertThat(new double[] {channel.gain(), channel.timeConstant(), channel.deadTime()})
        .containsExactly(new double[] {3, 8, 3}, within(0.05));
    assertThat(plant.channel("valve", "flow").importance()).isLessThan(1e-5);
    assertThat(plant.findings()).isEmpty();
    assertThatThrownBy(() -> plant.channel("pump", "flow"))
        .hasMessageContaining("'pump' among [valve, feed]");
    assertThatThrownBy(() -> plant.fit("level").model()).hasMessageContaining("blocks()");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3})
  void inputsThatMoveTogetherAreNamed(int shift) {
    Experiment record = record(4, 0.04);
    double[] twin =
        Plants.noisy(
            lag(Plants.each(record.input(0), x -> 2 * x + x * x), 0, shift),
            0.01,
            0,
            new Random(1));
    Plant plant =
        AUTO.fit(
            Signals.input("a", record.input(0))
                .input("b", record.input(1))
                .input("c", twin)
                .output("y", record.y()));
    assertThat(plant.findings())
        .filteredOn(finding -> finding.code() == Code.COLLINEAR)
        .singleElement()
        .asString()
        .contains("'a' and the input 'c'")
        .doesNotContain("'b'");
  }

  @Test
  @Tag("slow")
  void aConstantInputIsSaidAndWhatCannotTakeSeveralRefuses() {
    Experiment record = record(5, 0.04);
    Experiment steady =
        Experiment.ofInputs(
            new double[][] {record.input(0), record.input(1), new double[1500]}, record.y());
    Stream.of("auto", "kop", "kop-smooth")
        .forEach(
            name ->
                assertThat(codes(AUTO.withEstimator(name).fit(steady)))
                    .containsExactly(Code.CONSTANT_INPUT));
    assertThatThrownBy(() -> AUTO.withEstimator("als").fit(record))
        .isInstanceOf(UnidentifiableException.class)
        .hasMessage("als takes one input, not 3");
    assertThatThrownBy(
            () -> Experiment.ofInputs(new double[Experiment.MAX_INPUTS + 1][5], new double[5]))
        .hasMessageContaining("1 to 32 inputs");
  }

  @Test
  void manyInputsAreTakenOneAtATime() {
    Function<Long, Experiment> record =
        seed -> {
          Random random = new Random(seed);
          double[][] u =
              Stream.generate(() -> Plants.steps(random, 2500)).limit(8).toArray(double[][]::new);
          double[] y = new double[2500];
          IntStream.range(0, 6)
              .forEach(
                  input ->
                      Vectors.addTo(y, 1, lag(Plants.valve(u[input]), 0.5 + 0.06 * input, input)));
          return Experiment.ofInputs(u, Plants.noisy(y, seed == 1 ? 0.1 : 0, 0, random));
        };
    Fit fit = AUTO.fit(record.apply(1L));
    assertThat(fit.review().weak()).containsExactlyInAnyOrder(6, 7);
    assertThat(Plants.trueFit(fit, record.apply(2L))).isGreaterThan(98);
  }

  /**
   * The second input's gain is zero, or two of its deviations, which is too little for the search
   * to keep it.
   */
  @ParameterizedTest
  @ValueSource(doubles = {0, 0.012})
  @Tag("slow")
  void aWeakInputIsShrunkAndItsIntervalHoldsTheTruth(double gain) {
    List<Channel> weak =
        IntStream.range(0, 20)
            .mapToObj(
                seed -> {
                  Random random = new Random(7919L * seed + 1);
                  double[][] u = {Plants.steps(random, 400), Plants.steps(random, 400)};
                  return AUTO.fit(
                      Experiment.ofInputs(
                          u,
                          Plants.noisy(
                              Vectors.plus(lag(u[0], 0.7, 1), gain, lag(u[1], 0.7, 1)),
                              0.05,
                              0,
                              random)));
                })
            .filter(fit -> fit.review().weak().equals(List.of(1)))
            .map(fit -> fit.review().channels().get(1))
            .toList();
    assertThat(weak)
        .hasSizeGreaterThan(15)
        .allSatisfy(
            channel -> {
              assertThat(channel.gainDeviation()).isBetween(0.002, 0.012);
              assertThat(channel.timeConstant()).isNaN();
            });
    assertThat(weak)
        .filteredOn(channel -> Math.abs(channel.gain() - gain) > 1.96 * channel.gainDeviation())
        .hasSizeLessThan(gain == 0 ? 3 : 9);
  }
}
