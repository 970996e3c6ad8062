package hammerspark.estimators.findings;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.StepFigures;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import java.util.Arrays;
import java.util.List;

/** A step response that a time constant and a dead time describe badly. */
final class NotALag implements Check {
  /**
   * The share of the final change by which the lag may miss the response. Four equal lags in a row
   * stay within it.
   */
  private static final double MISS = 0.125;

  @Override
  public List<Finding> of(Subject subject) {
    OutputModel model = subject.fit().blocks();
    return Arrays.stream(model.active())
        .filter(input -> !subject.fit().review().weak().contains(input))
        .filter(
            input ->
                !(new StepFigures(model, StepTest.of(subject.fit().review().channels(), input))
                        .missOfLag()
                    <= MISS))
        .mapToObj(
            input ->
                Code.NOT_A_LAG.formatted(
                    "the response to %s is not that of a lag: it overshoots, swings or starts the"
                        + " wrong way, so use the whole model, and not its time constant and dead"
                        + " time",
                    subject.names().get(input)))
        .toList();
  }
}
