package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.starts.LoopStart;
import java.util.List;

/** Gives a loop a further pole, which starts at zero. */
record LoopOrderMove() implements Move {
  @Override
  public String name() {
    return "loop order";
  }

  @Override
  public List<Attempt> neighbours(Space space, Solution from) {
    OutputModel model = from.model();
    return model.loop().filter(loop -> loop.states() < LoopStart.MOST_POLES).stream()
        .map(loop -> from.continuing(model.withOutput(Chain.of(loop.withFurtherPole()))))
        .toList();
  }
}
