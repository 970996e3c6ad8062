package hammerspark.estimators.figures;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.Onset;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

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

  /** Does the same for each of some values. For a loop that integrates, it is y's slope. */
  public double[] steady(OutputModel model, double[] values) {
    Optional<Loop> loop = model.loop();
    return loop.isPresent()
        ? Arrays.stream(values)
            .mapToObj(this::levelsAt)
            .mapToDouble(
                at ->
                    loop.get().steady(model.steadySum(at), at)
                        + (model.integrates() ? 0 : model.offset()))
            .toArray()
        : sensed(model, sums(model, values));
  }

  /** Returns where y settles at each value of the input. Behind an integrator it is y's slope. */
  public double[] characteristic(OutputModel model, double[] values) {
    Chain chain = model.input(input);
    return chain.integrates() ? chain.steadyAt(values) : steady(model, values);
  }

  /** Returns where all inputs stand while this one is at a value. */
  public double[] levelsAt(double value) {
    double[] all = levels.clone();
    all[input] = value;
    return all;
  }

  private static double[] sensed(OutputModel model, double[] sums) {
    return Vectors.shifted(model.output().steadyAt(sums), model.offset());
  }

  private double[] sums(OutputModel model, double[] values) {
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
    return sums;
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
    if (model.integrates(input) == rival.integrates(input)) {
      return change(rival);
    }
    double[] response = response(rival, rows);
    return rival.integrates(input)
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
    double end =
        model.loop().isPresent() ? change(model) : chain.steady(to) - chain.steady(levels[input]);
    for (int rows = 2 * (chain.delay() + Math.max(8, chain.taps())); ; rows *= 2) {
      double[] inner = inner(model, rows);
      double[] late = Vectors.shifted(Arrays.copyOfRange(inner, rows / 2, rows), -end);

      if (rows >= LONGEST
          || Math.abs(late[Vectors.peak(late)]) <= SETTLED * Math.abs(inner[Vectors.peak(inner)])) {
        return seen(model, inner);
      }
    }
  }

  /** Returns some rows of that response. */
  public double[] response(OutputModel model, int rows) {
    return seen(model, inner(model, rows));
  }

  /** Backlash would make the step depend on what came before it. */
  private Chain stepped(OutputModel model) {
    return model.input(input).only(block -> !block.integrates() && !block.hysteretic());
  }

  /** Returns the response ahead of any curve at the output. */
  private double[] inner(OutputModel model, int rows) {
    double[] u = Vectors.filled(rows + 1, to);
    u[0] = levels[input];
    Chain chain = stepped(model);
    double[] own = Vectors.shifted(chain.simulate(u, Start.STEADY), -chain.steady(levels[input]));
    if (model.loop().isEmpty()) {
      return Arrays.copyOfRange(own, 1, rows + 1);
    }
    double[][] inputs = new double[levels.length][];
    Arrays.setAll(inputs, other -> other == input ? u : Vectors.filled(u.length, levels[other]));
    double[] x =
        new OutputModel(model.inputs(), model.output(), 0, Start.STEADY, Noise.WHITE)
            .sensing(Vectors.shifted(own, model.steadySum(levels)), inputs, Onset.of(Start.STEADY))
            .output();
    return Vectors.shifted(
        model.integrates() ? Vectors.differences(x) : Arrays.copyOfRange(x, 1, rows + 1), -x[0]);
  }

  private double[] seen(OutputModel model, double[] inner) {
    if (model.loop().isPresent()) {
      return inner;
    }
    if (model.input(input).integrates()) {
      return Vectors.scaled(meanSlope(model), inner);
    }
    return Vectors.shifted(
        sensed(model, Vectors.shifted(inner, model.steadySum(levels))),
        -steady(model, levels[input]));
  }
}
