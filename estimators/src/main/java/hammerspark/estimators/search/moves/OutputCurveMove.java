package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.starts.OutputCurveStart;
import java.util.List;

/** Lays the output curve anew over the signal that it sees, in the same basis or another. */
record OutputCurveMove() implements Move {
  @Override
  public String name() {
    return "output curve";
  }

  @Override
  public List<Attempt> neighbours(Space space, Solution from) {
    OutputModel model = from.model();
    return model.output().curve().stream()
        .flatMap(
            curve ->
                OutputCurveStart.basesNear(curve.basis(), Bases.over(space.sum(model), space, from))
                    .stream()
                    .map(curve::in))
        .map(curve -> space.shared(from, model.withOutput(Chain.of(curve))))
        .toList();
  }
}
