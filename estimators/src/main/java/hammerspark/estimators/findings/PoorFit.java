package hammerspark.estimators.findings;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import java.util.List;
import java.util.Optional;

/** A model that explains little, or fails on rows that it has not seen. */
final class PoorFit implements Check {

  /** Validation fails if its RMSE is this many times that of the fit, and its FIT is not good. */
  private static final double WORSE = 2;

  private static final double GOOD = 80;

  @Override
  public List<Finding> of(Subject subject) {
    return subject.score() >= SimulationError.WEAK
        ? List.of()
        : List.of(
            Code.POOR_FIT.formatted(
                "the model explains little of y, with a FIT of %.0f; look for a missing input or a"
                    + " large disturbance, or move the inputs further",
                subject.score()));
  }

  /**
   * Returns the finding about a model that fails on the rows that were kept back, if it does. Where
   * y hardly moves in those rows, their FIT is low for every model, so their RMSE must be high too.
   */
  static Optional<Finding> ofValidation(Fit fit, SimulationError validation) {
    double training = fit.get(Statistic.RMSE).orElse(Double.NaN);
    double spread = training / (1 - fit.get(Statistic.FIT).orElse(Double.NaN) / 100);
    boolean fails =
        (validation.rmse() > WORSE * training && validation.fit() < GOOD)
            || (validation.fit() < SimulationError.WEAK
                && validation.rmse() > (1 - GOOD / 100) * spread
                && validation.rmse() > training);
    return fails
        ? Optional.of(
            Code.POOR_FIT.formatted(
                "the model does not hold on the validation rows: their RMSE is %.3g, against %.3g"
                    + " on the fitted rows; if the plant changed, fit each part with --from and"
                    + " --to",
                validation.rmse(), training))
        : Optional.empty();
  }
}
