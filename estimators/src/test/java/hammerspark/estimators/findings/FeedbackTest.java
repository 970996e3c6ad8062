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

  /** The thermostat sees the room itself, and not the noise of the logger's sensor. */
  @Test
  void aThermostatWithASetbackIsFound() {
    assertThat(
            loops(
                random -> {
                  double[] load = Plants.noisy(new double[900], 0.5, 0.9, random);
                  double[] u = new double[900];
                  double[] y = new double[900];
                  double room = 18;
                  for (int t = 0; t < 900; t++) {
                    y[t] = room + 0.03 * random.nextGaussian();
                    u[t] = Math.max(0, Math.min(1, 0.3 * ((t % 30 < 14 ? 20 : 16) - room)));
                    room += (4 + load[t] + 45 * u[t] - room) / 50;
                  }
                  return Experiment.of(u, y);
                }))
        .doesNotContain(Feedback.Loop.OPEN);
  }

  @ParameterizedTest
  @CsvSource({"20.3,0", "20.3,0.002", "61,0", "61,0.002"})
  void rampsThroughDryFrictionAreNoLoop(double period, double noiseOfInput) {
    assertThat(
            loops(
                random -> {
                  double[] u = Plants.signal(2000, t -> 4 * Math.abs(t / period % 1 - 0.5) - 1);
                  double[] speed = new double[2000];
                  for (int t = 1; t < 2000; t++) {
                    double free = 0.9 * speed[t - 1] + 0.2 * u[t - 1];
                    speed[t] = Math.signum(free) * Math.max(0, Math.abs(free) - 0.06);
                  }
                  return Experiment.of(
                      Plants.noisy(u, noiseOfInput, 0, random),
                      Plants.noisy(speed, 0.002, 0, random));
                }))
        .containsOnly(Feedback.Loop.OPEN);
  }
}
