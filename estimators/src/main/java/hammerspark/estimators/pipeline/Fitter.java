package hammerspark.estimators.pipeline;

import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.SimulationError;
import java.util.function.Function;

/** Gives any estimator's model of some records, with its verdict. One thread uses it at a time. */
@FunctionalInterface
public interface Fitter {
  /**
   * Returns that fit.
   *
   * @param validation gives the error of a model on rows that the user has kept back
   * @throws UnidentifiableException if this estimator cannot make a model of the records
   */
  Fit fit(Estimator estimator, Function<Fit, SimulationError> validation);
}
