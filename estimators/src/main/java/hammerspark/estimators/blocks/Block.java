package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One stage of a model: a signal goes in, and a signal of the same length comes out.
 *
 * <p>Every block is an immutable record. The stored form of a model takes its name and its fields
 * from the record, so the list below is the only registration that a new block needs.
 */
public sealed interface Block extends Serializable
    permits Curve, Taps, Rational, Delay, Integrator, Backlash, RateLimit, Loop {
  /** Returns the output for an input, as a new array. The input stays as it is. */
  double[] simulate(double[] input, Start start);

  /** Returns where the output settles under a constant input. For an integrator it is the slope. */
  double steady(double input);

  /** Does the same for each of some inputs. */
  default double[] steadyAt(double[] inputs) {
    // A linear block has one gain for all.
    return linear()
        ? Vectors.scaled(steady(1), inputs)
        : Arrays.stream(inputs).map(this::steady).toArray();
  }

  /**
   * Returns the block's kind and size, such as {@code delay 3}. Blocks of one label differ only in
   * their numbers.
   */
  String label();

  /**
   * Tells whether the name of a model's structure lists this block, as in {@code
   * hammerstein+backlash}.
   */
  default boolean addsToStructure() {
    return false;
  }

  /** Returns how small changes pass while the input stands at a value. */
  Linearisation linearised(double input);

  /** Returns the time constant of each state that fades, in rows. */
  default double[] timeConstants() {
    return new double[0];
  }

  /** Tells whether the output goes on moving under a constant input. */
  default boolean integrates() {
    return false;
  }

  /** Tells whether the place where the output settles depends on the side that it came from. */
  default boolean hysteretic() {
    return false;
  }

  /**
   * Returns the same block with its parameters in the unit of time in which rows are so far apart.
   */
  default Block inTime(double sampleTime) {
    return this;
  }

  /** Returns the numbers that a fit may change. */
  default double[] parameters() {
    return new double[0];
  }

  /** Returns the block with other parameters, or nothing if it cannot have them. */
  default Optional<Block> with(double[] parameters) {
    return Optional.of(this);
  }

  /**
   * Returns the derivatives of a run. The default suits a linear block with no parameters.
   *
   * @param output what {@link #simulate} gave, with any free response added
   */
  default Derivatives derivatives(double[] input, double[] output, Start start) {
    return new Derivatives(List.of(), change -> simulate(change, start));
  }

  /** Tells whether the output is a linear function of the input. */
  default boolean linear() {
    return true;
  }

  /** Returns signals that span what inputs before the first row can leave in the output. */
  default List<double[]> freeResponses(int rows) {
    return List.of();
  }
}
