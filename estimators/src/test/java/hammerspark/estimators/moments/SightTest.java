package hammerspark.estimators.moments;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Plants;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import org.junit.jupiter.api.Test;

class SightTest {
  private final double[] ramp = Plants.signal(500, t -> t);
  private final Experiment whole = Experiment.of(ramp, ramp);

  private static double highest(Experiment experiment) {
    return RecordSummary.of(Records.of(experiment)).input(0).high();
  }

  @Test
  void onlyALongGapInYHidesTheInput() {
    assertThat(highest(whole.withoutOutput(400, 500))).isEqualTo(499);
    assertThat(highest(whole.withoutOutput(399, 500))).isEqualTo(398);
  }

  @Test
  void anInputThatMovesOnlyOutOfSightIsNoConstant() {
    assertThat(
            highest(
                Experiment.of(Plants.signal(500, t -> Math.max(300, t)), ramp)
                    .withoutOutput(300, 500)))
        .isEqualTo(499);
  }

  @Test
  void eachExperimentOfAPoolHidesItsOwnRows() {
    Sample pool = new Sample(List.of(whole, whole.withoutOutput(0, 200)), true);
    assertThat(pool.inSight(pool.joined(Experiment::u)))
        .containsExactly(Vectors.concat(ramp, Plants.signal(500, t -> t < 200 ? Double.NaN : t)));
  }
}
