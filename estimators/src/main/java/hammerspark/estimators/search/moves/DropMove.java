package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.Space;
import java.util.List;

/** Makes an input idle, unless it is the last or a loop sees it. */
record DropMove(int input) implements Move {
  @Override
  public String name() {
    return "drop input";
  }

  @Override
  public List<Attempt> neighbours(Space space, Solution from) {
    OutputModel model = from.model();
    return model.input(input).idle() || model.active().length == 1 || model.loopSees(input)
        ? List.of()
        : List.of(space.shared(from, model.withInput(input, Chain.IDLE)));
  }
}
