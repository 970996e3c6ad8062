package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Derivatives;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A chain simulated block by block.
 *
 * <p>Where the state is unknown, the free responses of the linear blocks at the end make up for any
 * start. Rest serves best, since a steady start is huge behind a slow pole. But a loop that follows
 * is not linear, and needs the nearer guess of a steady one.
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
      if (span == rows || Vectors.longest(modes) < quiet) {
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
    return length == mode.length ? mode : Arrays.copyOf(mode, length);
  }

  private Start startOf(int index) {
    return freeState && index < chain.dynamicsFrom() ? Start.STEADY : start;
  }

  /**
   * Returns what an unknown first position of backlash leaves in the output. It stays until the
   * input first drags it, just as a change to the first input of a steady start would.
   */
  Optional<double[]> play() {
    return freeState && chain.hysteretic()
        ? Optional.of(byInput(Vectors.unit(output().length, 0)))
        : Optional.empty();
  }

  /**
   * Returns the derivatives by the parameters where backlash starts some way off. That effect has
   * derivatives of its own, which a small step in the first input shows.
   *
   * @param output that of the run, plus the free response of its filters
   * @param shift the weight of {@link #play}
   */
  List<double[]> byParameter(double[] output, double shift, Supplier<double[]> arrays) {
    List<double[]> columns = byParameter(output, arrays);
    double[] u = input.values();
    double step = shift == 0 ? 0 : NUDGE * Vectors.deviation(u);
    if (step == 0) {
      return columns;
    }
    ChainRun nudged =
        of(chain, new Input(Vectors.plus(u, step, Vectors.unit(u.length, 0))), start, freeState);
    List<double[]> moved =
        nudged.byParameter(
            Vectors.plus(output, 1, Vectors.plus(nudged.output(), -1, output())), arrays);
    for (int i = 0; i < columns.size(); i++) {
      Vectors.addTo(moved.get(i), -1, columns.get(i));
      Vectors.addTo(columns.get(i), shift / step, moved.get(i));
    }
    return columns;
  }

  double[] output() {
    return signals.get(signals.size() - 1);
  }

  /** Returns what a change of the input does to the output, to first order. */
  private double[] byInput(double[] change) {
    double[] passed = change;
    for (int index = 0; index < chain.blocks().size(); index++) {
      Block block = chain.blocks().get(index);
      passed =
          block.linear()
              ? chain.simulate(index, passed, startOf(index))
              : block instanceof Curve curve
                  ? Vectors.product(passed, curve.slopes(signals.get(index)))
                  : block
                      .derivatives(signals.get(index), signals.get(index + 1), startOf(index))
                      .byInput()
                      .apply(passed);
    }
    return passed;
  }

  /**
   * Returns the derivatives of the chain's output by its parameters, by the chain rule. The caller
   * may overwrite them.
   *
   * @param output that of the run, plus its free response
   * @param arrays where most of them go
   */
  List<double[]> byParameter(double[] output, Supplier<double[]> arrays) {
    List<double[]> columns = new ArrayList<>();
    List<Block> blocks = chain.blocks();
    for (int index = 0; index < blocks.size(); index++) {
      Block block = blocks.get(index);
      double[] in = signals.get(index);
      double[] out = index + 1 == blocks.size() ? output : signals.get(index + 1);
      if (block instanceof Rational filter) {
        columns =
            filter.derivativesLate(columns, in, chain.lateAt(index), out, startOf(index), arrays);
      } else if (block instanceof Curve curve && index == 0 && blocks.size() > 1) {
        // The next block makes its own arrays of these.
        Collections.addAll(columns, input.terms(curve.basis()));
      } else if (block instanceof Curve curve) {
        bend(columns, curve, in, arrays);
      } else if (!chain.passesOn(index)) {
        Derivatives own = block.derivatives(in, out, startOf(index));
        columns.replaceAll(own.byInput());
        columns.addAll(own.byParameter());
      }
    }
    return columns;
  }

  /** Takes the derivatives of a signal through a curve, and adds those by its coefficients. */
  private static void bend(
      List<double[]> columns, Curve curve, double[] signal, Supplier<double[]> arrays) {
    double[] slopes = curve.slopes(signal);
    for (int i = 0; i < columns.size(); i++) {
      double[] bent = arrays.get();
      Vectors.multiply(columns.get(i), slopes, bent);
      columns.set(i, bent);
    }
    Collections.addAll(columns, curve.basis().evaluate(signal, arrays));
  }
}
