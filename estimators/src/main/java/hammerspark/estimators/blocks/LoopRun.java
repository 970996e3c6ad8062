package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/**
 * A {@link Loop} on one record. Its states are the level and its differences.
 *
 * <p>Every derivative follows the same recursion as the run, with the loop's slopes of each row
 * taken off the pulls of the level and the rate.
 */
final class LoopRun implements Sensing {
  /** A change below this is nothing, and its square is still a normal number. */
  private static final double FADED = 1e-150;

  private final Loop loop;
  private final double[][] inputs;
  private final Onset onset;
  private final double[] pulls;
  private final double[] output;

  /** Each state, as it is before each row. */
  private final double[][] states;

  /**
   * The slopes of the feedback by the level and by the rate, in each row. They wait until needed.
   */
  private final List<double[]> slopes = new ArrayList<>();

  /**
   * Runs a loop.
   *
   * @param inputs each behind its dead time
   */
  LoopRun(Loop loop, double[] sum, double[][] inputs, Onset onset) {
    this.loop = loop;
    this.inputs =
        Arrays.copyOf(inputs, Math.min(inputs.length, loop.centres().length - Loop.INPUTS));
    this.onset = onset;
    pulls = loop.pulls();
    output = new double[sum.length];
    states = new double[pulls.length][sum.length];
    int first = onset.row();
    double[] state = new double[pulls.length];
    state[Loop.LEVEL] = onset.level().orElse(0);
    Arrays.fill(output, state[Loop.LEVEL]);
    if (first >= sum.length) {
      return;
    }
    double[] firstInputs = Arrays.stream(this.inputs).mapToDouble(u -> u[first]).toArray();
    if (onset.level().isEmpty()) {
      settle(state, loop.steady(sum[first], firstInputs));
    }
    double[] z = loop.signals(0, firstInputs);
    for (int t = first; t < sum.length; t++) {
      double change = sum[t];
      for (int i = 0; i < state.length; i++) {
        states[i][t] = state[i];
        change -= pulls[i] * state[i];
      }
      change += loop.feedback(signals(t, z));
      for (int i = state.length - 1; i >= 0; i--) {
        change = state[i] += change;
      }
      output[t] = change;
    }
  }

  /** A bare integrator has no state that could settle. */
  private void settle(double[] state, double value) {
    if (loop.resting() < state.length) {
      state[loop.resting()] = value;
    }
  }

  private double[] signals(int row, double[] z) {
    for (int place = Loop.LEVEL; place < Math.min(Loop.INPUTS, states.length); place++) {
      z[place] = loop.scaled(place, states[place][row]);
    }
    for (int input = 0; input < inputs.length; input++) {
      z[Loop.INPUTS + input] = loop.scaled(Loop.INPUTS + input, inputs[input][row]);
    }
    return z;
  }

  @Override
  public double[] output() {
    return output;
  }

  @Override
  public void pass(List<double[]> changes, Supplier<double[]> arrays) {
    changes.replaceAll(
        change -> {
          double[] copy = arrays.get();
          int length = Math.min(change.length, copy.length);
          System.arraycopy(change, 0, copy, 0, length);
          Arrays.fill(copy, length, copy.length, 0);
          return copy;
        });
    if (slopes.isEmpty() && !changes.isEmpty()) {
      differentiate(new double[0][]);
    }
    recur(changes.toArray(new double[0][]));
  }

  @Override
  public List<double[]> byParameter(Supplier<double[]> arrays) {
    double[][] columns = new double[loop.parameters().length][];
    Arrays.setAll(columns, unused -> arrays.get());
    int bias = pulls.length - loop.resting();
    for (int i = 0; i < bias; i++) {
      Vectors.scale(-1, states[loop.resting() + i], columns[i]);
    }
    Arrays.fill(columns[bias], 1);
    differentiate(Arrays.copyOfRange(columns, bias + 1, columns.length));
    recur(columns);
    return List.of(columns);
  }

  /**
   * Finds the slopes, and fills any columns with the feedback's derivatives by the terms'
   * parameters.
   */
  private void differentiate(double[][] columns) {
    double[] z = new double[loop.centres().length];
    double[] bySignal = new double[z.length];
    double[] byParameter = new double[loop.parameters().length];
    double[] byLevel = new double[output.length];
    double[] byRate = new double[output.length];
    for (int t = onset.row(); t < output.length; t++) {
      loop.differentiate(signals(t, z), bySignal, byParameter);
      byLevel[t] = bySignal[Loop.LEVEL];
      byRate[t] = bySignal[Loop.RATE];
      for (int i = 0; i < columns.length; i++) {
        columns[i][t] = loop.size() * byParameter[i];
      }
    }
    slopes.clear();
    slopes.addAll(List.of(byLevel, byRate));
  }

  /** Replaces changes of what drives the loop by changes of its output, side by side. */
  private void recur(double[][] columns) {
    int first = Math.min(onset.row(), output.length);
    int count = pulls.length;
    double[] pull = pulls.clone();
    double[][] changes = new double[count][columns.length];
    double[] change = new double[columns.length];
    for (int t = first; t < output.length && columns.length > 0; t++) {
      for (int place = Loop.LEVEL; place < Math.min(Loop.INPUTS, count); place++) {
        pull[place] = pulls[place] - slopes.get(place)[t];
      }
      for (int c = 0; c < change.length; c++) {
        change[c] = columns[c][t];
      }
      if (t == first && onset.level().isEmpty() && loop.resting() < count) {
        Vectors.scale(1 / pull[loop.resting()], change, changes[loop.resting()]);
      }
      for (int i = 0; i < count; i++) {
        double[] state = changes[i];
        double factor = pull[i];
        for (int c = 0; c < change.length; c++) {
          change[c] -= factor * state[c];
        }
      }
      for (int i = count - 1; i >= 0; i--) {
        double[] state = changes[i];
        for (int c = 0; c < change.length; c++) {
          change[c] = state[c] += change[c];
        }
      }
      for (int c = 0; c < change.length; c++) {
        // What has died out would go on as subnormal numbers, which are very slow.
        columns[c][t] = Math.abs(change[c]) < FADED ? forget(changes, c) : change[c];
      }
    }
    for (double[] column : columns) {
      Arrays.fill(column, 0, first, 0);
    }
  }

  private static double forget(double[][] changes, int column) {
    for (double[] state : changes) {
      state[column] = Math.abs(state[column]) < FADED ? 0 : state[column];
    }
    return 0;
  }
}
