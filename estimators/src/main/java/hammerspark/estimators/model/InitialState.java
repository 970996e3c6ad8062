package hammerspark.estimators.model;

import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Finds the part of an output that inputs before the first row left behind. */
final class InitialState {
  /** A free response is dropped once the others explain all but this share of it in the warm-up. */
  private static final double DEPENDENT = 1e-9;

  private InitialState() {}

  /**
   * Adds to a run, in place, the free response that best explains the first outputs. Slow modes are
   * nearly parallel, so they are made orthogonal one by one, which normal equations could not bear.
   */
  static void correct(HammersteinModel model, Experiment experiment, int warmUp, double[] run) {
    double[][] responses = freeResponses(model, run.length);
    int from = model.linearBlock().order() > 0 ? model.structure().delay() : 0;
    int[] rows =
        IntStream.range(from, Math.min(warmUp, responses[0].length))
            .filter(t -> !Double.isNaN(experiment.y(t)))
            .toArray();
    UnaryOperator<double[]> seen =
        signal -> Arrays.stream(rows).mapToDouble(t -> signal[t]).toArray();
    double[] sizes = Arrays.stream(responses).map(seen).mapToDouble(Vectors::norm).toArray();
    for (int i = 0; i < responses.length; i++) {
      double[] shown = seen.apply(responses[i]);
      double energy = Vectors.dot(shown, shown);
      if (Math.sqrt(energy) > DEPENDENT * sizes[i]) {
        double[] error = Arrays.stream(rows).mapToDouble(t -> experiment.y(t) - run[t]).toArray();
        Loops.BEST.addScaled(
            Vectors.dot(shown, error) / energy, responses[i], 0, run, 0, responses[i].length);
        for (int later = i + 1; later < responses.length; later++) {
          Vectors.addTo(
              responses[later],
              -Vectors.dot(shown, seen.apply(responses[later])) / energy,
              responses[i]);
        }
      }
    }
  }

  /**
   * Returns the constant that the model's output lacks, by least squares together with the state:
   * r'q / q'q, where r and q are what the free responses leave of the error and of a constant one.
   */
  static double levelBeside(HammersteinModel model, Experiment experiment) {
    int rows = experiment.rows();
    double[] run = model.simulate(experiment, rows);
    double[] ones = experiment.y();
    Arrays.setAll(ones, t -> Double.isNaN(ones[t]) ? Double.NaN : 1);
    double[] explained = new double[rows];
    correct(model, Experiment.of(experiment.u(), ones), rows, explained);
    double product = 0;
    double energy = 0;
    for (int t = model.structure().delay(); t < rows; t++) {
      if (!Double.isNaN(ones[t])) {
        product += (experiment.y(t) - run[t]) * (1 - explained[t]);
        energy += (1 - explained[t]) * (1 - explained[t]);
      }
    }
    return energy > DEPENDENT * rows ? product / energy : 0;
  }

  /**
   * With poles, the free responses are the modes. Without, the state is the whole past input, far
   * too much to estimate, so it is taken as one unknown level.
   */
  private static double[][] freeResponses(HammersteinModel model, int rows) {
    TransferFunction block = model.linearBlock();
    int delay = model.structure().delay();
    if (block.order() == 0) {
      double[] taps = block.numerator();
      double[] left = new double[Math.min(rows, delay + taps.length)];
      double remaining = block.gain();
      for (int t = 0; t < left.length; t++) {
        remaining -= t < delay ? 0 : taps[t - delay];
        left[t] = t - delay == taps.length - 1 ? 0 : remaining;
      }
      return new double[][] {left};
    }
    double[][] modes = new double[block.order()][];
    for (int i = 0; i < modes.length; i++) {
      modes[i] = Filters.impulse(Vectors.unit(delay + i + 1, delay + i), block.denominator(), rows);
      Arrays.fill(modes[i], 0, Math.min(delay, rows), i == 0 ? 1 : 0);
    }
    return modes;
  }
}
