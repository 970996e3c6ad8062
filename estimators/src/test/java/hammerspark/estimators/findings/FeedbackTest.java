package hammerspark.estimators.findings;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Plants;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedbackTest {
  private static Stream<Feedback.Loop> loops(Function<Random, Experiment> record) {
    return IntStream.range(0, 30)
        .mapToObj(
            seed ->
                Feedback.of(Sample.of(Records.of(record.apply(new Random(seed)))), false)
                    .loops()
                    .get(0)
                    .loop());
  }

  /** Returns a PI loop around a lag, whose controller sees y some rows late. */
  private static Experiment loop(Random random, double setPoint, int late) {
    double[] targets = Plants.steps(random, 1500);
    double[] y = Plants.noisy(new double[1500], 0.05, 0.9, random);
    double[] u = new double[1500];
    double state = 0;
    double integral = 0;
    for (int t = 1; t < 1500; t++) {
      state = 0.85 * state + 0.15 * u[t - 1];
      y[t] += state;
      double error = setPoint * targets[t / 5] - y[t - late];
      integral += 0.1 * error;
      u[t] = integral + error;
    }
    return Experiment.of(u, y);
  }

  @ParameterizedTest
  @CsvSource({"0,0.8,1", "0.9,0.8,1", "0.9,0.8,0", "0,0,0", "0.4,0,0", "0.6,0.1,0"})
  void anOpenLoopIsOpenThoughItsPlantAnswersWithinTheRow(double inputPole, double pole, int delay) {
    assertThat(
            loops(
                random -> {
                  double[] u = Plants.noisy(new double[1500], 1, inputPole, random);
                  return Experiment.of(
                      u, Plants.noisy(Plants.lag(u, pole, delay), 0.05, 0.8, random));
                }))
        .containsOnly(Feedback.Loop.OPEN);
  }

  @Test
  void aControllerIsFoundWhetherItActsAtOnceOrARowLater() {
    assertThat(loops(random -> loop(random, 1, 1))).containsOnly(Feedback.Loop.CLOSED);
    assertThat(loops(random -> loop(random, 1, 0))).doesNotContain(Feedback.Loop.OPEN);
    assertThat(Feedback.of(Sample.of(Records.of(loop(new Random(1), 1, 0))), false).instant())
        .containsExactly(0);
  }

  @Test
  void aFixedSetPointShowsOnlyTheController() {
    assertThat(loops(random -> loop(random, 0, 0))).containsOnly(Feedback.Loop.UNEXCITED);
    assertThat(loops(random -> loop(random, 0, 1))).containsOnly(Feedback.Loop.UNEXCITED);
    assertThat(loops(random -> loop(random, 0.02, 1))).containsOnly(Feedback.Loop.UNEXCITED);
  }
}
