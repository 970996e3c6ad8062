package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A stable filter B/A, with both polynomials in rising powers of the delay operator. */
public record Rational(double[] b, double[] a) implements Block {
  /** Copies both, and throws IllegalArgumentException unless A starts with one and is stable. */
  public Rational {
    if (!valid(b, a)) {
      throw new IllegalArgumentException(
          "B must be finite, and A must start with 1 and be stable, but B = "
              + Arrays.toString(b)
              + " and A = "
              + Arrays.toString(a));
    }
    b = b.clone();
    a = a.clone();
  }

  /** Returns B/A, or nothing if it is not finite and stable. */
  public static Optional<Rational> ifStable(double[] b, double[] a) {
    return valid(b, a) ? Optional.of(new Rational(b, a)) : Optional.empty();
  }

  private static boolean valid(double[] b, double[] a) {
    return b.length > 0 && Vectors.finite(b) && a.length > 0 && a[0] == 1 && Filters.stable(a);
  }

  /** Returns B. */
  @Override
  public double[] b() {
    return b.clone();
  }

  /** Returns A. */
  @Override
  public double[] a() {
    return a.clone();
  }

  /** Returns the number of poles. */
  public int poles() {
    return a.length - 1;
  }

  /** Returns the number of zeros. */
  public int zeros() {
    return b.length - 1;
  }

  /** Returns this filter times a factor. */
  public Rational times(double factor) {
    return new Rational(Vectors.scaled(factor, b), a);
  }

  @Override
  public double[] simulate(double[] input, Start start) {
    return simulateLate(List.of(input), 0, start).get(0);
  }

  /**
   * Internal: returns the outputs for inputs of one length that have passed a dead time of some
   * rows. That is faster than one by one, and than a block of its own for the dead time.
   */
  public List<double[]> simulateLate(List<double[]> inputs, int delay, Start start) {
    List<double[]> outputs = new ArrayList<>(inputs.size());
    for (double[] input : inputs) {
      outputs.add(Filters.convolve(b, delay, input, start.before(input)));
    }
    Filters.divideInPlace(outputs, a);
    addLevels(inputs, start, outputs);
    return outputs;
  }

  /** Does the same for one input, in its own array, and returns that. */
  double[] overwrite(double[] signal, int delay, Start start) {
    double past = start.before(signal);
    Filters.divideInPlace(List.of(Filters.convolve(b, delay, signal, past, signal)), a);
    addLevel(past, signal);
    return signal;
  }

  /** The filter has run on what each input does beyond its past level. This adds the rest. */
  private void addLevels(List<double[]> inputs, Start start, List<double[]> outputs) {
    for (int i = 0; i < inputs.size(); i++) {
      addLevel(start.before(inputs.get(i)), outputs.get(i));
    }
  }

  private void addLevel(double past, double[] output) {
    if (past != 0) {
      Vectors.shift(output, steady(past), output);
    }
  }

  @Override
  public double steady(double input) {
    return input * (Vectors.sum(b) / Vectors.sum(a));
  }

  /** Returns B, then A without its leading one. */
  @Override
  public double[] parameters() {
    return Vectors.concat(b, Arrays.copyOfRange(a, 1, a.length));
  }

  @Override
  public Optional<Block> with(double[] parameters) {
    double[] poles = Arrays.copyOfRange(parameters, b.length - 1, parameters.length);
    poles[0] = 1;
    return ifStable(Arrays.copyOf(parameters, b.length), poles).map(Block.class::cast);
  }

  @Override
  public Derivatives derivatives(double[] input, double[] output, Start start) {
    return new Derivatives(
        derivativesLate(List.of(), input, 0, output, start, () -> new double[input.length]),
        change -> simulate(change, start));
  }

  /**
   * Internal: returns what some changes of the input do to the output, and then the derivatives by
   * the parameters. By b[k] that is x / A, k rows late, and by a[k] it is -y / A: two filters serve
   * them all.
   *
   * @param delay rows of dead time that the input and its changes have yet to pass
   * @param arrays where the results go
   */
  public List<double[]> derivativesLate(
      List<double[]> changes,
      double[] input,
      int delay,
      double[] output,
      Start start,
      Supplier<double[]> arrays) {
    List<double[]> columns = new ArrayList<>();
    for (double[] change : changes) {
      columns.add(Filters.convolve(b, delay, change, start.before(change), arrays.get()));
    }
    columns.add(
        Filters.convolve(new double[] {1}, delay, input, start.before(input), arrays.get()));
    columns.add(Filters.convolve(new double[] {-1}, 1, output, start.before(output), arrays.get()));
    Filters.divideInPlace(columns, a);
    double[] y = columns.remove(columns.size() - 1);
    double[] x = columns.remove(columns.size() - 1);
    addLevels(changes, start, columns);
    addDelayed(x, start.before(input) * (1 / Vectors.sum(a)), b.length, start, columns, arrays);
    addDelayed(y, -start.before(output) * (1 / Vectors.sum(a)), poles(), start, columns, arrays);
    return columns;
  }

  /** Adds a level to a signal, and lists it 0, 1 and more rows late. */
  private static void addDelayed(
      double[] signal,
      double level,
      int count,
      Start start,
      List<double[]> columns,
      Supplier<double[]> arrays) {
    if (level != 0) {
      Vectors.shift(signal, level, signal);
    }
    for (int k = 0; k < count; k++) {
      columns.add(k == 0 ? signal : new Delay(k).simulate(signal, start, arrays.get()));
    }
  }

  /** The modes are the impulse response of 1 / A, late by each row that the state spans. */
  @Override
  public List<double[]> freeResponses(int rows) {
    double[] impulse = Filters.impulse(new double[] {1}, a, rows);
    List<double[]> modes = new ArrayList<>();
    addDelayed(impulse, 0, Math.max(poles(), zeros()), Start.REST, modes, () -> new double[rows]);
    return modes;
  }

  @Override
  public String label() {
    return "filter " + zeros() + "/" + poles();
  }

  @Override
  public Linearisation linearised(double input) {
    return new Linearisation(b(), a(), 0);
  }

  @Override
  public double[] timeConstants() {
    double[] constants = {};
    for (double[] factor : Filters.factors(a)) {
      constants =
          Vectors.concat(
              constants, Vectors.filled(factor.length - 1, Filters.timeConstant(factor)));
    }
    return constants;
  }
}
