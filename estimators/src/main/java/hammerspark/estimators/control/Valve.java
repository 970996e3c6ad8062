package hammerspark.estimators.control;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Linearisation;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * One input of a model, as a controller would move it.
 *
 * @param span the step across the middle of the input's values, with the levels of the other inputs
 * @param low the least value that was fitted, and {@code high} the greatest
 * @param others further levels of all inputs, at which the loop must hold too
 */
public record Valve(
    OutputModel model, StepTest span, double low, double high, List<double[]> others, Doubt doubt) {
  /**
   * A slope is taken over this share of the range to either side, as a loop that moves a little
   * sees it.
   */
  private static final double NEAR = 0.02;

  /**
   * Returns an input of a fit of {@code Identification}.
   *
   * @throws IllegalArgumentException if the fit has no such input, or no figures
   */
  public static Valve of(Fit fit, int input) {
    List<Channel> channels = fit.review().channels();
    if (input < 0 || input >= channels.size()) {
      throw new IllegalArgumentException(
          "the fit has the figures of " + channels.size() + " inputs, and none of input " + input);
    }
    Channel own = channels.get(input);
    return new Valve(
        fit.blocks(),
        StepTest.of(channels, input),
        own.low(),
        own.high(),
        List.of(
            channels.stream().mapToDouble(Channel::from).toArray(),
            channels.stream().mapToDouble(Channel::to).toArray()),
        Doubt.ofFigures(
                Math.abs(own.gainDeviation() / own.gain()),
                own.timeConstant(),
                own.timeConstantDeviation(),
                own.deadTimeDeviation(),
                curveCovariance(fit, input))
            .withSteady(steadyDeviations(fit, StepTest.of(channels, input), own)));
  }

  private static double[][] curveCovariance(Fit fit, int input) {
    if (fit.ensemble().isEmpty() || fit.blocks().input(input).idle()) {
      return new double[0][];
    }
    Basis basis = fit.blocks().input(input).curve().orElseThrow().basis();
    return fit.ensemble()
        .orElseThrow()
        .alike()
        .covariance(other -> other.input(input).curve().orElseThrow().in(basis).c());
  }

  private static double[] steadyDeviations(Fit fit, StepTest span, Channel channel) {
    if (fit.ensemble().isEmpty()) {
      return new double[0];
    }
    double[] inputs = Vectors.grid(channel.low(), channel.high(), (int) Math.round(1 / NEAR));
    return fit.ensemble()
        .orElseThrow()
        .only(other -> other.integrates(span.input()) == fit.blocks().integrates(span.input()))
        .deviations(other -> span.characteristic(other, inputs));
  }

  public int input() {
    return span.input();
  }

  public boolean integrates() {
    return model.integrates(input());
  }

  /** Returns where the span starts. */
  public double from() {
    return span.to() - span.size();
  }

  /** Returns the two inputs between which the slope at one is taken. They stay within the range. */
  double[] around(double u) {
    double reach = NEAR * (high - low);
    double start = Math.max(low, Math.min(high - 2 * reach, u - reach));
    return new double[] {start, start + 2 * reach};
  }

  /** Returns the small step around an operating point. */
  public StepTest stepAt(double u) {
    return new StepTest(input(), span.levelsAt(around(u)[0]), around(u)[1]);
  }

  /** Returns the gain around an operating point. Behind an integrator it is that of y's slope. */
  public double gainAt(double u) {
    return stepAt(u).change(model) / stepAt(u).size();
  }

  /**
   * Returns the deviation of that gain among curves of the model's own basis, as a share of it. A
   * flat place counts as half as steep as the span.
   */
  double doubtOfCurveAt(double u) {
    double[] ends = around(u);
    return doubt.ofSlope(model.input(input()).curve().orElseThrow(), ends[0], ends[1], span);
  }

  /** Returns the same, with what finer curves may do between the levels of a test. */
  double doubtOfGainAt(double u) {
    double[] ends = around(u);
    double change =
        Math.max(Math.abs(gainAt(u)), Math.abs(span.change(model) / span.size()) / 2)
            * (ends[1] - ends[0]);
    return Math.max(
        doubtOfCurveAt(u),
        doubt.ofChange((ends[0] - low) / (high - low), (ends[1] - low) / (high - low)) / change);
  }

  /**
   * Returns how small changes pass around an operating point, without any integrator. A corner of
   * the curve is rounded off, and an input reaches y a row later at the earliest.
   */
  Linearisation localAt(double u, double[] levels) {
    double[] start = levels.clone();
    start[input()] = around(u)[0];
    StepTest step = new StepTest(input(), start, around(u)[1]);
    Linearisation own =
        model.loop().isPresent()
            ? model.linearised(input(), step.levelsAt(u))
            : model.input(input()).only(Block::linear).linearised(0);
    // Dividing by 1 - q is a running sum.
    double[] a =
        integrates() ? Arrays.copyOf(Vectors.runningSums(own.a()), own.a().length - 1) : own.a();
    double factor =
        model.loop().isPresent()
            ? 1
            : step.change(model) / step.size() * Vectors.sum(a) / Vectors.sum(own.b());
    int delay = own.b()[0] == 0 ? own.delay() : Math.max(1, own.delay());
    return new Linearisation(Vectors.scaled(factor, own.b()), a, delay);
  }
}
