package hammerspark.estimators;

import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.pipeline.Fitter;
import java.util.function.Function;

/** Records with their structure chosen and their moments shared. One thread uses it at a time. */
public final class PreparedRecords {
  private final Fitter fitter;

  PreparedRecords(Fitter fitter) {
    this.fitter = fitter;
  }

  /**
   * Fits, normalises and checks a model.
   *
   * @throws hammerspark.estimators.model.UnidentifiableException if this estimator cannot make a
   *     model of the records
   */
  public Fit fit(Estimator estimator) {
    return fit(estimator, unused -> SimulationError.NONE);
  }

  /**
   * Internal: does the same, and lets the verdict see a model's error on rows that were kept back.
   */
  public Fit fit(Estimator estimator, Function<Fit, SimulationError> validation) {
    return fitter.fit(estimator, validation);
  }
}
