package hammerspark.estimators.findings;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RunawayTest {
  private static long unstable(BiFunction<double[], Random, double[]> plant) {
    return IntStream.range(0, 30)
        .mapToObj(seed -> new Random(7919L * seed))
        .filter(
            random -> {
              double[] u = Plants.steps(random, 1000);
              return Runaway.runsAway(
                  Sample.of(Records.of(Experiment.of(u, plant.apply(u, random)))));
            })
        .count();
  }

  private static double[] summed(double[] u, double... poles) {
    return Filters.apply(new double[] {0, 1}, Vectors.concat(new double[] {1}, poles), u);
  }

  @Test
  void aRealPoleBeyondOneIsFound() {
    assertThat(unstable((u, random) -> Plants.noisy(summed(u, -1.002), 0.1, 0, random)))
        .isEqualTo(30);
  }

  @Test
  void integratorsAndDriftAreNotUnstable() {
    assertThat(unstable((u, random) -> summed(u, -1))).isZero();
    assertThat(unstable((u, random) -> summed(u, -1.0001))).isZero();
    assertThat(unstable((u, random) -> Plants.noisy(summed(Plants.valve(u), -1), 0.1, 0, random)))
        .isZero();
    assertThat(unstable((u, random) -> Plants.noisy(Plants.lag(u, 0.8, 1), 0.1, 1, random)))
        .isZero();
  }

  @Test
  void anOscillationIsUnstableOnlyIfItGrows() {
    for (double radius : new double[] {0.99, 1.003}) {
      Random random = new Random(3);
      double[] u = Plants.steps(random, 800);
      double[] y = summed(u, -2 * radius * Math.cos(0.2), radius * radius);
      Fit fit =
          Identification.automatic()
              .fit(Experiment.of(u, Plants.noisy(y, 0.01 * Vectors.deviation(y), 0, random)));
      assertThat(Plants.codes(fit).contains(Code.UNSTABLE)).isEqualTo(radius > 1);
    }
  }
}
