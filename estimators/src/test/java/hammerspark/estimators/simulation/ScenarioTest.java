package hammerspark.estimators.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Samples;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;

class ScenarioTest {
  private static Trial draw(String input, String nonlinearity, double outliers, double colour) {
    return new Scenario(
            10,
            50_000,
            30,
            InputSignal.parse(input),
            3,
            Nonlinearity.parse(nonlinearity),
            outliers,
            colour)
        .draw(new Streams(1, "a", 0));
  }

  private static double[] noise(Trial trial) {
    return Vectors.scaled(
        1 / Math.sqrt(trial.noiseVariance()),
        Vectors.plus(
            Arrays.copyOfRange(trial.experiment().y(), 1, 50_001),
            -1,
            trial.linearBlock().filter(trial.f(), 0)));
  }

  private static double neighbours(double[] x) {
    return Vectors.dot(Arrays.copyOfRange(x, 1, x.length), x) / Vectors.dot(x, x);
  }

  /** Stored studies drew their numbers this way, and a study that grows must go on alike. */
  @Test
  void aStreamIsTheOneThatTheLibrarySeedsFromItsNumber() {
    for (long run = 0; run < 20; run++) {
      Streams streams = new Streams(-run, "a", run);
      assertThat(streams.open("noise").longs(8).toArray())
          .containsExactly(
              RandomSource.XO_SHI_RO_256_PP.create(streams.seedFor("noise")).longs(8).toArray());
    }
  }

  @Test
  void drawsWhatItsKeysSay() {
    Trial trial = draw("coloured:0.6", "saturation", 0, 0.8);
    double[] clean = Vectors.centred(trial.linearBlock().filter(trial.f(), 0));
    assertThat(Vectors.dot(clean, clean) / 50_000 / trial.noiseVariance())
        .isCloseTo(10, within(1e-9));
    assertThat(Vectors.norm(noise(trial)) / Math.sqrt(50_000)).isCloseTo(1, within(0.03));
    assertThat(neighbours(noise(trial))).isCloseTo(0.8, within(0.01));
    assertThat(neighbours(trial.inputs())).isCloseTo(0.6, within(0.02));
    assertThat(Vectors.norm(trial.g())).isCloseTo(1, within(1e-12));
    assertThat(trial.linearBlock().order()).isEqualTo(3);
    assertThat(Arrays.stream(trial.f()).max()).hasValue(0.5);
    Trial other = draw("multi-level:5", "dead-zone", 0.05, 0);
    assertThat(Arrays.stream(other.f()).map(f -> f + 0.0).distinct().sorted())
        .containsExactly(-1.0, 0.0, 1.0);
    assertThat(Math.pow(Vectors.norm(noise(other)), 2) / 50_000)
        .isCloseTo(1 + 0.05 * 400, withinPercentage(10));
  }

  @Test
  void streamsDependOnEachPartAndNothingElse() {
    assertThat(
            Stream.of(
                    new Streams(1, "a", 0),
                    new Streams(2, "a", 0),
                    new Streams(1, "b", 0),
                    new Streams(1, "a", 1))
                .flatMap(streams -> Stream.of(streams.seedFor("x"), streams.seedFor("y"))))
        .doesNotHaveDuplicates();
    assertThat(Samples.paper(10, 4).experiment().y())
        .isEqualTo(Samples.paper(10, 4).experiment().y());
  }
}
