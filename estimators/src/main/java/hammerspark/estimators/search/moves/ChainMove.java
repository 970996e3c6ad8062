package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.Space;
import java.util.List;

/** A move that changes the chain of one input, unless that is idle. */
interface ChainMove extends Move {
  /** Returns the place of the input. */
  int input();

  /** Returns the chains near the one that a solution has. */
  List<Chain> near(Chain chain, Space space, Solution from);

  @Override
  default List<Attempt> neighbours(Space space, Solution from) {
    OutputModel model = from.model();
    return model.input(input()).idle()
        ? List.of()
        : near(model.input(input()), space, from).stream()
            .filter(
                chain ->
                    chain.blocks().stream()
                        .noneMatch(
                            block ->
                                block instanceof Rational filter
                                    && Math.max(filter.poles(), filter.zeros())
                                        > Space.HIGHEST_ORDER))
            .map(chain -> from.continuing(model.withInput(input(), chain)).movingOnly(input()))
            .toList();
  }
}
