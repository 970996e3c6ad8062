package hammerspark.estimators.findings;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.FreeRun;
import java.util.List;

/** Errors that follow an input, so that the model misses part of the response. */
final class Residuals implements Check {
  /** Above this FIT the residual is rounding, and its correlations mean nothing. */
  private static final double EXACT_FIT = 99.9;

  @Override
  public List<Finding> of(Subject subject) {
    // In a closed loop the input follows the errors, whatever the model.
    if (subject.sample().pooled() || subject.closedLoop() || !(subject.score() < EXACT_FIT)) {
      return List.of();
    }
    Experiment experiment = subject.sample().experiments().get(0);
    OutputModel model = subject.fit().blocks();
    ResidualCorrelations found =
        ResidualCorrelations.of(
            model,
            subject.fit().extent().lags(),
            experiment,
            FreeRun.of(model, experiment, experiment.rows()));
    return found.followInput()
        ? List.of(
            Code.RESIDUALS.formatted(
                "the residuals are correlated with %s (%.2f at lag %d), so the model misses part of"
                    + " the response",
                subject.names().get(found.input()), found.cross()[found.lag()], found.lag()))
        : List.of();
  }
}
