package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Scratch;
import hammerspark.estimators.numerics.VaryingRecursion;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Loop} on one record. Its states are the level and its differences.
 *
 * <p>Every derivative passes through 1 / A, with the loop's slopes of each row taken off the first
 * two coefficients.
 */
final class LoopRun implements Sensing {
  private final Loop loop;
  private final Onset onset;
  private final double[] output;

  /** The states before the row of the onset. */
  private final double[] initial = new double[Loop.MOST_STATES];

  /** Each input that the loop sees, in each row, at its place in z. */
  private final double[][] signals;

  /** How small changes pass. It waits until needed. */
  private @Nullable Tangents tangents;

  /** The recursion of small changes, and how a steady past moves with the first row's drive. */
  private record Tangents(VaryingRecursion recursion, double[] past) {}

  /**
   * Runs a loop.
   *
   * @param inputs each behind its dead time, if the loop sees it
   */
  LoopRun(Loop loop, double[] sum, double[][] inputs, Onset onset) {
    this.loop = loop;
    this.onset = onset;
    int first = Math.min(onset.row(), sum.length);
    initial[Loop.LEVEL] = onset.level().orElse(0);
    output = new double[sum.length];
    Arrays.fill(output, 0, first, initial[Loop.LEVEL]);
    signals = new double[loop.centres().length][];
    // The level stands in for the signals that no term sees.
    Arrays.fill(signals, output);
    if (first == sum.length) {
      return;
    }
    loop.requireInputs(inputs.length);
    for (int place = Loop.INPUTS; place < signals.length; place++) {
      if (loop.sees(place)) {
        signals[place] = scaled(place, Arrays.copyOf(inputs[place - Loop.INPUTS], sum.length));
      }
    }
    // A bare integrator has no state that could settle.
    if (onset.level().isEmpty() && loop.resting() < loop.states()) {
      initial[loop.resting()] =
          loop.steady(sum[first], Arrays.stream(inputs).mapToDouble(u -> u[first]).toArray());
    }
    run(sum, first, loop.terms().stream().map(this::running).toArray(Running[]::new));
  }

  /** Overwrites a signal with its values in z, and returns it. */
  private double[] scaled(int place, double[] signal) {
    Vectors.shift(signal, -loop.centres()[place], signal);
    Vectors.scale(1 / loop.spans()[place], signal, signal);
    return signal;
  }

  /**
   * A term with all that does not wait for the row before worked out ahead.
   *
   * @param ahead the position of each row, but for what the level and the rate add to it
   * @param weights in the unit of the drive
   */
  private record Running(
      double[] ahead, double byLevel, double byRate, double[] weights, int factor) {}

  private Running running(LoopTerm term) {
    double[] direction = term.direction();
    return new Running(
        term.positions(signals, Loop.INPUTS, new double[output.length]),
        direction[Loop.LEVEL],
        direction[Loop.RATE],
        Vectors.scaled(loop.size(), term.weights()),
        term.factor());
  }

  /** The states stay in the registers. Those that the loop lacks stay zero. */
  private void run(double[] sum, int first, Running[] terms) {
    double[] pulls = Arrays.copyOf(loop.pulls(), Loop.MOST_STATES);
    double[] has = Arrays.copyOf(Vectors.filled(loop.states(), 1), Loop.MOST_STATES);
    double[] centres = loop.centres();
    double[] scales = Arrays.stream(loop.spans()).map(span -> 1 / span).toArray();
    double x0 = initial[0], x1 = initial[1], x2 = 0, x3 = 0, x4 = 0;
    for (int t = first; t < sum.length; t++) {
      double level = (x0 - centres[Loop.LEVEL]) * scales[Loop.LEVEL];
      double rate = (x1 - centres[Loop.RATE]) * scales[Loop.RATE];
      double change =
          sum[t]
              + loop.bias()
              - pulls[4] * x4
              - pulls[3] * x3
              - pulls[2] * x2
              - (pulls[1] * x1 + pulls[0] * x0);
      for (Running term : terms) {
        double position = term.ahead[t] + term.byRate * rate + term.byLevel * level;
        double curve = 0;
        for (int i = 0; i < term.weights.length; i++) {
          curve += term.weights[i] * LoopTerm.step(position - i);
        }
        if (term.factor != LoopTerm.NO_FACTOR) {
          curve *=
              LoopTerm.clamped(
                  term.factor == Loop.LEVEL
                      ? level
                      : term.factor == Loop.RATE ? rate : signals[term.factor][t]);
        }
        change += curve;
      }
      // Each state gains all higher ones, and the change.
      x3 += x4;
      x2 += x3;
      x1 += x2;
      output[t] = x0 = x0 + x1 + change;
      x1 += has[1] * change;
      x2 += has[2] * change;
      x3 += has[3] * change;
      x4 += has[4] * change;
    }
  }

