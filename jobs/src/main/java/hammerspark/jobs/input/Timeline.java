package hammerspark.jobs.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where the rows of a record fall on an even grid of time.
 *
 * @param order the rows that are kept, in time order
 * @param positions the place of each on the grid; dropped rows leave holes
 * @param step the sample time
 */
record Timeline(int[] order, int[] positions, double step, List<String> warnings) {
  /** A step may be off by this share of the sample time without remark. */
  private static final double JITTER = 0.25;

  /** A record with more steps than this share beyond the jitter is not evenly sampled. */
  private static final double MOST_IRREGULAR = 0.05;

  /** A missing input spoils the same rows however long the pause, so a pause is cut to this. */
  private static final int LONGEST_HOLE = 1000;

  static Timeline of(double[] times, double[] u, double[] y) {
    List<String> warnings = new ArrayList<>();
    int[] order = withoutRepeats(sorted(times), times, u, y, warnings);
    int[] positions = new int[order.length];
    if (order.length < 2) {
      return new Timeline(order, positions, Double.NaN, warnings);
    }
    double[] steps = new double[order.length - 1];
    Arrays.setAll(steps, i -> times[order[i + 1]] - times[order[i]]);
    double usual = usualStep(steps);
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
      if (Math.abs(ratio - whole) > JITTER && whole <= 3) {
        firstIrregular = irregular++ == 0 ? times[order[i]] : firstIrregular;
      }
      span += whole <= 3 ? steps[i] : 0;
      counted += whole <= 3 ? whole : 0;
      dropped += (long) whole - 1;
      positions[i + 1] = positions[i] + (int) Math.min(whole, LONGEST_HOLE);
      if (positions[i + 1] >= Recording.MAX_ROWS) {
        throw new BadInputException(
            "with its gaps filled, it has more than " + Recording.MAX_ROWS + " rows");
      }
    }
    String uneven =
        irregular
            + " of "
            + steps.length
            + " time steps are far from a multiple of the usual "
            + plain((float) usual)
            + ", the first after time "
            + plain(firstIrregular);
    if (irregular > Math.max(2, MOST_IRREGULAR * steps.length)) {
      throw new BadInputException(
          "the sampling is uneven: "
              + uneven
              + "; resample the record, or give --time none to take the rows as evenly spaced");
    }
    if (irregular > 0) {
      warnings.add(uneven);
    }
    if (dropped > 0) {
      warnings.add(
          "the time column shows "
              + dropped
              + (dropped == 1 ? " dropped row" : " dropped rows")
              + "; the outputs that their input reaches are left out");
    }
    return new Timeline(order, positions, span / counted, warnings);
  }

  /** The mean of the steps near the median, which is true also where times are coarsely rounded. */
  private static double usualStep(double[] steps) {
    int every = 1 + steps.length / 100_000;
    double[] sample =
        IntStream.range(0, steps.length / every)
            .mapToDouble(i -> steps[i * every])
            .sorted()
            .toArray();
    double median = sample[(sample.length - 1) / 2];
    return Arrays.stream(sample)
        .filter(step -> Math.abs(step / median - 1) < 0.45)
        .average()
        .orElse(median);
  }

  private static int[] sorted(double[] times) {
    if (IntStream.range(1, times.length).allMatch(i -> times[i - 1] <= times[i])) {
      return IntStream.range(0, times.length).toArray();
    }
    // Each row is packed behind the rank of its time, so that primitives can be sorted.
    double[] ranked = times.clone();
    Arrays.sort(ranked);
    return IntStream.range(0, times.length)
        .mapToLong(row -> (long) Arrays.binarySearch(ranked, times[row]) << 32 | row)
        .sorted()
        .mapToInt(packed -> (int) packed)
        .toArray();
  }

  private static int[] withoutRepeats(
      int[] order, double[] times, double[] u, double[] y, List<String> warnings) {
    int kept = 0;
    double firstRepeat = 0;
    for (int i = 0; i < order.length; i++) {
      int row = order[i];
      int previous = order[Math.max(0, kept - 1)];
      if (kept == 0 || times[row] != times[previous]) {
        order[kept++] = row;
      } else if (Double.compare(u[row], u[previous]) != 0
          || Double.compare(y[row], y[previous]) != 0) {
        throw new BadInputException(
            "duplicate time "
                + plain(times[row])
                + " with different values; if the file holds several experiments give --experiment,"
                + " and if the clock is too coarse give --time none");
      } else if (kept == i) {
        firstRepeat = times[row];
      }
    }
    if (kept < order.length) {
      warnings.add(
          "duplicate times: "
              + (order.length - kept)
              + " rows repeat another and were left out, the first at time "
              + plain(firstRepeat));
    }
    return kept == order.length ? order : Arrays.copyOf(order, kept);
  }

  private static String plain(Number value) {
    return new java.math.BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
  }
}
