package hammerspark.estimators.screening;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** Single rows of the output that are far off, such as a logger's -999. */
final class Spikes {
  /** A jump is gross from this many median jumps on: about eight standard deviations. */
  static final double GROSS = 12;

  /**
   * A row is compared with the median of so many around it. {@link #standingOut} is written for
   * five.
   */
  private static final int WINDOW = 5;

  /** The noise near a row is judged from so many rows on each side. */
  private static final int SURROUNDINGS = 30;

  /** Normal noise lies this many deviations out once in 500 million rows. */
  static final double FAR = 6;

  /** A spike is at least this share of the output's usual distance from its median. */
  private static final double MATERIAL = 0.5;

  private final int[] rows;
  private final double[] values;

  Spikes(double[] y) {
    values = Vectors.present(y);
    rows = new int[values.length];
    for (int t = 0, count = 0; t < y.length; t++) {
      if (!Double.isNaN(y[t])) {
        rows[count++] = t;
      }
    }
  }

  /** Returns the median distance of some values from their median. */
  static double typicalDistance(double[] values) {
    return Vectors.median(Vectors.magnitudes(Vectors.shifted(values, -Vectors.median(values))));
  }

  /** Returns each value's distance from the median of the five around it. */
  private static double[] standingOut(double[] signal) {
    double[] distances = new double[signal.length];
    for (int i = 0; i < signal.length; i++) {
      int from = Math.max(0, Math.min(signal.length - WINDOW, i - WINDOW / 2));
      double a = signal[from], b = signal[from + 1], c = signal[from + 2], d = signal[from + 3];
      // The least and the largest of four cannot be the median of five.
      double low = Math.max(Math.min(a, b), Math.min(c, d));
      double high = Math.min(Math.max(a, b), Math.max(c, d));
      double median =
          Math.max(Math.min(low, high), Math.min(Math.max(low, high), signal[from + 4]));
      distances[i] = Math.abs(signal[i] - median);
    }
    return distances;
  }

  /** Returns the rows that are so far off that they would swamp a first model. */
  Optional<Fault> suspects() {
    if (values.length < WINDOW) {
      return Optional.empty();
    }
    double[] distances = standingOut(values);
    double limit =
        Math.max(
            GROSS * Vectors.median(Vectors.magnitudes(Vectors.differences(values))) / 2,
            2 * typicalDistance(values));
    return faultOf(i -> distances[i] > limit);
  }

  /**
   * Returns the rows whose error stands far out from the errors around them. So a true peak stays,
   * which the model mostly explains, and so does a stretch that the model merely misses.
   */
  Optional<Fault> confirmed(Witness witness, int deadTime) {
    if (values.length < WINDOW) {
      return Optional.empty();
    }
    double[] errors = Vectors.plus(values, -1, Vectors.picked(witness.run(), rows));
    double[] inErrors = standingOut(errors);
    double[] inOutput = standingOut(values);
    double[] steps = Vectors.magnitudes(Vectors.differences(errors));
    double floor =
        Math.max(
            Math.max(FAR * witness.noise(), Witness.CLEAR * witness.usual()),
            MATERIAL * typicalDistance(values));
    IntToDoubleFunction noiseNear =
        i ->
            Vectors.median(
                    Arrays.copyOfRange(
                        steps,
                        Math.max(0, i - SURROUNDINGS),
                        Math.min(steps.length, i + SURROUNDINGS)))
                / Witness.MEDIAN_MAGNITUDE
                / Math.sqrt(2);
    return faultOf(
        i ->
            Math.min(inErrors[i], Math.abs(errors[i])) > Math.max(floor, inOutput[i] / 2)
                && inOutput[i] > inErrors[i] / 4
                // Inputs before the record reach the first rows, and may put them anywhere in
                // range.
                && (rows[i] > deadTime || Math.abs(errors[i]) > FAR * witness.spread())
                && inErrors[i] > FAR * noiseNear.applyAsDouble(i));
  }

  private Optional<Fault> faultOf(IntPredicate spike) {
    BitSet found = new BitSet();
    double first = Double.NaN;
    for (int i = rows.length - 1; i >= 0; i--) {
      if (spike.test(i)) {
        found.set(rows[i]);
        first = values[i];
      }
    }
    return found.isEmpty() || found.cardinality() > Fault.RARE * rows.length
        ? Optional.empty()
        : Optional.of(new Fault(Code.SPIKES, Fault.OUTPUT, found, first));
  }
}
