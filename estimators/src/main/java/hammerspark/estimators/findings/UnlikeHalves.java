package hammerspark.estimators.findings;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Space;
import java.util.List;
import java.util.Optional;

/** A record whose two halves ask for different models, by Chow's test. */
public final class UnlikeHalves {
  /**
   * A model for each half must leave less than this share of the squared error. Real plants all
   * waver.
   */
  private static final double SHARE = 0.7;

  private UnlikeHalves() {}

  /** Returns the finding on a solution of a space. */
  public static Optional<Finding> of(Space space, Solution solution) {
    Attempt attempt = solution.continuing(solution.model());
    double together = 0;
    double apart = 0;
    for (Refinement half :
        List.of(
            space.refinement().on(experiment -> experiment.withoutOutput(0, experiment.rows() / 2)),
            space
                .refinement()
                .on(
                    experiment ->
                        experiment.withoutOutput(experiment.rows() / 2, experiment.rows())))) {
      Optional<Solution> seen = half.evaluate(attempt);
      together += seen.map(Solution::cost).orElse(0.0);
      apart += seen.map(one -> one.forecast() * (double) one.rows()).orElse(0.0);
    }
    double rows = (double) solution.rows();
    Criterion criterion = space.around(solution);
    return apart < SHARE * together
            && criterion.misfit(apart / rows) + criterion.priceOfPart(solution.parameters())
                < criterion.misfit(together / rows)
        ? Optional.of(
            Code.POOR_FIT.formatted(
                "the model does not hold from one half of the record to the other: one for each"
                    + " would lower the squared error by %.0f %%; if the plant changed, fit each"
                    + " part with --from and --to",
                100 * (1 - apart / together)))
        : Optional.empty();
  }
}
