package hammerspark.estimators.model;

import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/** An evenly sampled record. A row holds u and y of the same instant; NaN marks a missing value. */
public final class Experiment implements Serializable {
  private static final long serialVersionUID = 1;

  private final double[] input;
  private final double[] output;

  /** Whether no input is missing. */
  private final boolean complete;

  private Experiment(double[] input, double[] output) {
    this.input = input;
    this.output = output;
    complete = Vectors.finite(input);
  }

  /**
   * Returns a record of copies of the arrays.
   *
   * @throws IllegalArgumentException if their lengths differ or a value is infinite
   */
  public static Experiment of(double[] u, double[] y) {
    if (u.length != y.length) {
      throw new IllegalArgumentException("u has " + u.length + " rows but y has " + y.length);
    }
    for (int t = 0; t < u.length; t++) {
      if (Double.isInfinite(u[t]) || Double.isInfinite(y[t])) {
        throw new IllegalArgumentException(
            (Double.isInfinite(u[t]) ? "u" : "y") + " is infinite in row " + (t + 1));
      }
    }
    return new Experiment(u.clone(), y.clone());
  }

  /** Returns the number of rows. */
  public int rows() {
    return input.length;
  }

  /** Returns the input in a row. */
  public double u(int row) {
    return input[row];
  }

  /** Returns a copy of the input. */
  public double[] u() {
    return input.clone();
  }

  /** Returns the output in a row. */
  public double y(int row) {
    return output[row];
  }

  /** Returns a copy of the output. */
  public double[] y() {
    return output.clone();
  }

  /** Returns the rows from one index up to, but without, another. */
  public Experiment slice(int from, int to) {
    return from == 0 && to == rows()
        ? this
        : new Experiment(Arrays.copyOfRange(input, from, to), Arrays.copyOfRange(output, from, to));
  }

  /** Returns the same record with the output missing in a range of rows. */
  public Experiment withoutOutput(int from, int to) {
    double[] masked = output.clone();
    Arrays.fill(masked, from, to, Double.NaN);
    return new Experiment(input, masked);
  }

  boolean inputComplete() {
    return complete;
  }

  /** Returns the input with each gap filled by the value before it, or at the start, after it. */
  public double[] heldInput() {
    double[] held = input.clone();
    if (complete) {
      return held;
    }
    double last = Arrays.stream(input).filter(Double::isFinite).findFirst().orElse(Double.NaN);
    for (int t = 0; t < held.length; t++) {
      last = Double.isNaN(held[t]) ? last : held[t];
      held[t] = last;
    }
    return held;
  }

  /**
   * Tells for each row in a range whether the inputs that reach it are all known.
   *
   * @param delay the rows between an input and the first output that it reaches
   * @param lags how many outputs an input reaches
   */
  public boolean[] inputKnown(int from, int to, int delay, int lags, Initial initial) {
    boolean[] known = new boolean[to - from];
    int spoiledUntil = initial == Initial.ZERO ? delay : delay + lags - 1;
    if (complete) {
      Arrays.fill(known, Math.max(from, Math.min(to, spoiledUntil)) - from, known.length, true);
      return known;
    }
    for (int source = Math.max(0, from - delay - lags + 1); source + delay < to; source++) {
      if (Double.isNaN(input[source])) {
        spoiledUntil = source + delay + lags;
      }
      if (source + delay >= from) {
        known[source + delay - from] = source + delay >= spoiledUntil;
      }
    }
    return known;
  }
}
