package hammerspark.estimators.selection;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/** Looks at the spectrum of an input. */
final class Excitation {
  private static final int MOST_ROWS = 1 << 18;
  private static final int FEWEST_ROWS = 64;
  private static final double NEARLY_ALL = 0.995;

  private Excitation() {}

  /**
   * Returns the row of the first change of the input, if all its changes lie in one short stretch,
   * as in a step test. No block can then be held out: one has all there is to learn.
   */
  static OptionalInt loneEvent(Records records) {
    double[] input = records.single().map(Experiment::heldInput).orElse(new double[0]);
    IntSummaryStatistics changes =
        IntStream.range(1, input.length).filter(t -> input[t] != input[t - 1]).summaryStatistics();
    return changes.getCount() > 0 && changes.getMax() - changes.getMin() < input.length / 10
        ? OptionalInt.of(changes.getMin())
        : OptionalInt.empty();
  }

  /** Tells whether two spectral lines hold nearly all of the input's variance. */
  static boolean poor(Experiment experiment) {
    int rows = Math.min(experiment.rows(), MOST_ROWS);
    if (rows < FEWEST_ROWS) {
      return false;
    }
    double[] input = Vectors.centred(experiment.slice(0, rows).heldInput());
    int size = Integer.highestOneBit(rows - 1) * 2;
    double[][] parts = new double[2][size];
    for (int t = 0; t < rows; t++) {
      // The Hann window keeps a line within two bins of its frequency.
      parts[0][t] = input[t] * (1 - Math.cos(2 * Math.PI * t / rows));
    }
    FastFourierTransformer.transformInPlace(
        parts, DftNormalization.STANDARD, TransformType.FORWARD);
    double[] power = new double[size / 2 + 1];
    Arrays.setAll(power, k -> parts[0][k] * parts[0][k] + parts[1][k] * parts[1][k]);
    double total = Vectors.sum(power);
    int width = 2 * size / rows + 1;
    for (int line = 0; line < 2; line++) {
      int peak = Vectors.peak(power);
      Arrays.fill(power, Math.max(0, peak - width), Math.min(power.length, peak + width + 1), 0);
    }
    return Vectors.sum(power) < (1 - NEARLY_ALL) * total;
  }
}
