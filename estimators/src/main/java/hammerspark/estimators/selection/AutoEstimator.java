package hammerspark.estimators.selection;

import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.Problem;

/** The estimator with the lowest held-out error, or the simplest that ties with it. */
public final class AutoEstimator implements Estimator {
  @Override
  public String name() {
    return "auto";
  }

  @Override
  public Fit fit(Problem problem) {
    int[] spikes = Spikes.find(problem);
    if (spikes.length == 0) {
      return choose(problem);
    }
    Fit fit = choose(problem.withRecords(Spikes.without(problem.records(), spikes)));
    return fit.with(
        Statistic.DISTRUSTED_ROWS, spikes.length + fit.get(Statistic.DISTRUSTED_ROWS).orElse(0));
  }

  private static Fit choose(Problem problem) {
    Estimator best = EstimatorSearch.choose(problem);
    return best.fit(problem).withChosen(best.name());
  }
}
