package hammerspark.estimators.search.starts;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Puts a filter ahead of an input's curve. The best single filter holds the poles and zeros of
 * both, so they are shared out (Sjöberg and Schoukens, Automatica, 2012).
 */
record PrefilterStart() implements Extension {
  /** At most so many ways of sharing are tried. Their number doubles with each pole and zero. */
  private static final int SHARINGS = 256;

  @Override
  public String name() {
    return "a filter ahead of the curve";
  }

  /**
   * Puts one of the two fastest lags ahead of the curve, and a zero behind it that undoes the lag.
   */
  @Override
  public List<OutputModel> near(Space space, Solution from) {
    OutputModel model = from.model();
    return Extension.eachInput(
        model,
        input -> {
          Chain chain = model.input(input);
          Rational filter = chain.rational();
          return !allows(model, chain)
              ? List.of()
              : Poles.lags(4).stream()
                  .skip(1)
                  .map(
                      lag ->
                          split(
                              chain,
                              Poles.unitGain(lag),
                              new Rational(
                                  Vectors.scaled(
                                      1 / Vectors.sum(lag), Filters.multiply(filter.b(), lag)),
                                  filter.a())))
                  .toList();
        });
  }

  @Override
  public List<List<OutputModel>> groups(Space space, Solution from) {
    OutputModel model = from.model();
    return List.of(
        near(space, from),
        Extension.eachInput(
            model,
            input -> allows(model, model.input(input)) ? shared(model.input(input)) : List.of()));
  }

  /** Each way of sharing has a minimum of its own. */
  @Override
  public boolean startsAlike() {
    return false;
  }

  private static boolean allows(OutputModel model, Chain chain) {
    return model.output().blocks().isEmpty() && chain.prefilter().isEmpty();
  }

  /** Returns a chain for each way of moving some poles and zeros ahead of the curve. */
  private static List<Chain> shared(Chain chain) {
    Rational filter = chain.rational();
    double[] b = filter.b();
    List<Chain> chains = new ArrayList<>();
    List<double[]> poles = Filters.factors(filter.a());
    List<double[]> zeros = b[0] == 0 ? List.of() : Filters.factors(Vectors.scaled(1 / b[0], b));
    long ways = 1L << (poles.size() + zeros.size());
    // An odd step visits every choice for each factor, also where there are too many ways for all.
    long step = (ways / SHARINGS) | 1;
    for (long way = 1; way < ways; way += step) {
      double[] firstPoles = chosen(poles, way);
      Optional<Rational> first = Rational.ifStable(chosen(zeros, way >> poles.size()), firstPoles);
      double[] otherPoles = chosen(poles, ~way);
      Optional<Rational> second =
          Rational.ifStable(
              zeros.isEmpty() ? b : Vectors.scaled(b[0], chosen(zeros, ~way >> poles.size())),
              otherPoles.length > 1 ? otherPoles : new double[] {1, 0});
      if (firstPoles.length > 1
          && first.isPresent()
          && second.isPresent()
          && first.get().steady(1) != 0) {
        chains.add(split(chain, first.get(), second.get()));
      }
    }
    return chains;
  }

  private static double[] chosen(List<double[]> factors, long bits) {
    return Filters.product(
        IntStream.range(0, factors.size())
            .filter(i -> (bits >> i & 1) == 1)
            .mapToObj(factors::get)
            .toList());
  }

  /** The first filter gets a gain of one, so that the curve sees signals of the same size. */
  private static Chain split(Chain chain, Rational first, Rational second) {
    double gain = first.steady(1);
    Chain behind = chain.with(second.times(gain));
    return behind.replacing(
        behind.indexOf(Curve.class), first.times(1 / gain), behind.curve().orElseThrow());
  }
}
