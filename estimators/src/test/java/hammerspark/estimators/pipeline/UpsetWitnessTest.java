package hammerspark.estimators.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole fits of records with upsets, to which the first model bends. */
@Tag("slow")
class UpsetWitnessTest {
  private static double[] plant(double[] u) {
    return Plants.lag(Plants.valve(u), 0.9, 3);
  }

  @ParameterizedTest
  @CsvSource({"300, 1, true", "60, 1, false", "80, 3, false"})
  void shutdownsAndTripsAreLeftOut(int rows, int trips, boolean parked) {
    int right = 0;
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(7919L * seed);
      double[] u = Plants.steps(random, 2000);
      int[] firsts =
          IntStream.range(0, trips).map(trip -> 200 + 500 * trip + random.nextInt(300)).toArray();
      Arrays.fill(u, firsts[0], firsts[0] + (parked ? rows : 0), u[firsts[0]]);
      double[] drive = Plants.valve(u);
      double off = Vectors.quantiles(drive, 0)[0] - Vectors.deviation(drive);
      Arrays.stream(firsts).forEach(first -> Arrays.fill(drive, first, first + rows, off));
      Fit fit =
          Identification.automatic()
              .fit(Experiment.of(u, Plants.noisy(Plants.lag(drive, 0.9, 3), 0.02, 0, random)));
      boolean found =
          Plants.codes(fit).contains(Code.UPSET) && !Plants.codes(fit).contains(Code.FROZEN);
      right += found && Plants.trueFit(fit, UpsetWitnessTest::plant) > 95 ? 1 : 0;
    }
    assertThat(right).isGreaterThanOrEqualTo(8);
  }

  @Test
  void aShutdownAtALevelOfItsOwnIsFoundThoughACurveCanFollowIt() {
    int right = 0;
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(7919L * seed);
      double[] u = Plants.steps(random, 2000);
      Arrays.setAll(u, row -> row >= 700 && row < 1000 ? 0 : u[row] + Math.copySign(0.5, u[row]));
      double[] drive = u.clone();
      Arrays.fill(drive, 700, 1000, -2);
      Fit fit =
          Identification.automatic()
              .fit(Experiment.of(u, Plants.noisy(Plants.lag(drive, 0.9, 3), 0.02, 0, random)));
      right += Plants.codes(fit).contains(Code.UPSET) ? 1 : 0;
    }
    assertThat(right).isGreaterThanOrEqualTo(8);
  }

  @Test
  void aPlantThatNoBlockDescribesIsNotCutDownToTheRowsThatFit() {
    for (int seed = 0; seed < 6; seed++) {
      Random random = new Random(7919L * seed);
      double[] u = Plants.steps(random, 2000);
      Fit fit =
          Identification.automatic()
              .fit(Experiment.of(u, Plants.noisy(Plants.uneven(u, 0.6, 0.95), 0.005, 0, random)));
      assertThat(Plants.codes(fit)).as("seed %d", seed).doesNotContain(Code.UPSET);
    }
  }
}
