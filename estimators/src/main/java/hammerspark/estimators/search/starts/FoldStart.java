package hammerspark.estimators.search.starts;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Starts for an output curve that folds, as |x| does. The best linear model then says little, so
 * the filter is built from the {@link Poles}: one factor, and then a second, each by how well some
 * curve then explains y.
 */
final class FoldStart {
  private record Tried(OutputModel model, double[] poles, double error) {}

  private FoldStart() {}

  /** Returns the starts that explain more than a model of one input does. */
  static List<OutputModel> of(Space space, OutputModel model) {
    if (model.active().length > 1) {
      return List.of();
    }
    int input = model.active()[0];
    double[] y = Scatter.levelled(space, model);
    int rows = space.sample().longest();
    List<double[]> factors =
        Stream.concat(Poles.lags(rows).stream(), Poles.resonances(rows).stream()).toList();
    double[] residual = Vectors.present(space.residual(model));
    List<Tried> tried = new ArrayList<>();
    int found = model.input(input).delay();
    for (int delay :
        new TreeSet<>(List.of(found, Math.max(space.shortestDelay(input), found / 2)))) {
      Function<double[], Optional<Tried>> extended =
          poles ->
              space
                  .spread(factors)
                  .flatMap(
                      factor ->
                          tried(space, model, delay, Filters.multiply(poles, factor), y).stream())
                  .min(Comparator.comparingDouble(Tried::error));
      extended
          .apply(new double[] {1})
          .ifPresent(
              first -> {
                tried.add(first);
                extended.apply(first.poles()).ifPresent(tried::add);
              });
    }
    return tried.stream()
        .filter(one -> one.error() < Vectors.norm(residual))
        .map(Tried::model)
        .toList();
  }

  private static Optional<Tried> tried(
      Space space, OutputModel model, int delay, double[] poles, double[] y) {
    if (!Filters.stable(poles)) {
      return Optional.empty();
    }
    int input = model.active()[0];
    Basis line = space.line(input);
    Chain chain = Chain.of(new Curve(line, line.line()), new Delay(delay), Poles.unitGain(poles));
    Scatter scatter = Scatter.of(space.through(chain, input), y);
    double[] range = Vectors.range(scatter.x(), scatter.x().length);
    if (!(range[0] < range[1])) {
      return Optional.empty();
    }
    Curve curve =
        scatter.curve(Legendre.withTerms(OutputCurveStart.TERMS).over(range[0], range[1]));
    return Optional.of(
        new Tried(
            model.withInput(input, chain).withOutput(Chain.of(curve)),
            poles,
            Math.sqrt(Loops.BEST.distance(scatter.y(), 0, 1, curve.at(scatter.x())))));
  }
}
