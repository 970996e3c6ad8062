package hammerspark.estimators.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimingTestTest {
  private static final int ROWS = 800;
  private static final int HOLD = 50;
  private static final int SEEDS = 200;

  private static double[] levels(Random random, int early) {
    double[] levels = random.doubles(ROWS, -1, 1).toArray();
    return Plants.signal(ROWS, t -> levels[(t + early) / HOLD]);
  }

  /**
   * Counts the seeds in which some errors, beside a drift, are found to keep time with the moves.
   */
  private static long found(Function<Random, double[]> errors) {
    return IntStream.range(0, SEEDS)
        .mapToObj(seed -> new Random(7919L * seed))
        .filter(
            random -> {
              double[] u = levels(random, 0);
              Space space = Spaces.of(u, Plants.lag(u, 0.8, 3));
              OutputModel model =
                  Spaces.lags(space, 3, 0.8)
                      .withNoise(new Noise(new double[] {1}, new double[] {1, -0.99}, 1e-4));
              double[] lagged = Plants.lag(errors.apply(random), 0.8, 3);
              return TimingTest.found(
                  space.sample(), model, Plants.noisy(lagged, 0.01, 0.99, random));
            })
        .count();
  }

  @Test
  void errorsThatStepWithTheInputAreFoundWhateverTheirSign() {
    assertThat(found(random -> Vectors.scaled(0.2, levels(random, 0)))).isGreaterThan(SEEDS - 10);
  }

  @Test
  void aDriftOrStepsAtOtherTimesAreSeldomFound() {
    assertThat(found(random -> new double[ROWS])).isLessThan(6);
    assertThat(found(random -> levels(random, HOLD / 2))).isLessThan(6);
  }

  @Test
  void oneHugeLoadThatFallsOnAMoveIsSeldomFound() {
    assertThat(found(random -> Plants.signal(ROWS, t -> t < 7 * HOLD ? 0 : 100))).isLessThan(20);
  }
}
