package hammerspark.estimators.findings;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Space;
import java.util.Arrays;
import java.util.Optional;

/** An unstable plant. The fit keeps its filters stable, so it cannot follow one. */
public final class Runaway {
  /** A pole counts if its mode grows by this share over the record. */
  private static final double GROWTH = 0.25;

  /**
   * Without the limit of stability, the squared error of a growing oscillation falls below this
   * share.
   */
  private static final double SHARE = 0.5;

  private Runaway() {}

  /** Returns the finding if y runs away, or swings ever wider. */
  public static Optional<Finding> of(Space space, Solution solution) {
    return runsAway(space.sample()) || swings(solution, space.sample())
        ? Optional.of(
            Code.UNSTABLE.saying(
                "the plant is unstable, and no stable filter can follow it; fit the closed loop"
                    + " instead, with its set point as u"))
        : Optional.empty();
  }

  /**
   * A regression on y's own past may be unstable, and shows the plant's poles in a closed loop too.
   */
  static boolean runsAway(Sample sample) {
    return Lagged.of(sample)
        .filter(
            lagged -> lagged.poleBeyond(1 + GROWTH / sample.longest()) > ResidualCorrelations.CLEAR)
        .isPresent();
  }

  /**
   * Where the input lacks some frequencies, that regression's complex poles can be anything. So the
   * fit is asked.
   */
  private static boolean swings(Solution solution, Sample sample) {
    return Arrays.stream(solution.blocks().active())
            .mapToObj(solution.blocks().opened()::input)
            .anyMatch(chain -> Responses.outlasts(chain, sample))
        && solution.forecast() < SHARE * solution.meanSquare();
  }
}
