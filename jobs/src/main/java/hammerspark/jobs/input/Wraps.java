package hammerspark.jobs.input;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Takes the jumps out of an angle that passes a whole turn, or of a register that passes its end.
 */
final class Wraps {
  /** A turn in degrees or radians, and the registers in units of 1 to 0.001. */
  private static final double[] TURNS =
      DoubleStream.concat(
              DoubleStream.of(2 * Math.PI, 360, 0x1p8, 0x1p12),
              DoubleStream.of(0x1p16, 0x1p24, 0x1p32)
                  .flatMap(size -> DoubleStream.of(size / 1e3, size / 100, size / 10, size)))
          .sorted()
          .toArray();

  /** A true step stays below this share of a turn, or it could not be told from a jump. */
  private static final double LONGEST_STEP = 0.25;

  /** What is left of a jump is an ordinary step: at most so many times the longest other one. */
  private static final double ORDINARY = 3;

  /**
   * The values reach both ends of the turn to within this share of their true range. Two far levels
   * do not.
   */
  private static final double SEAM = 0.2;

  /** Printed values may pass the end of a turn by this share of it. */
  private static final double ROUNDING = 2e-3;

  private Wraps() {}

  /** Unwraps a signal that is in time order, in place, and says so. */
  static void mend(double[] signal, String title, List<Finding> findings) {
    DoubleSummaryStatistics range =
        Arrays.stream(signal).filter(Double::isFinite).summaryStatistics();
    for (double turn : TURNS) {
      double low = range.getMin() < 0 ? -turn / 2 : 0;
      if (range.getMax() - range.getMin() > (1 - LONGEST_STEP) * turn
          && range.getMin() >= low - ROUNDING * turn
          && range.getMax() <= low + (1 + ROUNDING) * turn) {
        double[] values = Arrays.stream(signal).filter(Double::isFinite).toArray();
        // Whole numbers wrap only at a whole number.
        Optional<double[]> whole =
            turn % 1 != 0 && Arrays.stream(values).allMatch(value -> value % 1 == 0)
                ? Optional.empty()
                : unwrapped(values, turn, turn - range.getMax() + range.getMin());
        if (whole.isPresent()) {
          // The seam lies in the middle of the new range, so that every log of a signal gets the
          // same values.
          double middle = low < 0 ? turn / 2 : 0;
          double shift = turn * Math.rint((middle - Vectors.median(whole.get())) / turn);
          for (int row = 0, next = 0; row < signal.length; row++) {
            signal[row] = Double.isFinite(signal[row]) ? whole.get()[next++] + shift : signal[row];
          }
          findings.add(
              Code.WRAPPED.formatted(
                  "%s jumps by %s, as an angle does after a turn or a number that is read with the"
                      + " wrong sign; the jumps were taken out",
                  title,
                  BigDecimal.valueOf(turn)
                      .round(new MathContext(10))
                      .stripTrailingZeros()
                      .toPlainString()));
          return;
        }
      }
    }
  }

  private static Optional<double[]> unwrapped(double[] values, double turn, double seam) {
    double[] whole = values.clone();
    double longest = 0;
    double longestLeft = 0;
    double turns = 0;
    for (int row = 1; row < values.length; row++) {
      double step = values[row] - values[row - 1];
      double jumps = Math.rint(step / turn);
      longest = jumps == 0 ? Math.max(longest, Math.abs(step)) : longest;
      longestLeft = jumps == 0 ? longestLeft : Math.max(longestLeft, Math.abs(step - jumps * turn));
      turns += jumps;
      whole[row] -= turns * turn;
    }
    double[] range = Vectors.range(whole, whole.length);
    boolean smooth =
        longestLeft > 0
            && longestLeft <= ORDINARY * longest
            && Math.max(longest, longestLeft) < LONGEST_STEP * turn;
    return smooth && seam <= SEAM * (range[1] - range[0]) ? Optional.of(whole) : Optional.empty();
  }
}
