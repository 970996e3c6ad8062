package hammerspark.jobs.input.time;

import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/**
 * The rows of a log.
 *
 * @param signals the inputs and then the outputs: NaN where a row has no entry, or {@link
 *     Chunk#BAD}
 * @param inputs how many of them are inputs
 */
public record Entries(double[] times, double[][] signals, int inputs) implements Serializable {
  /** An input with no entry in this share of the rows is logged on a clock of its own. */
  private static final double SPARSE = 0.4;

  /**
   * The steps back outnumber the others by this share of all where the newest row comes first, and
   * not where rows are shuffled.
   */
  private static final double NEWEST_FIRST = 0.9;

  /** Each row is packed behind the rank of its time, so that primitives can be sorted. */
  int[] order() {
    double[] ranked = times.clone();
    Arrays.sort(ranked);
    return IntStream.range(0, times.length)
        .mapToLong(row -> (long) Arrays.binarySearch(ranked, times[row]) << 32 | row)
        .sorted()
        .mapToInt(packed -> (int) packed)
        .toArray();
  }

  /** Returns the rows in which a signal has an entry. */
  int[] rowsOf(int signal) {
    return IntStream.range(0, times.length)
        .filter(row -> !Double.isNaN(signals[signal][row]))
        .toArray();
  }

  double[] timesOf(int signal) {
    return Arrays.stream(rowsOf(signal)).mapToDouble(row -> times[row]).toArray();
  }

  /**
   * Returns the output that has the most entries, if one has a few. It sets the pace of the log.
   */
  OptionalInt leadingOutput() {
    IntToLongFunction entries =
        signal -> Arrays.stream(signals[signal]).filter(value -> !Double.isNaN(value)).count();
    return IntStream.range(inputs, signals.length)
        .filter(signal -> entries.applyAsLong(signal) > 1)
        .reduce(
            (first, second) ->
                entries.applyAsLong(second) > entries.applyAsLong(first) ? second : first);
  }

  /** Returns the times of that output, or else of all rows. */
  double[] leadingTimes() {
    OptionalInt output = leadingOutput();
    return output.isPresent() ? timesOf(output.getAsInt()) : times;
  }

  /** Returns the rows turned round, if nearly all steps go back. */
  Entries oldestFirst() {
    double back =
        IntStream.range(1, times.length)
            .mapToDouble(row -> Math.signum(times[row - 1] - times[row]))
            .sum();
    double moves =
        IntStream.range(1, times.length).filter(row -> times[row - 1] != times[row]).count();
    return back <= NEWEST_FIRST * moves
        ? this
        : new Entries(
            Vectors.reversed(times, times.length),
            Arrays.stream(signals)
                .map(signal -> Vectors.reversed(signal, signal.length))
                .toArray(double[][]::new),
            inputs);
  }

  Entries withTimes(double[] others) {
    return new Entries(others, signals, inputs);
  }

  /** Tells whether some input has entries, but lacks them in many rows. */
  boolean sparse() {
    return IntStream.range(0, inputs)
        .mapToLong(input -> Arrays.stream(signals[input]).filter(Double::isNaN).count())
        .anyMatch(absent -> absent < times.length && absent > SPARSE * times.length);
  }

  /** Returns a number with no exponent and no trailing zeros. */
  static String plain(Number value) {
    return new BigDecimal(value.toString()).stripTrailingZeros().toPlainString();
  }
}
