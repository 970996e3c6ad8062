package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/**
 * The model of one output: y = offset + output(the sum of inputs[j](u[j])) + noise.
 *
 * @param inputs a chain for each input
 * @param output the chain after the sum, which is empty or a curve
 * @param start how a run begins
 */
public record OutputModel(List<Chain> inputs, Chain output, double offset, Start start, Noise noise)
    implements Serializable {
  /** Copies the list, and throws IllegalArgumentException if it is empty. */
  public OutputModel {
    if (inputs.isEmpty() || !Double.isFinite(offset)) {
      throw new IllegalArgumentException(
          "a model needs an input and a finite offset, not " + inputs.size() + " and " + offset);
    }
    inputs = List.copyOf(inputs);
  }

  /** Returns the model that adds up some chains and an offset, with white noise. */
  public static OutputModel of(List<Chain> inputs, double offset, Start start) {
    return new OutputModel(inputs, Chain.of(), offset, start, Noise.WHITE);
  }

  /** Returns the chain of an input. */
  public Chain input(int index) {
    return inputs.get(index);
  }

  /** Returns the model with another chain for an input. */
  public OutputModel withInput(int index, Chain chain) {
    List<Chain> changed = new ArrayList<>(inputs);
    changed.set(index, chain);
    return new OutputModel(changed, output, offset, start, noise);
  }

  /** Returns the model with other chains for all inputs. */
  public OutputModel withInputs(List<Chain> chains) {
    return new OutputModel(chains, output, offset, start, noise);
  }

  /** Returns the model with another chain after the sum. */
  public OutputModel withOutput(Chain chain) {
    return new OutputModel(inputs, chain, offset, start, noise);
  }

  /** Returns the model with another offset. */
  public OutputModel withOffset(double other) {
    return new OutputModel(inputs, output, other, start, noise);
  }

  /** Returns the model with other noise. */
  public OutputModel withNoise(Noise other) {
    return new OutputModel(inputs, output, offset, start, other);
  }

  /** Returns the places of the inputs that are not idle. */
  public int[] active() {
    int[] active = new int[inputs.size()];
    int count = 0;
    for (int index = 0; index < active.length; index++) {
      if (!input(index).idle()) {
        active[count++] = index;
      }
    }
    return Arrays.copyOf(active, count);
  }

  /**
   * Returns the sum of the inputs' chains, which the output curve sees.
   *
   * @throws IllegalArgumentException unless there is one signal for each input, all of one length
   */
  public double[] sum(double[]... signals) {
    boolean fitting = signals.length == inputs.size();
    for (double[] signal : signals) {
      fitting &= signal.length == signals[0].length;
    }
    if (!fitting) {
      throw new IllegalArgumentException(
          "the model needs "
              + inputs.size()
              + " inputs of one length, but was given lengths "
              + Arrays.stream(signals).map(signal -> signal.length).toList());
    }
    double[] sum = input(0).simulate(signals[0], start);
    for (int index = 1; index < signals.length; index++) {
      Vectors.addTo(sum, 1, input(index).simulate(signals[index], start));
    }
    return sum;
  }

  /** Returns the output for a sum of the inputs' chains. */
  public double[] outputOf(double[] sum) {
    return Vectors.shifted(sensed(sum), offset);
  }

  /**
   * Internal: returns that without the offset. It is the sum itself if there is no output curve.
   */
  public double[] sensed(double[] sum) {
    return output.blocks().isEmpty() ? sum : output.simulate(sum, start);
  }

  /** Returns the output, without noise, for one signal for each input. */
  public double[] simulate(double[]... signals) {
    double[] y = sensed(sum(signals));
    Vectors.shift(y, offset, y);
    return y;
  }

  /** Returns the longest dead time of any input, in rows. */
  public int delay() {
    int longest = 0;
    for (Chain chain : inputs) {
      longest = Math.max(longest, chain.delay());
    }
    return longest;
  }

  /** Tells whether some input's chain integrates. */
  public boolean integrates() {
    return any(Chain::integrates);
  }

  /** Returns the model with each chain changed, that after the sum too. */
  public OutputModel map(UnaryOperator<Chain> change) {
    return new OutputModel(
        inputs.stream().map(change).toList(), change.apply(output), offset, start, noise);
  }

  private boolean any(Predicate<Chain> test) {
    for (Chain chain : inputs) {
      if (test.test(chain)) {
        return true;
      }
    }
    return false;
  }

  /** Returns what the model is, by where its curves and filters stand. */
  public Blocks blocks() {
    if (output.blocks().isEmpty()) {
      return any(chain -> chain.prefilter().isPresent())
          ? Blocks.WIENER_HAMMERSTEIN
          : Blocks.HAMMERSTEIN;
    }
    return straight() ? Blocks.WIENER : Blocks.HAMMERSTEIN_WIENER;
  }

  /** Tells whether all curves of the inputs are straight lines. */
  public boolean straight() {
    return !any(chain -> !chain.curve().map(Curve::straight).orElse(true));
  }

  /**
   * Returns the label of {@link #blocks}, followed by those of the blocks that add to it, an
   * integrator first.
   */
  public String structure() {
    List<String> further = new ArrayList<>();
    for (Chain chain : inputs) {
      chain
          .only(Block::addsToStructure)
          .blocks()
          .forEach(block -> further.add("+" + block.label()));
    }
    return blocks().label()
        + further.stream()
            .distinct()
            .sorted(
                Comparator.comparing(
                        (String label) -> !label.equals("+" + new Integrator().label()))
                    .thenComparing(label -> label))
            .collect(Collectors.joining());
  }

  /** Tells whether another model has the same structure, and the same idle inputs. */
  public boolean alike(OutputModel other) {
    return structure().equals(other.structure()) && Arrays.equals(active(), other.active());
  }
}
