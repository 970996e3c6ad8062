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
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Starts for an output curve that folds, as |x| does. The best linear model then says little, so
 * the filter is built from the {@link Poles}: one factor, and then a second, each by how well some
 * curve then explains y.
 */
final class FoldStart {
  /** Factors are ranked on about so many rows, which give the size of an error to 4 %. */
  private static final int GLIMPSED = 300;

  private final Space space;
  private final OutputModel model;
  private final int input;
  private final double[] y;
  private final int[] glimpsed;
  private final double[] glimpse;
  private final List<double[]> factors;

  private record Sensed(Curve curve, double error) {}

  private record Ranked(double[] poles, double error) {}

  private FoldStart(Space space, OutputModel model) {
    this.space = space;
    this.model = model;
    input = model.active()[0];
    y = Scatter.levelled(space, model);
    int[] known = Vectors.presentPlaces(y);
    int count = Math.min(GLIMPSED, known.length);
    glimpsed =
        IntStream.range(0, count)
            .map(i -> known[(int) ((long) i * known.length / count)])
            .toArray();
    glimpse = Vectors.picked(y, glimpsed);
    int rows = space.sample().longest();
    factors = Stream.concat(Poles.lags(rows).stream(), Poles.resonances(rows).stream()).toList();
  }

  /** Returns the starts that explain more than a model of one input does. */
  static List<OutputModel> of(Space space, OutputModel model) {
    return model.active().length > 1 ? List.of() : new FoldStart(space, model).starts();
  }

  private List<OutputModel> starts() {
    double left = Vectors.norm(Vectors.present(space.residual(model)));
    Basis line = space.line(input);
    List<OutputModel> starts = new ArrayList<>();
    int found = model.input(input).delay();
    for (int delay :
        new TreeSet<>(List.of(found, Math.max(space.shortestDelay(input), found / 2)))) {
      Chain ahead = Chain.of(new Curve(line, line.line()), new Delay(delay));
      double[] drive = space.through(ahead, input);
      Optional<double[]> first = extended(drive, new double[] {1});
      for (double[] poles :
          Stream.of(first, first.flatMap(one -> extended(drive, one)))
              .flatMap(Optional::stream)
              .toList()) {
        Chain chain = ahead.replacing(1, new Delay(delay), Poles.unitGain(poles));
        fitted(Scatter.of(space.through(chain, input), y))
            .filter(fit -> fit.error() < left)
            .ifPresent(
                fit -> starts.add(model.withInput(input, chain).withOutput(Chain.of(fit.curve()))));
      }
    }
    return starts;
  }

  /** Returns some poles times the factor that explains y best. */
  private Optional<double[]> extended(double[] drive, double[] poles) {
    return space
        .spread(factors)
        .map(factor -> Filters.multiply(poles, factor))
        .filter(Filters::stable)
        .flatMap(
            more ->
                fitted(Scatter.of(glimpseThrough(drive, more), glimpse))
                    .map(fit -> new Ranked(more, fit.error()))
                    .stream())
        .min(Comparator.comparingDouble(Ranked::error))
        .map(Ranked::poles);
  }

  private double[] glimpseThrough(double[] drive, double[] poles) {
    return Vectors.picked(space.sample().through(Chain.of(Poles.unitGain(poles)), drive), glimpsed);
  }

  private static Optional<Sensed> fitted(Scatter scatter) {
    double[] range = Vectors.range(scatter.x(), scatter.x().length);
    if (!(range[0] < range[1])) {
      return Optional.empty();
    }
    Curve curve = scatter.curve(Legendre.withTerms(Bases.FIRST_TERMS).over(range[0], range[1]));
    return Optional.of(
        new Sensed(
            curve, Math.sqrt(Loops.BEST.distance(scatter.y(), 0, 1, curve.at(scatter.x())))));
  }
}
