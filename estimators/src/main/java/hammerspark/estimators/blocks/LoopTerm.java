package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Scratch;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One part of a {@link Loop}'s feedback: a smooth curve along one direction, which may be
 * multiplied by one signal. With z the signals that the loop sees, each scaled to [-1, 1], it is
 *
 * <pre>
 * clamp(z[factor], -2, 2) (the sum of weights[i] S(direction'z + shift - i))
 * </pre>
 *
 * <p>S is a soft step from -1 to 1, so the term is bounded whatever z is.
 *
 * @param factor the place in z of the signal that multiplies the curve, or {@link #NO_FACTOR}
 * @param movable whether a fit may change the shift, and those entries of the direction that are
 *     not zero
 */
public record LoopTerm(
    int factor, double[] direction, double shift, double[] weights, boolean movable)
    implements Serializable {
  /** Stands for a factor of one. */
  public static final int NO_FACTOR = -1;

  /** A factor stops growing at twice its fitted range. */
  public static final double WIDEST = 2;

  /** The soft step has reached one here, and its slope is zero. */
  private static final double FLAT = 3;

  /** Copies the arrays, and throws IllegalArgumentException unless all numbers are finite. */
  public LoopTerm {
    if (factor < NO_FACTOR
        || factor >= direction.length
        || weights.length == 0
        || !Vectors.finite(Vectors.concat(Vectors.concat(direction, weights), shift))) {
      throw new IllegalArgumentException(
          "a term of a loop needs finite numbers, a weight, and a factor among its signals, not "
              + Arrays.toString(direction)
              + ", "
              + Arrays.toString(weights)
              + " and "
              + factor);
    }
    direction = direction.clone();
    weights = weights.clone();
  }

  /**
   * Returns a term of no size, with some steps that lie evenly around the point where direction'z
   * is a value.
   */
  public static LoopTerm around(
      double middle, double[] direction, int steps, int factor, boolean movable) {
    return new LoopTerm(factor, direction, (steps - 1) / 2.0 - middle, new double[steps], movable);
  }

  /** Returns the direction. */
  @Override
  public double[] direction() {
    return direction.clone();
  }

  /** Returns the weights. */
  @Override
  public double[] weights() {
    return weights.clone();
  }

  /** S(x) = x (27 + x^2) / (27 + 9 x^2) is within 0.03 of tanh, and exactly flat from 3 on. */
  static double step(double x) {
    return x >= FLAT ? 1 : x <= -FLAT ? -1 : x * (27 + x * x) / (27 + 9 * x * x);
  }

  private double position(double[] z) {
    double x = shift;
    for (int i = 0; i < direction.length; i++) {
      x += direction[i] * z[i];
    }
    return x;
  }

  static double clamped(double factor) {
    return factor > WIDEST ? WIDEST : factor < -WIDEST ? -WIDEST : factor;
  }

  double at(double[] z) {
    double x = position(z);
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * step(x - i);
    }
    return factor == NO_FACTOR ? sum : clamped(z[factor]) * sum;
  }

  /** Adds the term's slope by each signal at one z. */
  void addSlopes(double[] z, double[] slopes) {
    double[] x = {position(z)}, step = {0}, sum = {0}, slope = {0};
    for (int i = 0; i < weights.length; i++) {
      addStep(x, i, weights[i], step, sum, slope);
    }
    Vectors.addTo(
        slopes, factor == NO_FACTOR ? slope[0] : clamped(z[factor]) * slope[0], direction);
    if (factor != NO_FACTOR && Math.abs(z[factor]) < WIDEST) {
      slopes[factor] += sum[0];
    }
  }

  /** Fills an array with the shift, plus what the signals from some place on add in each row. */
  double[] positions(double[][] z, int from, double[] target) {
    Arrays.fill(target, shift);
    for (int place = from; place < direction.length; place++) {
      if (direction[place] != 0) {
        Vectors.addTo(target, direction[place], z[place]);
      }
    }
    return target;
  }

  /**
   * Takes the derivatives of some multiple of the term. Each array has an entry for each row.
   *
   * @param bySignal those by the first few signals of z are added to these
   * @param byParameter gives the arrays for those by the {@link #parameters}, in their order
   */
  void differentiate(
      double size,
      double[][] z,
      double[][] bySignal,
      Supplier<double[]> byParameter,
      Scratch scratch) {
    int rows = z[0].length;
    double[] x = positions(z, 0, scratch.get());
    double[] multiplier = scratch.get(), sum = scratch.get(), slope = scratch.get();
    Arrays.fill(multiplier, size);
    Arrays.fill(sum, 0);
    Arrays.fill(slope, 0);
    for (int t = 0; factor != NO_FACTOR && t < rows; t++) {
      multiplier[t] *= clamped(z[factor][t]);
    }

    for (int i = 0; i < weights.length; i++) {
      double[] column = byParameter.get();
      addStep(x, i, weights[i], column, sum, slope);
      Vectors.multiply(column, multiplier, column);
    }
    Vectors.multiply(multiplier, slope, slope);
    for (int place : along()) {
      if (place < bySignal.length) {
        Vectors.addTo(bySignal[place], direction[place], slope);
      }
      if (movable) {
        Vectors.multiply(z[place], slope, byParameter.get());
      }
    }
    if (movable) {
      System.arraycopy(slope, 0, byParameter.get(), 0, rows);
    }
    for (int t = 0; factor != NO_FACTOR && factor < bySignal.length && t < rows; t++) {
      bySignal[factor][t] += Math.abs(z[factor][t]) < WIDEST ? size * sum[t] : 0;
    }
  }

  /** Sets S(x - place) in each row, and adds it and its slope, times a weight, to two sums. */
  private static void addStep(
      double[] x, double place, double weight, double[] step, double[] sum, double[] slope) {
    // These loops are short and have no branch, and so the compiler can use vectors.
    for (int t = 0; t < x.length; t++) {
      step[t] = Math.max(-FLAT, Math.min(FLAT, x[t] - place));
    }
    for (int t = 0; t < x.length; t++) {
      // S' = ((9 - x^2) / (9 + 3 x^2))^2, and S = x / 9 + 8 x / (9 + 3 x^2)
      double inverse = 1 / (9 + 3 * step[t] * step[t]);
      double root = (9 - step[t] * step[t]) * inverse;
      slope[t] += weight * root * root;
      step[t] *= 1.0 / 9 + 8 * inverse;
    }
    Vectors.addTo(sum, weight, step);
  }

  /** Returns the weights. Those of a movable term are followed by its direction and its shift. */
  public double[] parameters() {
    return movable
        ? Vectors.concat(Vectors.concat(weights, Vectors.picked(direction, along())), shift)
        : weights();
  }

  LoopTerm with(double[] parameters) {
    double[] turned = direction();
    int[] places = along();
    for (int i = 0; movable && i < places.length; i++) {
      turned[places[i]] = parameters[weights.length + i];
    }
    return new LoopTerm(
        factor,
        turned,
        movable ? parameters[parameters.length - 1] : shift,
        Arrays.copyOf(parameters, weights.length),
        movable);
  }

  private int[] along() {
    return IntStream.range(0, direction.length).filter(place -> direction[place] != 0).toArray();
  }

  /** Tells whether the term depends on the signal at a place of z. */
  public boolean sees(int place) {
    return factor == place || (place < direction.length && direction[place] != 0);
  }

  /** Returns the term's kind, such as {@code u2 x curve of level}. */
  public String label() {
    return (factor == NO_FACTOR ? "" : name(factor) + " x ")
        + (weights.length == 1 ? "step of " : "curve of ")
        + Arrays.stream(along()).mapToObj(LoopTerm::name).collect(Collectors.joining(" and "));
  }

  private static String name(int place) {
    return place == Loop.LEVEL
        ? "level"
        : place == Loop.RATE ? "rate" : "u" + (place - Loop.INPUTS + 1);
  }
}
