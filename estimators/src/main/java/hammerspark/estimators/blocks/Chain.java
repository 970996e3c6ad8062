package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** Blocks in a row, each fed by the one before. An empty chain passes its input on. */
public record Chain(List<Block> blocks) implements Serializable {
  /** The chain of an input that does nothing. */
  public static final Chain IDLE = of(new Taps(new double[1]));

  /** Copies the list. */
  public Chain {
    blocks = List.copyOf(blocks);
  }

  /** Returns the chain of some blocks. */
  public static Chain of(Block... blocks) {
    return new Chain(List.of(blocks));
  }

  /** Tells whether this is the chain of an input that does nothing. */
  public boolean idle() {
    return blocks.size() == 1 && blocks.get(0) instanceof Taps taps && Vectors.norm(taps.g()) == 0;
  }

  /** Returns the output for an input. */
  public double[] simulate(double[] input, Start start) {
    double[] signal = blocks.isEmpty() ? input.clone() : input;
    for (int index = 0; index < blocks.size(); index++) {
      signal = signal == input ? simulate(index, signal, start) : overwrite(index, signal, start);
    }
    return signal;
  }

  /** Runs the block at a place on a signal that is no longer needed, in its array if it can. */
  private double[] overwrite(int index, double[] signal, Start start) {
    Block block = blocks.get(index);
    if (block instanceof Delay delay && !passesOn(index)) {
      return delay.simulate(signal, start, signal);
    }
    if (block instanceof Rational filter) {
      return filter.overwrite(signal, lateAt(index), start);
    }
    return block instanceof Taps taps
        ? taps.simulate(signal, start, signal)
        : simulate(index, signal, start);
  }

  /** Internal: returns the outputs for inputs of one length, which is faster than one by one. */
  public List<double[]> simulateAll(List<double[]> inputs, Start start) {
    List<double[]> signals = new ArrayList<>(inputs);
    if (blocks.isEmpty()) {
      signals.replaceAll(double[]::clone);
    }
    for (int index = 0; index < blocks.size(); index++) {
      int place = index;
      if (blocks.get(index) instanceof Rational filter) {
        signals = filter.simulateLate(signals, lateAt(index), start);
      } else {
        signals.replaceAll(signal -> simulate(place, signal, start));
      }
    }
    return signals;
  }

  /**
   * Internal: returns what the block at a place makes of a signal. A dead time that a filter
   * follows is left to that filter, which saves a copy.
   */
  public double[] simulate(int index, double[] signal, Start start) {
    return blocks.get(index) instanceof Rational filter
        ? filter.simulateLate(List.of(signal), lateAt(index), start).get(0)
        : passesOn(index) ? signal : blocks.get(index).simulate(signal, start);
  }

  /** Internal: tells whether the block at a place is a dead time that is left to the next. */
  public boolean passesOn(int index) {
    return index + 1 < blocks.size()
        && blocks.get(index) instanceof Delay
        && blocks.get(index + 1) instanceof Rational;
  }

  /** Internal: returns the rows of dead time that are left to the block at a place. */
  public int lateAt(int index) {
    return index > 0 && passesOn(index - 1) ? ((Delay) blocks.get(index - 1)).rows() : 0;
  }

  /**
   * Returns where the output settles under a constant input. With an integrator it is the slope.
   */
  public double steady(double input) {
    double value = input;
    for (Block block : blocks) {
      value = block.steady(value);
    }
    return value;
  }

  /** Does the same for each of some inputs. */
  public double[] steadyAt(double[] inputs) {
    double[] values = inputs.clone();
    for (Block block : blocks) {
      values = block.steadyAt(values);
    }
    return values;
  }

  /** Returns how small changes pass while the input stands at a value. */
  public Linearisation linearised(double input) {
    Linearisation whole = Linearisation.ofGain(1);
    double level = input;
    for (Block block : blocks) {
      whole = whole.then(block.linearised(level));
      level = block.steady(level);
    }
    return whole;
  }

  /** Returns the labels of the blocks. */
  public String label() {
    return idle() ? "idle" : String.join(", ", blocks.stream().map(Block::label).toList());
  }

  /** Returns the time constant of each state that fades, in rows. */
  public double[] timeConstants() {
    double[] all = {};
    for (Block block : blocks) {
      all = Vectors.concat(all, block.timeConstants());
    }
    return all;
  }

  /** Tells whether the output goes on moving under a constant input. */
  public boolean integrates() {
    return any(Block::integrates);
  }

  /** Tells whether the place where the output settles depends on the side that it came from. */
  public boolean hysteretic() {
    return any(Block::hysteretic);
  }

