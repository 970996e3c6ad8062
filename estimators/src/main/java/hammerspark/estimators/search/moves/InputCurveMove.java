package hammerspark.estimators.search.moves;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.Space;
import java.util.List;
import java.util.Optional;

/**
 * Gives an input's curve another basis. A curve behind other blocks is also laid anew over what it
 * sees.
 */
record InputCurveMove(int input) implements ChainMove {
  @Override
  public String name() {
    return "curve";
  }

  @Override
  public List<Chain> near(Chain chain, Space space, Solution from) {
    Curve curve = chain.curve().orElseThrow();
    Chain ahead = chain.aheadOfCurve();
    boolean direct = ahead.blocks().isEmpty();
    Optional<Basis> fixed = space.fixedBasis(input);
    if (fixed.isPresent() && direct) {
      return List.of();
    }
    Bases bases = Bases.over(space.through(ahead, input), space, from);
    boolean unscaled = direct && space.constraints().paper() && space.given().isEmpty();
    return fixed
        .filter(unused -> bases.any())
        .map(basis -> List.of(bases.lay(basis)))
        .orElseGet(
            () ->
                bases.near(
                    curve.basis(),
                    space.constraints().family(),
                    direct ? space.summary().input(input).levels().size() : Basis.MAX_TERMS))
        .stream()
        .filter(basis -> !direct || !basis.toString().equals(curve.basis().toString()))
        .map(basis -> unscaled && !basis.local() ? Basis.of(basis.family(), basis.terms()) : basis)
        .map(basis -> chain.with(curve.in(basis)))
        .toList();
  }

  /** A filter ahead of a spline can slide a corner onto a new knot, which one step does not see. */
  @Override
  public boolean foreseeable(Solution from) {
    Chain chain = from.blocks().input(input);
    return chain.prefilter().isEmpty() || !chain.curve().orElseThrow().basis().local();
  }
}
