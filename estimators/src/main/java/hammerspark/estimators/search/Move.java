package hammerspark.estimators.search;

import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import java.util.List;

/** One kind of neighbour of a model. Each starts with nearly the same output as that model. */
public interface Move {
  /** Returns what the trace calls this move. */
  String name();

  /** Returns the neighbours of a solution that a space allows. */
  List<Attempt> neighbours(Space space, Solution from);

  /**
   * Tells whether one step foresees what a neighbour can reach. If not, the best is always refined.
   */
  default boolean foreseeable(Solution from) {
    return true;
  }
}
