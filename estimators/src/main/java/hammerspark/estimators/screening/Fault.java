package hammerspark.estimators.screening;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Review;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Rows of one signal that are false for one reason.
 *
 * @param signal the place of an input, or {@link #OUTPUT}
 * @param value what the signal shows in the first of them
 */
record Fault(Code code, int signal, BitSet rows, double value) {
  static final int OUTPUT = -1;

  /**
   * Spikes, repeats or exceptions to a rhythm in more than this share of the rows are no chance,
   * but how the signal behaves.
   */
  static final double RARE = 0.1;

  static Fault of(Code code, int signal, Review.Rows run, double value) {
    BitSet rows = new BitSet();
    rows.set(run.from(), run.to());
    return new Fault(code, signal, rows, value);
  }

  /** Returns an experiment with the rows of some faults missing. */
  static Experiment removed(List<Fault> faults, Experiment experiment) {
    if (faults.isEmpty()) {
      return experiment;
    }
    double[][] inputs =
        IntStream.range(0, experiment.inputs())
            .mapToObj(experiment::input)
            .toArray(double[][]::new);
    double[] y = experiment.y();
    for (Fault fault : faults) {
      double[] signal = fault.signal == OUTPUT ? y : inputs[fault.signal];
      fault.rows.stream().forEach(row -> signal[row] = Double.NaN);
    }
    return Experiment.ofInputs(inputs, y);
  }

  /** Returns a signal's values in these rows. */
  double[] of(double[] values) {
    return rows.stream().mapToDouble(row -> values[row]).toArray();
  }

  /** Tells whether the rows are only reported, and stay in the fit. */
  boolean stays(boolean keepsLimits) {
    return code == Code.MISFIT || (keepsLimits && code == Code.CLIPPED);
  }
}
