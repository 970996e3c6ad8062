package hammerspark.estimators.moments;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/**
 * The rows in which y shows what the inputs do. A model says nothing of levels that they take only
 * elsewhere.
 */
final class Sight {
  /**
   * Up to so many rows without y are a slow sensor or a short fault, and the rows after them show
   * their inputs.
   */
  private static final int LONGEST_GAP = 100;

  private Sight() {}

  /**
   * Returns a signal with NaN wherever y is missing for longer. A signal that moves only there
   * stays whole, so that it is not taken for a constant.
   */
  @SuppressWarnings("ReferenceEquality") // The signal is copied at the first gap.
  static double[] of(Experiment experiment, double[] signal) {
    double[] seen = signal;
    for (int from = 0, to = 0; from < signal.length; from = ++to) {
      while (to < signal.length && Double.isNaN(experiment.y(to))) {
        to++;
      }
      if (to - from > LONGEST_GAP) {
        seen = seen == signal ? signal.clone() : seen;
        Arrays.fill(seen, from, to, Double.NaN);
      }
    }
    return seen == signal || varies(seen) ? seen : signal;
  }

  private static boolean varies(double[] signal) {
    double[] range = Vectors.range(signal, signal.length);
    return range[0] < range[1];
  }
}
