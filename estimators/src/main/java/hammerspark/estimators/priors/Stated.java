package hammerspark.estimators.priors;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.Linearisation;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * What an engineer knows of a plant. A model must have this form and these signs, and a monotone
 * curve is a prior.
 *
 * @param signs of each input's gain: 1, -1, or 0 where it is not known. The list may end early.
 * @param earliest the least dead time in rows, and {@code latest} the greatest
 * @param further the blocks that the model must have, by the labels that follow a plus in a
 *     structure's name
 * @param control what a logged set point has shown of the first input
 */
public record Stated(
    Form process,
    List<Integer> signs,
    boolean monotone,
    double earliest,
    double latest,
    List<String> further,
    Control control)
    implements Prior {
  /** No statement at all. */
  public static final Stated NOTHING =
      new Stated(
          Form.ANY, List.of(), false, 0, Double.POSITIVE_INFINITY, List.of(), Control.UNKNOWN);

  /** A curve is held to its direction at so many points. */
  private static final int POINTS = 33;

  /** A fall against it by this share of the curve's range is one deviation of the prior. */
  private static final double FIRM = 1e-4;

  /**
   * The prior only holds a curve near its direction, so falls of up to this share of its range
   * pass.
   */
  private static final double SLIGHT = 0.01;

  /**
   * The response has not begun while it is below this share of its end. Several lags start slowly.
   */
  private static final double BEGUN = 0.15;

  /**
   * The two poles of two lags may meet and part a little, down to this damping, at which they
   * overshoot by 5 %.
   */
  private static final double DAMPED = 0.7;

  /** The form of the dynamics. */
  public enum Form {
    ANY,
    LAG,
    TWO_LAGS,
    INTEGRATING;

    /** Returns the name that the command line uses. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the number of poles, or zero if it is free. */
    public int poles() {
      return this == LAG ? 1 : this == TWO_LAGS ? 2 : 0;
    }
  }

  /**
   * Whether a controller moved the input.
   *
   * @param instant whether it acts on the y of the same row
   * @param excited whether its set point moves y
   */
  public record Control(boolean known, boolean instant, boolean excited) implements Serializable {
    public static final Control UNKNOWN = new Control(false, false, false);
  }

  /** Returns the same statements, with what a set point has shown. */
  public Stated with(Control other) {
    return new Stated(process, signs, monotone, earliest, latest, further, other);
  }

  /** Tells whether anything is said about the model itself. */
  public boolean binds() {
    return !with(Control.UNKNOWN).equals(NOTHING);
  }

  /** Returns the labels of the further blocks that a model lacks. */
  public List<String> lacking(OutputModel model) {
    return Stream.concat(
            further.stream(),
            Stream.of(new Integrator().label()).filter(unused -> process == Form.INTEGRATING))
        .distinct()
        .filter(label -> !model.structure().contains("+" + label))
        .toList();
  }

  private int sign(int input) {
    return input >= 0 && input < signs.size() ? signs.get(input) : 0;
  }

  /** Tells whether a model has the stated form. One without inputs says nothing against it. */
  public boolean admits(OutputModel model) {
    return model.active().length == 0
        || (lacking(model).isEmpty()
            && Arrays.stream(model.active()).allMatch(input -> admits(model, input)));
  }

  private boolean admits(OutputModel model, int input) {
    Chain chain = model.opened().input(input);
    if (chain.delay() > Math.ceil(latest) + 1 || !hasProcess(chain)) {
      return false;
    }
    Chain dynamics = chain.dynamics().only(block -> !block.integrates());
    boolean waits =
        earliest < 1
            || Math.abs(Vectors.sum(dynamics.impulse((int) earliest + 1)))
                <= BEGUN * Math.abs(dynamics.steady(1));
    if (!waits || (sign(input) == 0 && !monotone)) {
      return waits;
    }
    double[] values = chain.steadyAt(points(chain.curve().orElseThrow()));
    double sensor =
        model
            .output()
            .curve()
            .map(curve -> curve.steady(curve.basis().high()) - curve.steady(curve.basis().low()))
            .orElse(1.0);
    double[] range = Vectors.range(values, POINTS);
    return Arrays.stream(falls(values, direction(input, values, sensor))).sum()
        <= SLIGHT * (range[1] - range[0]);
  }

  private boolean hasProcess(Chain chain) {
    if (process.poles() == 0) {
      return true;
    }
    Linearisation whole = chain.only(Block::linear).linearised(0);
    double[] a = whole.a();
    boolean swings =
        a.length == 3
            && a[1] * a[1] < 4 * a[2]
            && a[1] < 0
            && -Math.log(a[2]) / 2
                < DAMPED * Math.hypot(Math.log(a[2]) / 2, Math.acos(-a[1] / 2 / Math.sqrt(a[2])));
    // One zero is a dead time that ends between two rows.
    return !chain.integrates()
        && a.length - 1 == process.poles()
        && whole.b().length <= 2
        && !swings;
  }

  private static double[] points(Curve curve) {
    return curve.basis().scaled()
        ? Vectors.grid(curve.basis().low(), curve.basis().high(), POINTS)
        : Vectors.grid(-1, 1, POINTS);
  }

  /** Returns the way that some values must go, given the sign of all that follows them. */
  private double direction(int input, double[] values, double after) {
    return sign(input) == 0
        ? Math.copySign(1, values[POINTS - 1] - values[0])
        : Math.copySign(1, after) * sign(input);
  }

  /**
   * Returns the steps that are held to a direction: each one of a monotone curve, and otherwise
   * that across the range.
   */
  private double[] steps(double[] values) {
    return monotone ? Vectors.differences(values) : new double[] {values[POINTS - 1] - values[0]};
  }

  private double[] falls(double[] values, double direction) {
    return Arrays.stream(steps(values)).map(step -> Math.max(0, -direction * step)).toArray();
  }

  /** Holds each step of a curve that goes the wrong way near zero, and leaves the others free. */
  @Override
  public List<Penalty> on(int input, Chain chain, Block block) {
    if (!(block instanceof Curve curve) || input == OUTPUT || !monotone) {
      return List.of();
    }
    double[] values = curve.at(points(curve));
    double[] range = Vectors.range(values, POINTS);
    double unit = FIRM * (range[1] - range[0]) + Double.MIN_NORMAL;
    double direction = Math.copySign(1, values[POINTS - 1] - values[0]);
    double[] falls = falls(values, direction);
    double[][] slopes =
        Arrays.stream(curve.basis().evaluate(points(curve)))
            .map(this::steps)
            .toArray(double[][]::new);
    for (double[] term : slopes) {
      Arrays.setAll(term, step -> falls[step] > 0 ? -direction * term[step] / unit : 0);
    }
    return List.of(new Penalty(Vectors.scaled(1 / unit, falls), slopes, /* adapts= */ false));
  }
}
