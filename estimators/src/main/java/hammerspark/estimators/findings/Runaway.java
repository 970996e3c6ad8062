package hammerspark.estimators.findings;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Space;
import java.util.Arrays;
import java.util.Optional;

/** An unstable plant. The fit keeps filters stable, so it ends pressed against that limit. */
public final class Runaway {
  /**
   * Past the limit, the squared error of an unstable plant would fall below this share. That of a
   * plant that integrates hardly falls.
   */
  private static final double SHARE = 0.5;

  private Runaway() {}

  /** Returns the finding if a mode outlasts the record, and a step without limits promises much. */
  public static Optional<Finding> of(Space space, Solution solution) {
    boolean atLimit =
        Arrays.stream(solution.blocks().active())
            .mapToObj(solution.blocks()::input)
            .anyMatch(chain -> Responses.slowest(chain) > space.sample().longest());
    return atLimit && solution.forecast() < SHARE * solution.meanSquare()
        ? Optional.of(
            Code.UNSTABLE.saying(
                "the plant seems to be unstable, and no stable filter can follow it; fit the closed"
                    + " loop instead, with its set point as u"))
        : Optional.empty();
  }
}
