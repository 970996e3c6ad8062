package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Input of the same kind as a record's: its own, and then the same backwards. That has the same
 * levels and the same spectrum, but other moves.
 */
record Probe(double[][] inputs) {
  /** In a pool, the experiment in which y moves most stands for all. */
  static Probe of(Sample sample) {
    Experiment liveliest =
        Collections.max(
            sample.experiments(),
            Comparator.comparingDouble(
                experiment -> Vectors.norm(Vectors.aboutMean(experiment.y()))));
    return new Probe(
        Arrays.stream(liveliest.heldInputs())
            .map(input -> Vectors.concat(input, Vectors.reversed(input, input.length)))
            .toArray(double[][]::new));
  }

  /** Returns the deviation of a model's output. */
  double deviation(OutputModel model) {
    return Vectors.deviation(model.simulate(inputs));
  }

  /** An ensemble, and the root mean square by which its models differ. */
  record Spread(Ensemble ensemble, double size) {}

  /** Returns the root mean square by which the models of an ensemble differ. */
  double spread(Ensemble ensemble) {
    Spread whole = cut(ensemble, Double.POSITIVE_INFINITY);
    return steps(whole.ensemble()) < steps(ensemble) ? Double.NaN : whole.size();
  }

  private static int steps(Ensemble ensemble) {
    return ensemble.groups().stream().mapToInt(group -> group.steps().size()).sum();
  }

  /**
   * Shortens each direction that moves the output by more than a limit, and drops one that
   * overflows.
   */
  Spread cut(Ensemble ensemble, double limit) {
    double[] own = ensemble.groups().get(0).centre().simulate(inputs);
    List<Ensemble.Group> groups = new ArrayList<>();
    // The sum over the groups of weight (|centre - own|^2 + the sum of |step - centre|^2 / size^2)
    double squares = 0;
    for (Ensemble.Group group : ensemble.groups()) {
      double[] centre = groups.isEmpty() ? own : group.centre().simulate(inputs);
      double inGroup = Math.pow(apart(centre, own), 2);
      List<Ensemble.Step> steps = new ArrayList<>();
      for (Ensemble.Step step : group.steps()) {
        double moved = apart(step.model().simulate(inputs), centre);
        double size = Math.max(Math.abs(step.size()), moved / limit);
        if (Double.isFinite(size)) {
          steps.add(new Ensemble.Step(step.model(), Math.copySign(size, step.size())));
          inGroup += Math.pow(moved / size, 2);
        }
      }
      groups.add(new Ensemble.Group(group.centre(), steps, group.weight()));
      squares += group.weight() * inGroup;
    }
    return new Spread(new Ensemble(groups), Math.sqrt(squares));
  }

  /** Returns the root mean square by which two models differ. */
  double distance(OutputModel first, OutputModel second) {
    return apart(first.simulate(inputs), second.simulate(inputs));
  }

  /** Returns the deviation of the difference of two outputs. */
  private static double apart(double[] output, double[] other) {
    double level = Vectors.mean(output) - Vectors.mean(other);
    return Math.sqrt(Loops.BEST.distance(output, level, 1, other) / output.length);
  }
}
