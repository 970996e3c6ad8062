package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.screening.LoneLevel;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.starts.Straight;
import hammerspark.estimators.search.strategy.Refined;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A curve with a term for each level fits whatever the plant did there, also if it stuck or
 * latched. It then turns back, which the curves of few plants do. Each further move is one vote for
 * such a curve, and halves the odds of a straight line.
 */
final class TurningCurve {
  private static final int POINTS = 64;

  private static final Finding DOUBT =
      Code.POOR_FIT.saying(
          "the record cannot tell this curve, which turns back, from a valve that sticks or a"
              + " plant that trips; come to its levels again, from both sides");

  private TurningCurve() {}

  /** Returns a rival for each input whose curve turns back. */
  static Stream<Rival> of(Refined chosen) {
    OutputModel model = chosen.solution().model();
    return Arrays.stream(model.active())
        .boxed()
        .filter(unused -> chosen.space().constraints().curvesAreFree())
        .filter(input -> turns(model.input(input).steadyAt(levels(chosen.space(), input))))
        .flatMap(input -> straightened(chosen, input).stream());
  }

  private static double[] levels(Space space, int input) {
    return Vectors.grid(space.line(input).low(), space.line(input).high(), POINTS);
  }

  /** Tells whether the lesser of the ways up and down is more than slight beside the other. */
  private static boolean turns(double[] values) {
    double way = Vectors.sum(Vectors.magnitudes(Vectors.differences(values)));
    double net = Math.abs(values[values.length - 1] - values[0]);
    return way - net > Disagreement.SLIGHT * (way + net);
  }

  /** No other move speaks for a turn that one visit has taught, as in a trip. */
  private static boolean onlyAtALoneLevel(OutputModel model, Sample sample, int input) {
    double[] taken = Vectors.distinct(Vectors.present(sample.joined(one -> one.input(input))));
    return LoneLevel.of(model, sample)
        .filter(lone -> lone.input() == input)
        .map(lone -> Arrays.stream(taken).filter(u -> u < lone.low() || u > lone.high()).toArray())
        .filter(others -> !turns(model.input(input).steadyAt(others)))
        .isPresent();
  }

  private static Optional<Rival> straightened(Refined chosen, int input) {
    OutputModel model = chosen.solution().model();
    Curve curve = model.input(input).curve().orElseThrow();
    double levels = InputMoves.of(model, input, chosen.space().sample()).notable() + 1;
    double odds =
        onlyAtALoneLevel(model, chosen.space().sample(), input)
            ? 1
            : Math.pow(2, -Math.max(0, levels - curve.basis().terms()));
    return Straight.ifBent(model, chosen.space())
        .filter(unused -> odds > Rival.odds(Criterion.HOPELESS))
        .flatMap(
            start ->
                chosen
                    .searcher()
                    .refined(chosen.solution(), model.withInput(input, start.input(input))))
        .map(found -> new Rival(new Ensemble.Group(found.model(), List.of(), odds), DOUBT));
  }
}
