package hammerspark.estimators.search;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Spaces and solutions for the tests of the search. */
public final class Spaces {
  public static final Constraints FREE =
      new Constraints(
          null, null, null, null, null, false, Initial.UNKNOWN, true, Blocks.HAMMERSTEIN, true);

  private Spaces() {}

  public static Space of(double[] u, double[] y) {
    return Space.of(Records.of(Experiment.of(u, y)), FREE, List.of(), Set.of());
  }

  /** Returns a straight line, a delay and a filter of unit gain with some real poles. */
  public static OutputModel lags(Space space, int delay, double... poles) {
    double[] a =
        Filters.product(Arrays.stream(poles).mapToObj(pole -> new double[] {1, -pole}).toList());
    double[] ends = {space.line(0).low(), space.line(0).high()};
    return OutputModel.of(
        List.of(
            Chain.of(
                Curve.through(space.line(0), ends, ends), new Delay(delay), Poles.unitGain(a))),
        0,
        Start.STEADY);
  }

  public static Solution refined(Space space, OutputModel model) {
    return space.refinement().refine(Attempt.of(model, false), Refinement.Depth.FINE).orElseThrow();
  }

  public static Solution evaluated(Space space, OutputModel model, boolean freeState) {
    return space.refinement().evaluate(Attempt.of(model, freeState)).orElseThrow();
  }

  public static Walk walk(Space space) {
    return new Walk(space, space.independent(), new SearchTrace(false));
  }
}
