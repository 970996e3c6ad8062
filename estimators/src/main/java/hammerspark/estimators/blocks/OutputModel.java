package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The model of one output: y = offset + output(the sum of inputs[j](u[j])) + noise.
 *
 * @param inputs a chain for each input
 * @param output the chain after the sum, which is empty, a curve or a {@link Loop}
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

  /** Returns the loop after the sum, if there is one. */
  public Optional<Loop> loop() {
    return output.last(Loop.class);
  }

  /**
   * Returns the model of chains that a loop resembles: each input gets the loop's poles, and the
   * terms are left out. It tells how long responses last. A model without a loop is returned as it
   * is.
   */
  public OutputModel opened() {
    return loop()
        .map(
            loop ->
                withOutput(Chain.of())
                    .withInputs(
                        inputs.stream()
                            .map(
                                chain ->
                                    chain.idle()
                                        ? chain
                                        : new Chain(
                                            Stream.concat(
                                                    chain.blocks().stream(), loop.opened().stream())
                                                .toList()))
                            .toList()))
        .orElse(this);
  }

  /** Tells whether a term of a loop depends on an input, which must then not be idle. */
  public boolean loopSees(int input) {
    return loop().filter(loop -> loop.sees(Loop.INPUTS + input)).isPresent();
  }

  /** Internal: runs what follows the sum. A loop also sees the inputs, and begins at an onset. */
  public Sensing sensing(double[] sum, double[][] signals, Onset onset) {
    Optional<Loop> loop = loop();
    if (loop.isEmpty()) {
      return new CurveRun(output, sum, start);
    }
    double[][] late = signals.clone();
    for (int input = 0; input < late.length; input++) {
      if (loopSees(input)) {
        late[input] = new Delay(input(input).delay()).simulate(signals[input], start);
      }
    }
    return new LoopRun(loop.get(), sum, late, onset);
  }

  /** Returns the output, without noise, for one signal for each input. */
  public double[] simulate(double[]... signals) {
    double[] y = sensing(sum(signals), signals, Onset.of(start)).output();
    Vectors.shift(y, offset, y);
    return y;
  }

  /** Internal: returns the sum while each input stands at a level. Integrators count as empty. */
  public double steadySum(double[] levels) {
    double sum = 0;
    for (int input : active()) {
      sum += input(input).integrates() ? 0 : input(input).steady(levels[input]);
    }
    return sum;
  }

  /** Returns how small changes of one input reach y, while all inputs stand at some levels. */
  public Linearisation linearised(int input, double[] levels) {
    Linearisation own = input(input).linearised(levels[input]);
    if (loop().isEmpty()) {
      return own.then(output.linearised(steadySum(levels)));
    }
    Loop.Tangent tangent = loop().get().tangent(steadySum(levels), levels);
    // The input reaches the loop through its chain, and through the terms that see it.
    int length = Math.max(own.b().length, own.a().length);
    double direct = input < tangent.byInput().length ? tangent.byInput()[input] : 0;
    return new Linearisation(
        Vectors.plus(Arrays.copyOf(own.b(), length), direct, Arrays.copyOf(own.a(), length)),
        Filters.multiply(own.a(), tangent.a()),
        own.delay());
  }

  /**
   * Returns the same response without a loop, if the loop has no terms and only holds poles that
   * the inputs share. The model must start steady.
   */
  public OutputModel withoutEmptyLoop() {
    return loop()
        .filter(loop -> loop.terms().isEmpty() && !loop.integrates())
        .map(
            loop ->
                withOutput(Chain.of())
                    .withOffset(offset + loop.steady(0))
                    .map(
                        chain ->
                            chain.has(Rational.class)
                                ? chain.with(
                                    new Rational(
                                        chain.rational().b(),
                                        Filters.multiply(chain.rational().a(), loop.a())))
                                : chain))
        .orElse(this);
  }

  /** Returns the longest dead time of any input, in rows. */
  public int delay() {
    int longest = 0;
    for (Chain chain : inputs) {
      longest = Math.max(longest, chain.delay());
    }
    return longest;
  }

  /** Tells whether y integrates some input. */
  public boolean integrates() {
    return any(Chain::integrates) || output.integrates();
  }

  /** Tells whether y integrates an input. */
  public boolean integrates(int input) {
    return input(input).integrates() || output.integrates();
  }

  /** Returns the model with each chain changed, that after the sum too. */
  public OutputModel map(UnaryOperator<Chain> change) {
    List<Chain> changed = new ArrayList<>(inputs);
    changed.replaceAll(change);
    return new OutputModel(changed, change.apply(output), offset, start, noise);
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
    if (output.curve().isEmpty()) {
      return any(chain -> chain.prefilter().isPresent())
          ? Blocks.WIENER_HAMMERSTEIN
          : Blocks.HAMMERSTEIN;
    }
    return straight() ? Blocks.WIENER : Blocks.HAMMERSTEIN_WIENER;
  }

  /** Tells whether anything but a curve of the inputs themselves is nonlinear. */
  public boolean bendsBeyondHammerstein() {
    return !withoutEmptyLoop().output.blocks().isEmpty()
        || any(chain -> !chain.idle() && !chain.aheadOfCurve().blocks().isEmpty());
  }

  /** Tells whether all curves of the inputs are straight lines. */
  public boolean straight() {
    return !any(chain -> !chain.curve().map(Curve::straight).orElse(true));
  }

  /**
   * Returns the label of {@link #blocks}, followed by those of the blocks that add to it, an
   * integrator first and a loop last.
   */
  public String structure() {
    Set<String> further = new TreeSet<>();
    for (Chain chain : inputs) {
      for (Block block : chain.blocks()) {
        if (block.addsToStructure() && !block.integrates()) {
          further.add("+" + block.label());
        }
      }
    }
    return blocks().label()
        + (integrates() ? "+" + new Integrator().label() : "")
        + String.join("", further)
        + (loop().filter(loop -> !loop.terms().isEmpty()).isPresent() ? "+loop" : "");
  }

  /** Tells whether another model has the same structure, and the same idle inputs. */
  public boolean alike(OutputModel other) {
    return structure().equals(other.structure()) && Arrays.equals(active(), other.active());
  }
}
