package hammerspark.estimators.moments;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Scratch;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * A stretch of an experiment as the moments see it: one step for each stride of rows.
 *
 * <p>With a stride s, the output of a step is the mean of its s rows. Taps that are shared by s
 * rows average the basis signals once more, so a step's signal is a triangular mean of 2s - 1 rows.
 *
 * @param signals each basis function, delayed, from taps - 1 steps before the stretch
 * @param outputs the output less the level, at the same indices as the signals
 * @param weights the weight of each step of the stretch, zero if it is not used
 * @param rows the rows of the experiment that the used steps hold
 */
record Slab(double[][] signals, double[] outputs, double[] weights, int rows) {
  /** Returns a scratch for the signals of so many steps, which last as long as it does. */
  static Scratch scratchFor(Structure structure, int steps) {
    return new Scratch((steps + structure.taps()) * structure.stride() + Loops.SLACK);
  }

  static Slab of(
      Experiment experiment,
      Regressor regressor,
      int from,
      int to,
      double level,
      IntToDoubleFunction rowWeight,
      Scratch scratch) {
    Structure structure = regressor.common();
    int stride = structure.stride();
    int history = structure.taps() - 1;
    boolean[] known = known(experiment, regressor, from * stride, to * stride);
    double[] weights = new double[to - from];
    double[] outputs = new double[history + weights.length];
    int rows = 0;
    for (int step = 0; stride == 1 && step < weights.length; step++) {
      double y = experiment.y(from + step);
      double weight = known[step] && !Double.isNaN(y) ? rowWeight.applyAsDouble(from + step) : 0;
      if (weight > 0) {
        weights[step] = weight;
        outputs[history + step] = y - level;
        rows++;
      }
    }
    for (int step = 0, index = 0; stride > 1 && step < weights.length; step++) {
      double weight = 0;
      double sum = 0;
      int present = 0;
      boolean reliable = true;
      for (int i = 0; i < stride; i++, index++) {
        int row = from * stride + index;
        double y = experiment.y(row);
        reliable &= known[index];
        if (!Double.isNaN(y)) {
          double own = rowWeight.applyAsDouble(row);
          present++;
          weight += own;
          sum += own * (y - level);
        }
      }
      if (reliable && 2 * present >= stride && weight > 0) {
        weights[step] = weight / stride;
        outputs[history + step] = sum / weight;
        rows += present;
      }
    }
    double[][] signals = new double[regressor.terms()][];
    for (int input = 0; input < regressor.inputs().size(); input++) {
      double[][] own =
          signals(experiment, input, regressor.inputs().get(input), from - history, to, scratch);
      System.arraycopy(own, 0, signals, regressor.firstTerm(input), own.length);
    }
    return new Slab(signals, outputs, weights, rows);
  }

  private static boolean[] known(Experiment experiment, Regressor regressor, int from, int to) {
    Structure common = regressor.common();
    if (experiment.inputs() == 1) {
      return experiment.inputKnown(from, to, common.delay(), common.lags(), common.initial());
    }
    boolean[] known = new boolean[to - from];
    Arrays.fill(known, true);
    for (int input = 0; input < experiment.inputs(); input++) {
      boolean[] own =
          experiment
              .withInputs(input)
              .inputKnown(
                  from, to, regressor.inputs().get(input).delay(), common.lags(), common.initial());
      for (int t = 0; t < known.length; t++) {
        known[t] &= own[t];
      }
    }
    return known;
  }

  /**
   * Returns the stretch through a filter, which makes autoregressive noise white. Its first steps
   * only fill the filter, and a step is used only if all those in the filter are.
   */
  Slab whitened(double[] filter) {
    int memory = filter.length - 1;
    if (memory == 0) {
      return this;
    }
    UnaryOperator<double[]> filtered =
        signal -> Arrays.copyOfRange(Filters.convolve(filter, 0, signal), memory, signal.length);
    double[] left = new double[weights.length - memory];
    int before = 0;
    int after = 0;
    for (int step = 0, run = 0; step < weights.length; step++) {
      run = weights[step] > 0 ? run + 1 : 0;
      before += run > 0 ? 1 : 0;
      if (run > memory) {
        left[step - memory] = weights[step];
        after++;
      }
    }
    return new Slab(
        Arrays.stream(signals).map(filtered).toArray(double[][]::new),
        filtered.apply(outputs),
        left,
        (int) ((long) rows * after / Math.max(1, before)));
  }

  private static double[][] signals(
      Experiment experiment, int input, Structure structure, int from, int to, Scratch scratch) {
    int stride = structure.stride();
    int first = from * stride - structure.delay() - (stride - 1);
    int used = (to - from) * stride + stride - 1;
    double[] inputs = scratch.get();
    BitSet absent = new BitSet();
    int early = Math.min(used, Math.max(0, -first));
    Arrays.fill(inputs, 0, early, 0);
    Arrays.fill(inputs, used, inputs.length, 0);
    for (int i = early; i < used; i++) {
      inputs[i] = experiment.u(input, first + i);
    }
    boolean complete = Vectors.finite(inputs);
    for (int i = early; !complete && i < used; i++) {
      if (Double.isNaN(inputs[i])) {
        absent.set(i);
        inputs[i] = 0;
      }
    }
    absent.set(0, early);
    absent.set(used, inputs.length);
    double[][] signals = structure.basis().evaluate(inputs, scratch);
    for (int a = 0; a < signals.length; a++) {
      for (int gap = absent.nextSetBit(0); gap >= 0; ) {
        int end = absent.nextClearBit(gap);
        Arrays.fill(signals[a], gap, end, 0);
        gap = absent.nextSetBit(end);
      }
      if (stride > 1) {
        signals[a] = triangularMeans(signals[a], stride, to - from);
      }
    }
    return signals;
  }

  private static double[] triangularMeans(double[] signal, int stride, int steps) {
    double[] shape = new double[2 * stride - 1];
    Arrays.setAll(shape, i -> (stride - Math.abs(i - (stride - 1.0))) / stride / stride);
    double[] means = new double[steps + Loops.SLACK + 1];
    for (int step = 0; step < steps; step++) {
      means[step] = Loops.BEST.dot(shape, 0, signal, step * stride, shape.length);
    }
    return means;
  }
}
