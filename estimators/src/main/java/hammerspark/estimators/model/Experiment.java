package hammerspark.estimators.model;

import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * An evenly sampled record of one output and its inputs. A row holds values of the same instant,
 * and NaN marks a missing one. Methods that name no input speak of the first.
 */
public final class Experiment implements Serializable {
  private static final long serialVersionUID = 2;

  /** The most inputs. KOP's moments grow with their square. */
  public static final int MAX_INPUTS = 32;

  private final double[][] inputs;
  private final double[] output;

  /** Whether no input is missing. */
  private final boolean complete;

  private Experiment(double[][] inputs, double[] output) {
    this(inputs, output, Arrays.stream(inputs).allMatch(Vectors::finite));
  }

  private Experiment(double[][] inputs, double[] output, boolean complete) {
    this.inputs = inputs;
    this.output = output;
    this.complete = complete;
  }

  /**
   * Returns a record of copies of the arrays.
   *
   * @throws IllegalArgumentException if their lengths differ or a value is infinite
   */
  public static Experiment of(double[] u, double[] y) {
    return ofInputs(new double[][] {u}, y);
  }

  /**
   * Returns a record of copies of several inputs and an output.
   *
   * @throws IllegalArgumentException if their lengths differ, a value is infinite, or there are
   *     more than {@link #MAX_INPUTS}
   */
  public static Experiment ofInputs(double[][] u, double[] y) {
    double[][] copies = new double[u.length][];
    Arrays.setAll(copies, input -> u[input].clone());
    return sharing(copies, y.clone());
  }

  /** Internal: does the same without copies, for arrays that nobody will change. */
  public static Experiment sharing(double[][] u, double[] y) {
    if (u.length < 1 || u.length > MAX_INPUTS) {
      throw new IllegalArgumentException(
          "a model has 1 to " + MAX_INPUTS + " inputs, not " + u.length);
    }
    boolean complete = true;
    for (double[] input : u) {
      complete &= check("u", input, y.length);
    }
    check("y", y, y.length);
    return new Experiment(u, y, complete);
  }

  /** Refuses a wrong length or an infinite value, and tells whether no value is missing. */
  private static boolean check(String name, double[] signal, int rows) {
    if (signal.length != rows) {
      throw new IllegalArgumentException(
          name + " has " + signal.length + " rows but y has " + rows);
    }
    boolean finite = Vectors.finite(signal);
    for (int t = 0; !finite && t < rows; t++) {
      if (Double.isInfinite(signal[t])) {
        throw new IllegalArgumentException(name + " is infinite in row " + (t + 1));
      }
    }
    return finite;
  }

  /** Returns the number of rows. */
  public int rows() {
    return output.length;
  }

  /** Returns the number of inputs. */
  public int inputs() {
    return inputs.length;
  }

  /** Returns the input in a row. */
  public double u(int row) {
    return inputs[0][row];
  }

  /** Returns one of the inputs in a row. */
  public double u(int input, int row) {
    return inputs[input][row];
  }

  /** Returns a copy of the input. */
  public double[] u() {
    return input(0);
  }

  /** Returns a copy of one of the inputs. */
  public double[] input(int index) {
    return inputs[index].clone();
  }

  /** Internal: returns the least and the greatest value of an input in some leading rows. */
  public double[] range(int input, int rows) {
    return Vectors.range(inputs[input], rows);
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
        : new Experiment(
            Arrays.stream(inputs)
                .map(input -> Arrays.copyOfRange(input, from, to))
                .toArray(double[][]::new),
            Arrays.copyOfRange(output, from, to));
  }

  /** Returns the same record with the output missing in a range of rows. */
  public Experiment withoutOutput(int from, int to) {
    double[] masked = output.clone();
    Arrays.fill(masked, from, to, Double.NaN);
    return new Experiment(inputs, masked, complete);
  }

  /** Returns the same inputs with a copy of another output. */
  public Experiment withOutput(double[] y) {
    check("y", y, rows());
    return new Experiment(inputs, y.clone(), complete);
  }

  /** Returns the record with only some of its inputs. */
  public Experiment withInputs(int... indices) {
    return new Experiment(
        Arrays.stream(indices).mapToObj(index -> inputs[index]).toArray(double[][]::new), output);
  }

  /** Returns the record after some more rows, in which the first inputs stand and y is missing. */
  public Experiment settledFor(int rows) {
    return new Experiment(
        Arrays.stream(inputs)
            .map(
                input ->
                    Vectors.concat(Vectors.filled(rows, input.length == 0 ? 0 : input[0]), input))
            .toArray(double[][]::new),
        Vectors.concat(Vectors.filled(rows, Double.NaN), output),
        complete);
  }

  boolean inputComplete() {
    return complete;
  }

  /** Returns the input with each gap filled by the value before it, or at the start, after it. */
  public double[] heldInput() {
    return held(inputs[0]);
  }

  /** Returns all inputs, each filled as {@link #heldInput} is. */
  public double[][] heldInputs() {
    return Arrays.stream(inputs).map(this::held).toArray(double[][]::new);
  }

  /** Returns the same without a copy where it can, for a caller that only reads them. */
  double[][] sharedHeldInputs() {
    return complete ? inputs : heldInputs();
  }

  private double[] held(double[] input) {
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
      for (double[] input : inputs) {
        spoiledUntil = Double.isNaN(input[source]) ? source + delay + lags : spoiledUntil;
      }
      if (source + delay >= from) {
        known[source + delay - from] = source + delay >= spoiledUntil;
      }
    }
    return known;
  }

  /**
   * Internal: returns the record with more inputs, which are shared. They may pass {@link
   * #MAX_INPUTS}.
   */
  public Experiment withFurtherInputs(List<double[]> more) {
    return new Experiment(
        Stream.concat(Arrays.stream(inputs), more.stream()).toArray(double[][]::new), output);
  }
}
