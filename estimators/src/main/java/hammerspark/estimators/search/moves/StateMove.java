package hammerspark.estimators.search.moves;

import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.Space;
import java.util.List;

/** Takes the first state as unknown, or as steady. A steady start costs no unknowns and no rows. */
record StateMove() implements Move {
  @Override
  public String name() {
    return "first state";
  }

  @Override
  public List<Attempt> neighbours(Space space, Solution from) {
    return space.freeStates().stream()
        .filter(free -> free != from.freeState())
        .map(free -> space.shared(from, from.model()).withFreeState(free))
        .toList();
  }
}
