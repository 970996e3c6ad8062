package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Innovations;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Adds a lag or a resonance that the errors still show. Each of the {@link Poles} is scored by how
 * much of the errors it explains, and the best ones start on top of zeros that cancel them.
 */
record ModeMove(int input) implements ChainMove {
  @Override
  public String name() {
    return "mode";
  }

  @Override
  public List<Chain> near(Chain chain, Space space, Solution from) {
    OutputModel model = from.model();
    double[] residual = space.residual(from);
    int[] known = Vectors.presentPlaces(residual);
    double[] errors = Innovations.of(model.noise(), residual, known);
    double[] drive =
        Innovations.of(
            model.noise(),
            space.through(
                model.opened().input(input).replacing(chain.indexOf(Rational.class)), input),
            known);
    Function<Stream<double[]>, Optional<double[]>> best =
        factors -> PoleBank.best(factors.toList(), drive, errors);
    // What a pole explains is underrated near the poles in hand, so each side of those gets a try.
    int rows = space.sample().longest();
    double slowest = Responses.slowest(chain);
    List<double[]> lags =
        Stream.of(true, false)
            .flatMap(
                slower ->
                    best
                        .apply(
                            Poles.lags(rows).stream()
                                .filter(lag -> Filters.timeConstant(lag) > slowest == slower))
                        .stream())
            .toList();
    List<Chain> chains = new ArrayList<>();
    int last = chain.indexOf(Rational.class);
    Stream.concat(lags.stream(), best.apply(Poles.resonances(rows).stream()).stream())
        .forEach(factor -> cancelling(chain, last, factor).ifPresent(chains::add));
    chain
        .prefilter()
        .ifPresent(
            first ->
                lags.forEach(
                    factor ->
                        cancelling(chain, chain.blocks().indexOf(first), factor)
                            .ifPresent(chains::add)));
    return chains;
  }

  private static Optional<Chain> cancelling(Chain chain, int place, double[] factor) {
    Rational filter = (Rational) chain.blocks().get(place);
    return Rational.ifStable(
            Filters.multiply(filter.b(), factor), Filters.multiply(filter.a(), factor))
        .map(richer -> chain.replacing(place, richer));
  }
}
