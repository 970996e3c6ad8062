package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A {@link Loop} on one record. Its states are the level and its differences.
 *
 * <p>Every derivative passes through 1 / A, with the loop's slopes of each row taken off the first
 * two coefficients.
 */
final class LoopRun implements Sensing {
  /** A change below this is nothing, and its square is still a normal number. */
  private static final double FADED = 1e-150;

  private final Loop loop;
  private final Onset onset;
  private final double[] output;

  /** Each state, as it is before each row. */
  private final double[][] states;

  /** Each signal that the loop sees, in each row. */
  private final double[][] signals;

  /** The slopes of the feedback by the level and by the rate. They wait until needed. */
  private double[][] slopes = {};

  /**
   * Runs a loop.
   *
   * @param inputs each behind its dead time
   */
  LoopRun(Loop loop, double[] sum, double[][] inputs, Onset onset) {
    this.loop = loop;
    this.onset = onset;
    double[] pulls = loop.pulls();
    double[] centres = loop.centres();
    double[] scales = Arrays.stream(loop.spans()).map(span -> 1 / span).toArray();
    output = new double[sum.length];
    states = Matrices.zeros(pulls.length, sum.length);
    signals = new double[centres.length][];
    // The level stands in for the signals that no term sees.
    Arrays.fill(signals, output);
    int first = onset.row();
    double[] state = new double[pulls.length];
    state[Loop.LEVEL] = onset.level().orElse(0);
    Arrays.fill(output, state[Loop.LEVEL]);
    if (first >= sum.length) {
      return;
    }
    double[] firstInputs = Arrays.stream(inputs).mapToDouble(u -> u[first]).toArray();
    // A bare integrator has no state that could settle.
    if (onset.level().isEmpty() && loop.resting() < state.length) {
      state[loop.resting()] = loop.steady(sum[first], firstInputs);
    }
    double[] z = loop.signals(0, firstInputs);
    int[] seen = IntStream.range(0, z.length).filter(loop::sees).toArray();
    for (int place : seen) {
      signals[place] = new double[sum.length];
    }
    for (int t = first; t < sum.length; t++) {
      for (int place : seen) {
        double value = place < Loop.INPUTS ? state[place] : inputs[place - Loop.INPUTS][t];
        signals[place][t] = z[place] = (value - centres[place]) * scales[place];
      }
      double change = sum[t];
      for (int i = 0; i < state.length; i++) {
        states[i][t] = state[i];
        change -= pulls[i] * state[i];
      }
      change += loop.feedback(z);
      for (int i = state.length - 1; i >= 0; i--) {
        change = state[i] += change;
      }
      output[t] = change;
    }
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
    if (slopes.length == 0 && !changes.isEmpty()) {
      double[] unwanted = new double[output.length];
      slopes = loop.slopes(signals, Loop.INPUTS, () -> unwanted);
    }
    recur(changes);
  }

  @Override
  public List<double[]> byParameter(Supplier<double[]> arrays) {
    List<double[]> columns = new ArrayList<>();
    Supplier<double[]> next =
        () -> {
          columns.add(arrays.get());
          return columns.get(columns.size() - 1);
        };
    for (int state = loop.resting(); state < states.length; state++) {
      Vectors.scale(-1, states[state], next.get());
    }
    Arrays.fill(next.get(), 1);
    slopes = loop.slopes(signals, Loop.INPUTS, next);
    recur(columns);
    return columns;
  }

  /** Replaces changes of what drives the loop by changes of its output. */
  private void recur(List<double[]> columns) {
    int first = Math.min(onset.row(), output.length);
    for (int i = 0; i < columns.size() && first < output.length; i += 2) {
      recur(columns.get(i), columns.get(Math.min(i + 1, columns.size() - 1)), first);
    }
    columns.forEach(column -> Arrays.fill(column, 0, first, 0));
  }

  /** Each row waits for the one before, so it takes two columns, which may be the same. */
  private void recur(double[] x, double[] y, int first) {
    double[] a = Arrays.copyOf(loop.poles(), Loop.MOST_STATES + 1);
    double[] byLevel = slopes[Loop.LEVEL], byRate = slopes[Loop.RATE], past = past(first);
    double x1 = past[0] * x[first], x2 = past[1] * x[first], x3 = past[2] * x[first];
    double y1 = past[0] * y[first], y2 = past[1] * y[first], y3 = past[2] * y[first];
    double x4 = past[3] * x[first], x5 = past[4] * x[first];
    double y4 = past[3] * y[first], y5 = past[4] * y[first];
    double a3 = a[3], a4 = a[4], a5 = a[5];
    for (int t = first; t < output.length; t++) {
      double a1 = a[1] - byLevel[t] - byRate[t], a2 = a[2] + byRate[t];
      double x0 = x[t] - a5 * x5 - a4 * x4 - a3 * x3 - a2 * x2 - a1 * x1;
      double y0 = y[t] - a5 * y5 - a4 * y4 - a3 * y3 - a2 * y2 - a1 * y1;
      x5 = x4;
      x4 = x3;
      x3 = x2;
      x2 = x1;
      y5 = y4;
      y4 = y3;
      y3 = y2;
      y2 = y1;
      // What has died out would go on as subnormal numbers, which are very slow.
      x[t] = x1 = Math.abs(x0) < FADED ? 0 : x0;
      y[t] = y1 = Math.abs(y0) < FADED ? 0 : y0;
    }
  }

  /** Returns how a steady past moves with the drive of the first row, latest row first. */
  private double[] past(int first) {
    int resting = loop.resting();
    double[] past = new double[Loop.MOST_STATES];
    if (onset.level().isEmpty() && resting < states.length) {
      double change = 1 / (loop.pulls()[resting] - slopes[resting][first]);
      Arrays.setAll(past, age -> loop.integrates() ? -age * change : change);
    }
    return past;
  }
}
