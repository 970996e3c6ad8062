package hammerspark.estimators.evidence;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Samples;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.simulation.InputSignal;
import hammerspark.estimators.simulation.Nonlinearity;
import hammerspark.estimators.simulation.Scenario;
import hammerspark.estimators.simulation.Streams;
import hammerspark.estimators.simulation.Trial;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvidenceSearchTest {
  private static Trial trial(double snr, int samples, int run) {
    return new Scenario(
            snr,
            samples,
            30,
            InputSignal.parse("gaussian"),
            4,
            Nonlinearity.parse("legendre"),
            0,
            0)
        .draw(new Streams(7, "test", run));
  }

  private static Evidence evidence(Experiment experiment) {
    return Evidence.of(Problem.of(experiment, Samples.PAPER).form(), new TunedCorrelated());
  }

  /**
   * Tells whether the search ends so far above a descent from the truth that its model is another.
   */
  private static boolean lost(Trial trial) {
    Evidence evidence = evidence(trial.experiment());
    EvidenceSearch search = new EvidenceSearch(evidence, Samples.PAPER.basis());
    Evaluation truth =
        evidence.at(
            Vectors.scaled(1 / Math.sqrt(trial.noiseVariance()), trial.c()), new double[] {1.5});
    return search.run().point().value() > search.descend(truth).point().value() + 20;
  }

  /** Without the plain starts, one in eight of the records of steps ends far above. */
  @ParameterizedTest
  @ValueSource(strings = {"uniform", "steps:10", "coloured"})
  void aRecordWithFewerRowsThanProductsEndsAtItsOptimum(String input) {
    assertThat(
            IntStream.range(0, 80)
                .parallel()
                .mapToDouble(run -> ManyStarts.gap(ManyStarts.firstOrder(input, 100, run)))
                .max()
                .orElseThrow())
        .isLessThan(2);
  }

  @Test
  void shortRecordsSeldomEndInAnotherValley() {
    assertThat(IntStream.range(0, 600).parallel().filter(run -> lost(trial(50, 200, run))).count())
        .isLessThan(2);
  }

  /** In this record, a first prior that may shrink without limit shuts out all taps but one. */
  @Test
  void theFirstPriorLeavesRoomForLaterTaps() {
    assertThat(lost(trial(1, 1000, 1139))).isFalse();
  }

  @Test
  void theStartIsSoGoodThatMostSearchesTakeFewEvaluations() {
    assertThat(Samples.median(run -> evaluations(Samples.paper(100, run)), 201)).isLessThan(9);
  }

  /**
   * Here the sign of the gain is often in doubt. A second start that goes all the way back takes
   * over 12.
   */
  @Test
  void aSecondStartEndsOnceItIsBackInTheFirstValley() {
    assertThat(
            IntStream.range(0, 600)
                .mapToDouble(run -> evaluations(trial(1, 1000, run)))
                .average()
                .orElseThrow())
        .isLessThan(11.3);
  }

  private static double evaluations(Trial trial) {
    Evidence evidence = evidence(trial.experiment());
    var unused = new EvidenceSearch(evidence, Samples.PAPER.basis()).run();
    return evidence.evaluations();
  }

  @Test
  void theSearchFindsWhatManyStartsFind() {
    assertThat(IntStream.range(0, 150).filter(run -> ManyStarts.gap(Samples.paper(10, run)) > 0.01))
        .isEmpty();
  }

  /**
   * In these runs the first descent ends hundreds above the best, with a clear gain of the wrong
   * sign.
   */
  @Test
  void aLevelOfTheWrongSignThatHasBentTheResponseIsFoundOut() {
    assertThat(IntStream.of(516, 15158, 24398, 25947, 39279, 42415, 48373))
        .allSatisfy(run -> assertThat(ManyStarts.gap(ManyStarts.paper(run))).isLessThan(0.01));
  }
}
