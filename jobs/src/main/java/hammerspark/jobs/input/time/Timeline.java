package hammerspark.jobs.input.time;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Where the rows of a record fall on an even grid of time.
 *
 * @param positions the place of each on the grid; dropped rows leave holes
 * @param step the sample time
 */
public record Timeline(int[] positions, double step) {
  /** Sample times that differ by less than this share are the same. */
  public static final double SAME_STEP = 0.02;

  /** A step may be off by this share of the sample time without remark. */
  static final double JITTER = 0.25;

  /** A record with more steps than this share beyond the jitter is not evenly sampled. */
  private static final double MOST_IRREGULAR = 0.05;

  /** A missing input spoils the same rows however long the pause, so a pause is cut to this. */
  static final int LONGEST_HOLE = 1000;

  /** Returns the timeline of rising times, or nothing if they are uneven. */
  static Optional<Timeline> of(double[] times, List<Finding> findings) {
    return times.length < 2
        ? Optional.of(new Timeline(new int[times.length], Double.NaN))
        : of(times, usualStep(Vectors.differences(times)), findings);
  }

  /** Does the same for a given step. */
  static Optional<Timeline> of(double[] times, double usual, List<Finding> findings) {
    int[] positions = new int[times.length];
    double[] steps = Vectors.differences(times);
    // Seconds since 1970 are rounded to a quarter of a microsecond, which is no jitter.
    double rounding = Math.ulp(Math.max(Math.abs(times[0]), Math.abs(times[times.length - 1])));
    int irregular = 0;
    double firstIrregular = 0;
    long dropped = 0;
    double span = 0;
    double counted = 0;
    for (int i = 0; i < steps.length; i++) {
      double ratio = steps[i] / usual;
      double whole = Math.max(1, Math.rint(ratio));
      // One late row makes a long step and then a short one. No row is missing there.
      boolean late =
          i + 1 < steps.length
              && steps[i + 1] / usual < 1 - JITTER
              && Math.abs(ratio + steps[i + 1] / usual - 2) < JITTER;
      whole = late ? 1 : whole;
      if (Math.abs(ratio - whole) > JITTER + rounding / usual && whole <= 3) {
        firstIrregular = irregular++ == 0 ? times[i] : firstIrregular;
      }
      span += whole <= 3 ? steps[i] : 0;
      counted += whole <= 3 ? whole : 0;
      dropped += (long) whole - 1;
      positions[i + 1] = positions[i] + (int) Math.min(whole, LONGEST_HOLE);
      if (positions[i + 1] >= Grid.MAX_ROWS) {
        throw new BadInputException(
            "with its gaps filled, it has more than " + Grid.MAX_ROWS + " rows");
      }
    }
    if (irregular > Math.max(2, MOST_IRREGULAR * steps.length)) {
      return Optional.empty();
    }
    if (irregular > 0) {
      findings.add(
          Code.CLOCK.saying(
              irregular
                  + " of "
                  + steps.length
                  + " time steps are far from a multiple of the usual "
                  + Entries.plain((float) usual)
                  + ", the first after time "
                  + Entries.plain(firstIrregular)));
    }
    if (dropped > 0) {
      findings.add(
          Code.DROPPED_ROWS.saying(
              "the time column shows "
                  + dropped
                  + (dropped == 1 ? " dropped row" : " dropped rows")
                  + "; the outputs that their input reaches are left out"));
    }
    return Optional.of(new Timeline(positions, shortest(span / counted, 4 * rounding / counted)));
  }

  /** Returns the number with the fewest digits that lies within some error of a value. */
  private static double shortest(double value, double error) {
    return IntStream.rangeClosed(1, 17)
        .mapToDouble(
            digits ->
                BigDecimal.valueOf(value).round(new java.math.MathContext(digits)).doubleValue())
        .filter(rounded -> Math.abs(rounded - value) <= error)
        .findFirst()
        .orElse(value);
  }

  /** The mean of the steps near the median, which is true also where times are coarsely rounded. */
  static double usualStep(double[] steps) {
    double[] sample = sample(steps);
    return meanNear(sample, sample[(sample.length - 1) / 2]);
  }

  /** Returns the shortest step that is too common to be an irregular one. */
  static double finestStep(double[] steps) {
    double[] sample = sample(steps);
    return meanNear(sample, meanNear(sample, sample[(int) (MOST_IRREGULAR / 2 * sample.length)]));
  }

  private static double[] sample(double[] steps) {
    int every = 1 + steps.length / 100_000;
    return IntStream.range(0, steps.length / every)
        .mapToDouble(i -> steps[i * every])
        .sorted()
        .toArray();
  }

  private static double meanNear(double[] sample, double centre) {
    return Arrays.stream(sample)
        .filter(step -> Math.abs(step / centre - 1) < 0.45)
        .average()
        .orElse(centre);
  }
}
