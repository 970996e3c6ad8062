package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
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
 * @param signals the input, and then the output of each block
 * @param modes the free responses, each cut where it has died out
 */
record ChainRun(
    Chain chain, Start start, boolean freeState, List<double[]> signals, List<double[]> modes) {
  /** A free response has died out at this share of its peak. */
  private static final double DIED_OUT = 1e-12;

  /** The step of a forward difference in an input, as a share of its deviation. */
  private static final double NUDGE = 1e-6;

  static ChainRun of(Chain chain, double[] input, Start start, boolean freeState) {
    ChainRun run =
        new ChainRun(chain, start, freeState, new ArrayList<>(List.of(input)), new ArrayList<>());
    for (int index = 0; index < chain.blocks().size(); index++) {
      Block block = chain.blocks().get(index);
      run.signals.add(block.simulate(run.signals.get(index), run.startOf(index)));
      if (freeState && index >= chain.dynamicsFrom()) {
        List<double[]> modes = block.freeResponses(input.length);
        if (block instanceof Rational filter) {
          Axes.ofModes(filter).turn(modes);
        }
        modes.forEach(mode -> run.modes.add(cut(mode)));
      }
    }
    return run;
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
    double[] input = signals.get(0);
    double step = shift == 0 ? 0 : NUDGE * Vectors.deviation(input);
    if (step == 0) {
      return columns;
    }
    ChainRun nudged =
        of(chain, Vectors.plus(input, step, Vectors.unit(input.length, 0)), start, freeState);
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
    // A dead time that a filter follows is left to that filter.
    int late = 0;
    for (int index = 0; index < blocks.size(); index++) {
      boolean last = index + 1 == blocks.size();
      Block block = blocks.get(index);
      Derivatives own =
          block.derivatives(
              signals.get(index), last ? output : signals.get(index + 1), startOf(index));
      if (block instanceof Rational filter) {
        columns = filter.simulateLate(columns, late, startOf(index));
        late = 0;
      } else if (block instanceof Delay delay
          && !last
          && blocks.get(index + 1) instanceof Rational) {
        late = delay.rows();
      } else {
        columns.replaceAll(own.byInput());
      }
      columns.addAll(own.byParameter());
      byInput = byInput.andThen(own.byInput());
    }
    return new Derivatives(columns, byInput::apply);
  }
}
