package hammerspark.estimators.search.starts;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.Space;
import java.util.List;
import java.util.stream.Stream;

/** Puts a curve behind the sum of the inputs' chains. It is fitted to y against that sum. */
public record OutputCurveStart() implements Extension {

  @Override
  public String name() {
    return "a curve at the output";
  }

  /** Returns the bases that an output curve may change to. A straight one would be no curve. */
  public static List<Basis> basesNear(Basis now, Bases bases) {
    return Stream.concat(
            bases.near(now, null, Basis.MAX_TERMS).stream(),
            bases.cornered(Bases.FIRST_TERMS).stream())
        .filter(basis -> basis.terms() > 2)
        .toList();
  }

  @Override
  public List<OutputModel> near(Space space, Solution from) {
    OutputModel model = from.model();
    if (model.blocks() != Blocks.HAMMERSTEIN || model.loop().isPresent()) {
      return List.of();
    }
    double[] sum = space.sum(model);
    Bases bases = Bases.over(sum, space, from);
    Scatter scatter = Scatter.of(sum, space, model);
    return !bases.any()
        ? List.of()
        : Stream.concat(
                Stream.of(bases.lay(Basis.natural(Bases.FIRST_TERMS))),
                bases.cornered(Bases.FIRST_TERMS).stream())
            .map(basis -> model.withOutput(Chain.of(scatter.curve(basis))))
            .toList();
  }

  /** The input curves may have stood in for the output curve, so they also start straight. */
  @Override
  public List<List<OutputModel>> groups(Space space, Solution from) {
    List<OutputModel> near = near(space, from);
    return near.isEmpty() || !mayStraighten(space)
        ? List.of(near)
        : List.of(near, inPlaceOfCurves(space, from), FoldStart.of(space, from.model()));
  }

  private static boolean mayStraighten(Space space) {
    return space.constraints().terms() == null || space.constraints().blocks() == Blocks.WIENER;
  }

  @Override
  public List<OutputModel> inPlaceOfCurves(Space space, Solution from) {
    return !mayStraighten(space)
        ? List.of()
        : space
            .refinement()
            .refine(from.continuing(Straight.of(from.model(), space)), Refinement.Depth.ROUGH)
            .map(linear -> near(space, linear))
            .orElse(List.of());
  }
}
