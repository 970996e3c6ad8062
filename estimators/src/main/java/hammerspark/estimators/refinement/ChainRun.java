package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Derivatives;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A chain simulated block by block.
 *
 * <p>Where the state is unknown, the linear blocks at the end run from rest, and their free
 * responses make up for it. A steady start would do as well, but behind a slow pole it is huge.
 *
 * @param signals the input, and then what each block hands to the next
 * @param modes the free responses, each cut where it has died out
 */
record ChainRun(
    Chain chain,
    Start start,
    boolean freeState,
    Input input,
    List<double[]> signals,
    List<double[]> modes) {
  /** A free response has died out at this share of its peak. */
  private static final double DIED_OUT = 1e-12;

  /** Free responses are followed for so many rows, and for as many times more until they die. */
  private static final int FIRST_ROWS = 256;

  private static final int FURTHER = 8;

  /** The step of a forward difference in an input, as a share of its deviation. */
  private static final double NUDGE = 1e-6;

  static ChainRun of(Chain chain, Input input, Start start, boolean freeState) {
    ChainRun run =
        new ChainRun(
            chain,
            start,
            freeState,
            input,
            new ArrayList<>(List.of(input.values())),
            new ArrayList<>());
    for (int index = 0; index < chain.blocks().size(); index++) {
      Block block = chain.blocks().get(index);
      run.signals.add(
          index == 0 && block instanceof Curve curve
              ? input.through(curve)
              : chain.simulate(index, run.signals.get(index), run.startOf(index)));
      if (freeState && index >= chain.dynamicsFrom()) {
        run.modes.addAll(modes(block, input.values().length));
      }
    }
    return run;
  }

  private static List<double[]> modes(Block block, int rows) {
    for (int span = Math.min(rows, FIRST_ROWS); ; span = Math.min(rows, FURTHER * span)) {
      List<double[]> modes = new ArrayList<>(block.freeResponses(span));
      if (block instanceof Rational filter) {
        Axes.ofModes(filter).turn(modes);
      }
      modes.replaceAll(ChainRun::cut);
      // A mode may pass through zero, but not stay there for as many rows as there are modes.
      int quiet = span - modes.size();
      if (span == rows || modes.stream().allMatch(mode -> mode.length < quiet)) {
        return modes;
      }
    }
  }

  private static double[] cut(double[] mode) {
    double floor = DIED_OUT * Vectors.norm(mode);
    int length = mode.length;
    while (length > 0 && Math.abs(mode[length - 1]) <= floor) {
      length--;
    }
    return Arrays.copyOf(mode, length);
  }

  private Start startOf(int index) {
    return freeState ? (index < chain.dynamicsFrom() ? Start.STEADY : Start.REST) : start;
  }

  /**
   * Returns what an unknown first position of backlash leaves in the output. It stays until the
   * input first drags it, just as a change to the first input of a steady start would.
   */
  Optional<double[]> play() {
    return freeState && chain.has(Backlash.class)
        ? Optional.of(derivatives(output()).byInput().apply(Vectors.unit(output().length, 0)))
        : Optional.empty();
  }

  /**
   * Returns the derivatives by the parameters where backlash starts some way off. That effect has
   * derivatives of its own, which a small step in the first input shows.
   *
   * @param output that of the run, plus the free response of its filters
   * @param shift the weight of {@link #play}
   */
  List<double[]> byParameter(double[] output, double shift) {
    List<double[]> columns = derivatives(output).byParameter();
    double[] u = input.values();
    double step = shift == 0 ? 0 : NUDGE * Vectors.deviation(u);
    if (step == 0) {
      return columns;
    }
    ChainRun nudged =
        of(chain, new Input(Vectors.plus(u, step, Vectors.unit(u.length, 0))), start, freeState);
    List<double[]> moved =
        nudged
            .derivatives(Vectors.plus(output, 1, Vectors.plus(nudged.output(), -1, output())))
            .byParameter();
    return IntStream.range(0, columns.size())
        .mapToObj(
            i ->
                Vectors.plus(
                    columns.get(i), shift / step, Vectors.plus(moved.get(i), -1, columns.get(i))))
        .toList();
  }

  double[] output() {
    return signals.get(signals.size() - 1);
  }

  /**
   * Returns the derivatives of the chain's output, by the chain rule.
   *
   * @param output that of the run, plus its free response
   */
  Derivatives derivatives(double[] output) {
    List<double[]> columns = new ArrayList<>();
    Function<double[], double[]> byInput = Function.identity();
    List<Block> blocks = chain.blocks();
    for (int index = 0; index < blocks.size(); index++) {
      if (chain.passesOn(index)) {
        continue;
      }
      Block block = blocks.get(index);
      double[] in = signals.get(index);
      double[] out = index + 1 == blocks.size() ? output : signals.get(index + 1);
      Derivatives own;
      if (block instanceof Rational filter) {
        own = filter.derivativesLate(in, chain.lateAt(index), out, startOf(index));
        columns = filter.simulateLate(columns, chain.lateAt(index), startOf(index));
      } else {
        own =
            index == 0 && blocks.size() > 1 && block instanceof Curve curve
                ? input.derivatives(curve)
                : block.derivatives(in, out, startOf(index));
        columns.replaceAll(own.byInput());
      }
      columns.addAll(own.byParameter());
      byInput = byInput.andThen(own.byInput());
    }
    return new Derivatives(columns, byInput::apply);
  }
}