  @Override
  public double[] output() {
    return output;
  }

  /** Returns the leading states, each as it is before each row. */
  private double[][] states(int count, Supplier<double[]> arrays) {
    int first = onset.row();
    double[][] states = new double[count][];
    for (int i = 0; i < count; i++) {
      double[] state = arrays.get();
      states[i] = state;
      Arrays.fill(state, 0, first + 1, initial[i]);
      if (i == Loop.LEVEL) {
        System.arraycopy(output, first, state, first + 1, output.length - first - 1);
      } else {
        double[] lower = states[i - 1];
        for (int t = first + 1; t < state.length; t++) {
          state[t] = lower[t] - lower[t - 1];
        }
      }
    }
    return states;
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
    if (tangents == null && !changes.isEmpty() && onset.row() < output.length) {
      try (Scratch scratch = new Scratch(output.length)) {
        double[] unwanted = scratch.get();
        differentiate(states(Loop.INPUTS, scratch), () -> unwanted, scratch);
      }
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
    if (onset.row() >= output.length) {
      return List.of(Matrices.zeros(loop.parameters().length, output.length));
    }
    try (Scratch scratch = new Scratch(output.length)) {
      double[][] states = states(Math.max(Loop.INPUTS, loop.states()), scratch);
      for (int state = loop.resting(); state < loop.states(); state++) {
        Vectors.scale(-1, states[state], next.get());
      }
      Arrays.fill(next.get(), 1);
      differentiate(states, next, scratch);
    }
    recur(columns);
    return columns;
  }

  /** Sets the tangents, and hands out the derivatives of the feedback by its parameters. */
  private void differentiate(double[][] states, Supplier<double[]> byParameter, Scratch scratch) {
    double[][] z = signals.clone();
    double[][] slopes = Matrices.zeros(Loop.INPUTS, output.length);
    for (int place = 0; place < Loop.INPUTS; place++) {
      z[place] = scaled(place, states[place]);
    }
    loop.terms().forEach(term -> term.differentiate(loop.size(), z, slopes, byParameter, scratch));
    double[] near = slopes[Loop.LEVEL], far = slopes[Loop.RATE], spans = loop.spans();
    int resting = loop.resting();
    double[] past = new double[Loop.MOST_STATES];
    if (onset.level().isEmpty() && resting < loop.states()) {
      double change = 1 / (loop.pulls()[resting] - slopes[resting][onset.row()] / spans[resting]);
      Arrays.setAll(past, age -> loop.integrates() ? -age * change : change);
    }
    // The slope by the rate counts for the last level, and against the one before it.
    double[] a = Arrays.copyOf(loop.poles(), Math.max(3, loop.states() + 1));
    double perLevel = 1 / spans[Loop.LEVEL], perRate = 1 / spans[Loop.RATE], a1 = a[1], a2 = a[2];
    for (int t = 0; t < near.length; t++) {
      double byRate = far[t] * perRate;
      near[t] = near[t] * perLevel + byRate - a1;
      far[t] = -byRate - a2;
    }
    double[] older = Vectors.scaled(-1, Arrays.copyOfRange(a, 3, a.length));
    tangents = new Tangents(new VaryingRecursion(near, far, older), past);
  }

  /** Replaces changes of what drives the loop by changes of its output. */
  private void recur(List<double[]> columns) {
    if (tangents != null) {
      tangents.recursion.run(columns, onset.row(), tangents.past);
    }
    columns.forEach(column -> Arrays.fill(column, 0, Math.min(onset.row(), column.length), 0));
  }
}