  private boolean any(Predicate<Block> test) {
    for (Block block : blocks) {
      if (test.test(block)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the chain of those blocks that pass a test. */
  public Chain only(Predicate<Block> test) {
    List<Block> kept = new ArrayList<>(blocks);
    kept.removeIf(test.negate());
    return new Chain(kept);
  }

  /** Returns the chain with each block changed. */
  public Chain map(UnaryOperator<Block> change) {
    List<Block> changed = new ArrayList<>(blocks);
    changed.replaceAll(change);
    return new Chain(changed);
  }

  /** Returns the chain's curve, if it has one. */
  public Optional<Curve> curve() {
    return last(Curve.class);
  }

  /** Returns the blocks ahead of the curve. */
  public Chain aheadOfCurve() {
    return part(0, indexOf(Curve.class));
  }

  /** Returns the last filter that has poles. The chain must have one. */
  public Rational rational() {
    return last(Rational.class).orElseThrow();
  }

  /** Returns the length of the chain's finite response, or zero if it has none. */
  public int taps() {
    return last(Taps.class).map(own -> own.g().length).orElse(0);
  }

  /** Returns the same response with a factor moved from the last filter into the curve. */
  public Chain withGainInCurve(double factor) {
    Chain stronger = with(curve().orElseThrow().mapped(factor, 0));
    return finite()
        ? stronger.with(new Taps(Vectors.scaled(1 / factor, last(Taps.class).orElseThrow().g())))
        : stronger.with(rational().times(1 / factor));
  }

  /** Returns the place of the last block of a kind, or -1. */
  public int indexOf(Class<? extends Block> kind) {
    int index = blocks.size() - 1;
    while (index >= 0 && !kind.isInstance(blocks.get(index))) {
      index--;
    }
    return index;
  }

  /** Returns the last block of a kind. */
  public <T extends Block> Optional<T> last(Class<T> kind) {
    int index = indexOf(kind);
    return index < 0 ? Optional.empty() : Optional.of(kind.cast(blocks.get(index)));
  }

  /** Tells whether the chain holds a block of a kind. */
  public boolean has(Class<? extends Block> kind) {
    return indexOf(kind) >= 0;
  }

  /** Returns the chain with the block at a place replaced by any number of others. */
  public Chain replacing(int index, Block... others) {
    List<Block> changed = new ArrayList<>(blocks);
    changed.remove(index);
    changed.addAll(index, List.of(others));
    return new Chain(changed);
  }

  /** Returns the chain with its last block of the same kind replaced. It must have one. */
  public Chain with(Block block) {
    return replacing(indexOf(block.getClass()), block);
  }

  /** Returns the blocks from one place up to, but without, another. */
  public Chain part(int from, int to) {
    return new Chain(blocks.subList(from, to));
  }

  /** Returns the place after the last block that is not linear. */
  public int dynamicsFrom() {
    int index = blocks.size();
    while (index > 0 && blocks.get(index - 1).linear()) {
      index--;
    }
    return index;
  }

  /** Returns the linear blocks at the end of the chain. */
  public Chain dynamics() {
    return part(dynamicsFrom(), blocks.size());
  }

  /** Returns the linear blocks at the end, without delay and integrator: what g describes. */
  public Chain filter() {
    List<Block> kept = new ArrayList<>(blocks.subList(dynamicsFrom(), blocks.size()));
    kept.removeIf(block -> block instanceof Delay || block instanceof Integrator);
    return new Chain(kept);
  }

  /** Returns the filter ahead of the curve, which makes a chain a Wiener-Hammerstein one. */
  public Optional<Rational> prefilter() {
    for (int index = dynamicsFrom() - 1; index >= 0; index--) {
      if (blocks.get(index) instanceof Rational filter) {
        return Optional.of(filter);
      }
    }
    return Optional.empty();
  }

  /** Returns the rows of dead time. */
  public int delay() {
    int index = indexOf(Delay.class);
    return index < 0 ? 0 : ((Delay) blocks.get(index)).rows();
  }

  /** Tells whether an input reaches only a bounded number of later rows. */
  public boolean finite() {
    return !has(Rational.class) && !has(Integrator.class);
  }

  /** Returns the first taps of the response to a unit pulse, from rest. */
  public double[] impulse(int taps) {
    if (blocks.size() > 1 && blocks.get(0) instanceof Delay delay && dynamicsFrom() == 0) {
      return delay.simulate(part(1, blocks.size()).impulse(taps), Start.REST);
    }
    if (blocks.size() == 1 && blocks.get(0) instanceof Rational only) {
      return Filters.impulse(only.b(), only.a(), taps);
    }
    return blocks.size() == 1 && blocks.get(0) instanceof Taps only
        ? Arrays.copyOf(only.g(), taps)
        : simulate(Vectors.unit(taps, 0), Start.REST);
  }

  /** Returns the parameters of all blocks, in order. */
  public double[] parameters() {
    double[] all = new double[0];
    for (Block block : blocks) {
      all = Vectors.concat(all, block.parameters());
    }
    return all;
  }

  /** Returns the chain with other parameters, or nothing if a block cannot have its own. */
  public Optional<Chain> withParameters(double[] parameters) {
    List<Block> changed = new ArrayList<>();
    int from = 0;
    for (Block block : blocks) {
      int to = from + block.parameters().length;
      block.with(Arrays.copyOfRange(parameters, from, to)).ifPresent(changed::add);
      from = to;
    }
    return changed.size() == blocks.size() ? Optional.of(new Chain(changed)) : Optional.empty();
  }

  /**
   * Returns the mean age, from one row up, of the inputs that the filter still feels within some
   * rows.
   */
  public double span(int rows) {
    double[] g = Vectors.magnitudes(filter().impulse(rows));
    return 1
        + Vectors.dot(g, Vectors.grid(0, rows - 1, rows)) / (Vectors.sum(g) + Double.MIN_NORMAL);
  }
}
