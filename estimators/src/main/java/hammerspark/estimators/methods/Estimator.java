package hammerspark.estimators.methods;

import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import java.util.ServiceLoader;

/**
 * A way to fit a Hammerstein model. An implementation in another jar joins the jobs through {@link
 * ServiceLoader}. One instance serves many threads, so it keeps no state between fits.
 */
public interface Estimator {
  /** Returns the name that {@code --estimators} takes and the tables show. */
  String name();

  /**
   * Fits a model. The gain may sit anywhere, because the caller normalises it.
   *
   * @throws UnidentifiableException if the data cannot give a model
   */
  Fit fit(Problem problem);

  /**
   * Tells whether the estimator can do without the rows of one experiment, and so can pool many.
   */
  default boolean pools() {
    return true;
  }

  /** Tells whether the estimator can fit a problem with several {@link Problem#structures}. */
  default boolean takesSeveralInputs() {
    return false;
  }
}
