package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.Space;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Hands an input's slowest mode over to the noise. From an unknown first state such a mode can
 * follow drift or a cycle that the input never caused.
 */
record HandOverMove(int input) implements Move {
  @Override
  public String name() {
    return "to noise";
  }

  @Override
  public List<Attempt> neighbours(Space space, Solution from) {
    OutputModel model = from.model();
    Chain chain = model.input(input);
    if (!space.constraints().noise() || chain.idle()) {
      return List.of();
    }
    Rational filter = chain.rational();
    double[] slowest =
        Collections.max(Filters.factors(filter.a()), Comparator.comparingDouble(Filters::radius));
    Noise noise = new Noise(drawnIn(slowest, Moves.SLOW_NOISE.d()), slowest, 0);
    return new Reshaping(filter, space)
        .without(slowest).stream()
            .flatMap(
                rest ->
                    space.freeStates().stream()
                        .map(
                            free ->
                                space.shared(
                                    model.withInput(input, chain.with(rest)).withNoise(noise),
                                    free)))
            .toList();
  }

  /** Returns a factor with its roots times that of a polynomial of first order. */
  private static double[] drawnIn(double[] factor, double[] by) {
    return IntStream.range(0, factor.length)
        .mapToDouble(k -> factor[k] * Math.pow(-by[1], k))
        .toArray();
  }
}
