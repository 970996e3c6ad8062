package hammerspark.estimators.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WorthTest {
  private static double medianShare(Function<Random, double[]> errors) {
    return Samples.median(seed -> Worth.of(errors.apply(new Random(seed))) / 20_000, 15);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5, 0.9})
  void noiseWithOnePoleIsWorthWhatTheFormulaSays(double pole) {
    assertThat(medianShare(random -> Plants.noisy(new double[20_000], 1, pole, random)))
        .isCloseTo((1 - pole) / (1 + pole), withinPercentage(15));
  }

  @Test
  void slowNoiseBeneathWhiteNoiseCountsThoughNeighboursHardlyShowIt() {
    // Half of the variance has the correlation time 99, so the whole has 50. Neighbours suggest 3.
    assertThat(
            medianShare(
                random ->
                    Plants.noisy(
                        Plants.noisy(new double[20_000], 0.2, 0.98, random), 1, 0, random)))
        .isCloseTo(1 / 50.0, withinPercentage(30));
  }

  @Test
  void aTrendIsStillWorthSomeRowsButNeverMoreThanItHas() {
    assertThat(Worth.of(Plants.signal(5000, t -> t - 2500))).isEqualTo(50);
    assertThat(Worth.of(Plants.signal(20, t -> t - 10))).isEqualTo(20);
    assertThat(Worth.of(new double[300])).isEqualTo(300);
  }
}
