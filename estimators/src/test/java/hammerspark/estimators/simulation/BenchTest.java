package hammerspark.estimators.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BenchTest {
  private static final Streams STREAMS = new Streams(1, "test", 0);

  @Test
  void aSequenceOfEveryLengthPassesThroughAllItsStates() {
    for (int bits = 2; bits <= 20; bits++) {
      // Only a full period has one more high than low value, and is all but uncorrelated with its
      // shifts.
      double[] period = TestSignals.prbs(STREAMS.open("input"), (1 << bits) - 1, 1);
      assertThat(Vectors.sum(period)).isEqualTo(1);
      assertThat(
              IntStream.range(0, period.length)
                  .mapToDouble(t -> period[t] * period[(t + 2) % period.length])
                  .sum())
          .isEqualTo(-1);
    }
  }

  @ParameterizedTest
  @CsvSource({"prbs:5,5", "steps:8,8", "multisine:9,1", "chirp,1", "gaussian:3,1", "multi-level,1"})
  void everyInputFillsItsRangeAndKeepsItsHold(String kind, int hold) {
    double[] u =
        Excitation.of(InputSignal.parse(kind)).over(25, 80).draw(STREAMS.open("input"), 2000);
    assertThat(Vectors.quantiles(u, 0)[0]).isBetween(25.0, 33.0);
    assertThat(Vectors.quantiles(u, 1)[0]).isBetween(72.0, 80.0);
    assertThat(IntStream.range(1, u.length).filter(t -> u[t] != u[t - 1]))
        .isNotEmpty()
        .allMatch(t -> t % hold == 0);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 3})
  void aGivenPlantIsItsDifferenceEquation(int delay) {
    double[] b = Vectors.concat(new double[delay], -0.5, 0.2);
    Given given =
        new Given(
            Excitation.of(InputSignal.parse("steps:3")).over(25, 80),
            new double[] {0.2, 1, 0.6, -0.01},
            b,
            new double[] {2, -1.5},
            1e-9);
    Run run = new Bench.OfRig(Scenario.paper(10), Rig.PAPER, given).draw(STREAMS);
    double[] f =
        Arrays.stream(run.experiment().u())
            .map(u -> 0.2 + u + 0.6 * u * u - 0.01 * u * u * u)
            .toArray();
    double[] y = new double[f.length];
    for (int t = delay; t < y.length; t++) {
      y[t] = (-0.5 * f[t - delay] + (t > delay ? 0.2 * f[t - delay - 1] + 1.5 * y[t - 1] : 0)) / 2;
    }
    assertThat(run.experiment().y()).containsExactly(y, within(1e-6));
    assertThat(run.truth().simulate(run.experiment().u())).containsExactly(y, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({
    "hammerstein,dead-zone",
    "wiener,legendre",
    "hammerstein-wiener,saturation",
    "wiener-hammerstein,legendre"
  })
  void theBlocksOfTheTruthGiveTheFreshRecord(String blocks, String curve) {
    Scenario scenario =
        new Scenario(
            10, 500, 30, InputSignal.parse("gaussian"), 3, Nonlinearity.parse(curve), 0, 0);
    Run run =
        new Bench.OfRig(
                scenario, new Rig(2, Blocks.parse(blocks), 0, 0), Given.nothing(scenario.input()))
            .draw(STREAMS);
    assertThat(Scores.fit(run.fresh().y(), run.truth().simulate(run.fresh().heldInputs())))
        .isGreaterThan(99.99);
  }
}
