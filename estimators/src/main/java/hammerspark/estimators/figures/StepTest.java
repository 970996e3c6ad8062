package hammerspark.estimators.figures;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * A step in one input of a model, while the others stand still.
 *
 * @param levels where each input stands before it
 */
public record StepTest(int input, double[] levels, double to) {
  /** The longest response that is followed, in rows. */
  private static final int LONGEST = 1 << 17;

  /**
   * A response is followed until its last half stays within this share of its peak from its end.
   */
  private static final double SETTLED = 0.01;

  /**
   * Returns the step from an input's 10 % to its 90 % quantile, with the others at their medians.
   */
  public static StepTest of(List<Channel> channels, int input) {
    double[] levels = channels.stream().mapToDouble(Channel::median).toArray();
    levels[input] = channels.get(input).from();
    return new StepTest(input, levels, channels.get(input).to());
  }

  /** Returns where y settles with the input at a value. Integrators count as empty. */
  public double steady(OutputModel model, double value) {
    return steady(model, new double[] {value})[0];
  }

  /** Does the same for each of some values. */
  public double[] steady(OutputModel model, double[] values) {
    double[] sums = new double[values.length];
    for (int other : model.active()) {
      Chain chain = model.input(other);
      if (!chain.integrates()) {
        Vectors.addTo(
            sums,
            1,
            other == input
                ? chain.steadyAt(values)
                : Vectors.filled(values.length, chain.steady(levels[other])));
      }
    }
    return model.outputOf(sums);
  }

  /** Returns the steady change of y. Behind an integrator it is the change of y's slope. */
  public double change(OutputModel model) {
    Chain chain = model.input(input);
    return chain.integrates()
        ? (chain.steady(to) - chain.steady(levels[input])) * meanSlope(model)
        : steady(model, to) - steady(model, levels[input]);
  }

  /**
   * Returns the change of a rival in the terms of a model. Where only one of them integrates, that
   * is the rival's change of y, or its slope, after some rows.
   */
  public double changeLike(OutputModel model, OutputModel rival, int rows) {
    if (model.input(input).integrates() == rival.input(input).integrates()) {
      return change(rival);
    }
    double[] response = response(rival, rows);
    return rival.input(input).integrates()
        ? Vectors.sum(response)
        : response[rows - 1] - response[rows - 2];
  }

  private static double meanSlope(OutputModel model) {
    return model
        .output()
        .curve()
        .map(
            curve ->
                (curve.steady(curve.basis().high()) - curve.steady(curve.basis().low()))
                    / (curve.basis().high() - curve.basis().low()))
        .orElse(1.0);
  }

  /** Returns the size of the step. */
  public double size() {
    return to - levels[input];
  }

  /** Returns the change of y, or of its slope, from the row of the step until it has settled. */
  public double[] response(OutputModel model) {
    Chain chain = stepped(model);
    double end = chain.steady(to) - chain.steady(levels[input]);
    for (int rows = 2 * (chain.delay() + Math.max(8, chain.taps())); ; rows *= 2) {
      double[] inner = inner(chain, rows);
      double[] late = Vectors.shifted(Arrays.copyOfRange(inner, rows / 2, rows), -end);
      if (rows >= LONGEST
          || Math.abs(late[Vectors.peak(late)]) <= SETTLED * Math.abs(inner[Vectors.peak(inner)])) {
        return sensed(model, inner);
      }
    }
  }

  /** Returns some rows of that response. */
  public double[] response(OutputModel model, int rows) {
    return sensed(model, inner(stepped(model), rows));
  }

  /** Backlash would make the step depend on what came before it. */
  private Chain stepped(OutputModel model) {
    return model.input(input).only(block -> !block.integrates() && !block.hysteretic());
  }

  private double[] inner(Chain chain, int rows) {
    double[] u = Vectors.filled(rows + 1, to);
    u[0] = levels[input];
    return Vectors.shifted(
        Arrays.copyOfRange(chain.simulate(u, Start.STEADY), 1, rows + 1),
        -chain.steady(levels[input]));
  }

  private double[] sensed(OutputModel model, double[] inner) {
    if (model.input(input).integrates()) {
      return Vectors.scaled(meanSlope(model), inner);
    }
    double start = steady(model.withOutput(Chain.of()).withOffset(0), levels[input]);
    return Vectors.shifted(
        model.outputOf(Vectors.shifted(inner, start)), -steady(model, levels[input]));
  }
}
