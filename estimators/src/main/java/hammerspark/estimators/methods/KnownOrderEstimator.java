package hammerspark.estimators.methods;

import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.rational.OutputError;
import hammerspark.estimators.rational.RationalFit;
import hammerspark.estimators.rational.Realisation;

/** Internal: the prediction-error fit that is told the true order, started from ALS. */
public final class KnownOrderEstimator implements Estimator {
  @Override
  public String name() {
    return "nlhw";
  }

  @Override
  public Fit fit(Problem problem) {
    int order =
        problem
            .order()
            .orElseThrow(() -> new UnidentifiableException("nlhw must be told the order"));
    HammersteinModel start = new AlternatingLeastSquares().fit(problem).model();
    OutputError error = new OutputError(problem, start);
    if (error.rows() <= error.unknowns(order)) {
      throw new UnidentifiableException(
          "too few rows: "
              + error.rows()
              + " for the "
              + error.unknowns(order)
              + " unknowns of order "
              + order);
    }
    RationalFit found =
        error
            .refine(start, Realisation.of(start.g(), order))
            .orElseThrow(
                () -> new UnidentifiableException("the first transfer function overflows"));
    return error.describe(found).with(Uncertainty.of(found.directions(1)));
  }
}
