package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gives a filter more or fewer zeros and poles. This also takes out a pole that a zero cancels. */
record OrderMove(int input) implements ChainMove {
  @Override
  public String name() {
    return "order";
  }

  @Override
  public List<Chain> near(Chain chain, Space space, Solution from) {
    List<Chain> chains = new ArrayList<>();
    for (int place = 0; place < chain.blocks().size(); place++) {
      if (chain.blocks().get(place) instanceof Rational filter) {
        for (Rational other : near(filter, new Reshaping(filter, space, from))) {
          chains.add(chain.replacing(place, other));
        }
      }
    }
    if (chain.integrates()) {
      chains.add(withoutIntegrator(chain));
    }
    return chains;
  }

  private static List<Rational> near(Rational filter, Reshaping reshaping) {
    List<Rational> filters = new ArrayList<>();
    filters.add(new Rational(Vectors.concat(filter.b(), 0), filter.a()));
    filters.add(new Rational(filter.b(), Vectors.concat(filter.a(), 0)));

    for (int[] change : new int[][] {{-1, 0}, {0, -1}, {-1, -1}, {-1, 1}}) {
      reshaping.by(0, change[0], change[1]).ifPresent(filters::add);
    }
    // Each mode is also left out as a whole, for a realisation would keep a slow one however weak.
    Filters.factors(filter.a())
        .forEach(factor -> reshaping.without(factor).ifPresent(filters::add));
    return filters;
  }

  /**
   * B / (A (1 - q)) is a ramp of the slope B(1) / A(1), plus a stable filter. That filter is kept.
   */
  private static Chain withoutIntegrator(Chain chain) {
    Rational filter = chain.rational();
    int length = Math.max(filter.zeros(), filter.poles()) + 1;
    double[] rest =
        Vectors.plus(
            Arrays.copyOf(filter.b(), length),
            -filter.steady(1),
            Arrays.copyOf(filter.a(), length));
    Chain stable =
        chain.with(
            new Rational(
                Arrays.copyOf(Vectors.runningSums(rest), Math.max(1, filter.zeros())), filter.a()));
    return stable.replacing(stable.indexOf(Integrator.class));
  }
}
