package hammerspark.estimators.watch;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A model's run on later rows, with each input's part in it.
 *
 * @param errors y less the run; NaN in the rows that cannot be judged
 */
record Replay(OutputModel model, Experiment experiment, double[] errors) {
  /**
   * Runs a model from the state that suits some leading rows.
   *
   * @param lags how far the model's response reaches
   */
  static Replay of(OutputModel model, Experiment experiment, int lags, int warmUp) {
    double[] errors = Vectors.plus(experiment.y(), -1, FreeRun.of(model, experiment, warmUp));
    boolean[] reliable = FreeRun.reliableRows(model, experiment, lags, Initial.ZERO);
    Arrays.setAll(
        errors,
        row ->
            reliable[row] && row >= model.delay() && Double.isFinite(errors[row])
                ? errors[row]
                : Double.NaN);
    return new Replay(model, experiment, errors);
  }

  /** Returns what the moves of one input add to the run, if that input has some values. */
  double[] response(int input, double[] values) {
    double[][] inputs = experiment.heldInputs();
    inputs[input] = values;
    double[] moved = model.simulate(inputs);
    inputs[input] = Vectors.filled(values.length, Vectors.median(values));
    return Vectors.plus(moved, -1, model.simulate(inputs));
  }

  /**
   * Returns what changes in a signal if it comes some rows later, or with a negative number,
   * earlier.
   */
  static double[] later(double[] signal, int rows) {
    return IntStream.range(0, signal.length)
        .mapToDouble(
            row -> signal[Math.max(0, Math.min(signal.length - 1, row - rows))] - signal[row])
        .toArray();
  }

  /** Returns the filter that makes noise white in the rows that a signal has. */
  static Whitener whitener(Noise noise, double[] signal) {
    boolean[] used = new boolean[signal.length];
    for (int row = 0; row < used.length; row++) {
      used[row] = !Double.isNaN(signal[row]);
    }
    Noise taken =
        Math.max(noise.c().length, noise.d().length) > Whitener.MAX_ORDER + 1 ? Noise.WHITE : noise;
    return new Whitener(taken.c(), taken.d(), used);
  }
}
