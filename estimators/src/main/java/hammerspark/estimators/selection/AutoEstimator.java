package hammerspark.estimators.selection;

import hammerspark.estimators.methods.ChosenOrderEstimator;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.methods.LinearEstimator;
import hammerspark.estimators.methods.RobustEstimator;
import hammerspark.estimators.methods.SmoothEstimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.Census;
import hammerspark.estimators.moments.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The estimator with the lowest held-out error, or the simplest that ties with it. */
public final class AutoEstimator implements Estimator {
  /** Fine splines add nothing to polynomials on an input with no more levels than this. */
  private static final int FEW_LEVELS = 4;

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
    if (Excitation.loneEvent(problem.records()).isPresent()) {
      Estimator rational = new ChosenOrderEstimator();
      return rational.fit(problem).withChosen(rational.name());
    }
    Fit plain = KernelEstimator.KOP.fit(problem);
    Optional<Experiment> single = problem.records().single();
    List<Estimator> candidates =
        new ArrayList<>(
            List.of(
                new LinearEstimator(),
                new ChosenOrderEstimator(),
                KernelEstimator.KOP,
                KernelEstimator.DC,
                KernelEstimator.SS));
    if (Census.of(problem.records()).levels().size() > FEW_LEVELS) {
      candidates.add(new SmoothEstimator());
    }
    if (single.isPresent() && RobustEstimator.heavyTailed(plain.model(), single.get())) {
      candidates.add(new RobustEstimator());
    }
    candidates.removeIf(candidate -> single.isEmpty() && !candidate.pools());
    Estimator best = CrossValidation.simplest(candidates, new CrossValidation(problem)::error);
    return (best.equals(KernelEstimator.KOP) ? plain : best.fit(problem)).withChosen(best.name());
  }
}
