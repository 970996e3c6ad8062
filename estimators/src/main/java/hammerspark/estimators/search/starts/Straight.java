package hammerspark.estimators.search.starts;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Space;
import java.util.Optional;

/** Starts whose input curves are straight lines. */
public final class Straight {
  private Straight() {}

  /** Returns a model with the nearest straight line for each input's curve. */
  public static OutputModel of(OutputModel model, Space space) {
    OutputModel straight = model;
    for (int input : model.active()) {
      Chain chain = model.input(input);
      Basis line = space.line(input);
      Curve nearest = chain.curve().orElseThrow().in(line);
      // The best line through an even curve is flat, and would leave nothing to refine.
      straight =
          straight.withInput(
              input, chain.with(nearest.c()[1] == 0 ? new Curve(line, line.line()) : nearest));
    }
    return straight;
  }

  /**
   * Returns the Wiener model that is left of a lone filter, curve and filter, if the second filter
   * is taken for a gain and a delay. The starts for an output curve may have missed that model.
   */
  public static Optional<OutputModel> withoutSecondFilter(OutputModel model, Space space) {
    int input = model.active()[0];
    Chain chain = model.input(input);
    if (model.active().length > 1 || !model.structure().equals(Blocks.WIENER_HAMMERSTEIN.label())) {
      return Optional.empty();
    }
    Basis line = space.line(input);
    double[] ends = {line.low(), line.high()};
    int delay =
        chain.delay()
            + (space.delayIsFree()
                ? Vectors.peak(chain.filter().impulse(space.sample().longest()))
                : 0);
    return Optional.of(
        model
            .withInput(
                input,
                Chain.of(
                    Curve.through(line, ends, ends),
                    new Delay(delay),
                    chain.prefilter().orElseThrow()))
            .withOutput(Chain.of(chain.curve().orElseThrow().mapped(chain.filter().steady(1), 0))));
  }

  /** Does the same, if some curve is bent and the user has left the curves to the search. */
  public static Optional<OutputModel> ifBent(OutputModel model, Space space) {
    return space.constraints().curvesAreFree() && !model.straight()
        ? Optional.of(of(model, space))
        : Optional.empty();
  }
}
