package hammerspark.estimators.model;

import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A static nonlinearity f, then a delay and a linear block, then an offset. */
public final class HammersteinModel implements Serializable {
  private static final long serialVersionUID = 1;
  private static final double NOTICEABLE = 0.03;

  private final Structure structure;
  private final double[] coefficients;
  private final TransferFunction linearBlock;
  private final double offset;

  private HammersteinModel(
      Structure structure, double[] coefficients, TransferFunction linearBlock, double offset) {
    this.structure = structure;
    this.coefficients = coefficients;
    this.linearBlock = linearBlock;
    this.offset = offset;
  }

  /**
   * Returns the model with coefficients c in the structure's basis.
   *
   * @throws IllegalArgumentException if c does not fit the basis, or a value is not finite
   */
  public static HammersteinModel of(
      Structure structure, double[] c, TransferFunction linearBlock, double offset) {
    if (c.length != structure.basis().terms() || !Vectors.finite(c) || !Double.isFinite(offset)) {
      throw new IllegalArgumentException(
          "a model in "
              + structure.basis()
              + " needs that many finite coefficients and a finite offset, not "
              + Arrays.toString(c)
              + " and "
              + offset);
    }
    return new HammersteinModel(structure, c.clone(), linearBlock, offset);
  }

  /** Returns the basis, the lags, the delay and the assumptions. */
  public Structure structure() {
    return structure;
  }

  /** Returns the coefficients of f. */
  public double[] c() {
    return coefficients.clone();
  }

  /** Returns the impulse response over the lags. A block with poles goes on beyond them. */
  public double[] g() {
    return linearBlock.impulse(structure.lags());
  }

  /** Returns the linear block, without the delay. */
  public TransferFunction linearBlock() {
    return linearBlock;
  }

  /** Returns the constant that is added to the output. */
  public double offset() {
    return offset;
  }

  /** Returns the model with the offset that suits an experiment, if it has an offset at all. */
  public HammersteinModel withOffsetFor(Experiment experiment) {
    if (!structure.offset()) {
      return this;
    }
    if (linearBlock.order() > 0 && structure.initial() == Initial.UNKNOWN) {
      return new HammersteinModel(
          structure,
          coefficients,
          linearBlock,
          offset + InitialState.levelBeside(this, experiment));
    }
    double[] run = simulate(experiment, 0);
    boolean[] reliable = reliableRows(experiment, structure.initial());
    Function<IntPredicate, OptionalDouble> meanError =
        rows ->
            IntStream.range(0, run.length)
                .filter(rows)
                .mapToDouble(t -> experiment.y(t) - run[t])
                .filter(Double::isFinite)
                .average();
    return new HammersteinModel(
        structure,
        coefficients,
        linearBlock,
        offset
            + meanError
                .apply(t -> reliable[t])
                .orElseGet(() -> meanError.apply(t -> true).orElse(0)));
  }

  /** Returns f at each input. */
  public double[] f(double[] inputs) {
    return structure.basis().combine(coefficients, inputs);
  }

  /**
   * Returns the output for an input. The run starts at rest if the model was fitted so, and
   * otherwise as if the first input had stood for ever.
   */
  public double[] simulate(double[] inputs) {
    double[] hidden = f(inputs);
    double past = structure.initial() == Initial.ZERO || hidden.length == 0 ? 0 : hidden[0];
    for (int t = 0; t < hidden.length; t++) {
      hidden[t] -= past;
    }
    double[] output = linearBlock.filter(hidden, structure.delay());
    double level = offset + past * linearBlock.gain();
    for (int t = 0; t < output.length; t++) {
      output[t] += level;
    }
    return output;
  }

  /**
   * Returns a free run over an experiment. A missing input holds the value before it.
   *
   * @param warmUp how many leading outputs may set the initial state; no later output is read
   */
  public double[] simulate(Experiment experiment, int warmUp) {
    double[] output = simulate(experiment.heldInput());
    if (warmUp > 0 && structure.initial() == Initial.UNKNOWN) {
      InitialState.correct(this, experiment, Math.min(warmUp, output.length), output);
    }
    return output;
  }

  /**
   * Tells for each row whether a free run can be judged there: the rows that no missing input
   * reaches. With poles an input reaches all later rows, so only those that it may spoil are left
   * out.
   *
   * @param initial UNKNOWN also leaves out the rows that inputs before the first row reach
   */
  public boolean[] reliableRows(Experiment experiment, Initial initial) {
    return linearBlock.order() > 0
        ? experiment.inputKnown(
            0, experiment.rows(), structure.delay(), spoiledRows(experiment), Initial.ZERO)
        : experiment.inputKnown(0, experiment.rows(), structure.delay(), structure.lags(), initial);
  }

  /**
   * A held input is off by a usual step of f(u). It spoils the rows where g times that step is a
   * noticeable share of the output's deviation.
   */
  private int spoiledRows(Experiment experiment) {
    if (experiment.inputComplete()) {
      return 1;
    }
    double[] held = experiment.heldInput();
    double[] hidden = f(held);
    double steps =
        Math.sqrt(
            IntStream.range(1, hidden.length)
                .mapToDouble(t -> Math.pow(hidden[t] - hidden[t - 1], 2))
                .sum());
    double floor = NOTICEABLE * Vectors.norm(Vectors.centred(simulate(held)));
    double[] g = g();
    return 1
        + IntStream.range(0, g.length).filter(k -> Math.abs(g[k]) * steps > floor).max().orElse(0);
  }
}
