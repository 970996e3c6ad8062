package hammerspark.jobs.input.layout;

import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.StampReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The first values of a column, seen as a clock's.
 *
 * @param values timestamps as seconds, and NaN for what is neither that nor a number
 * @param steps from each value to the next of the same tag and experiment. They are turned round if
 *     the newest row comes first.
 */
record Ticks(int column, boolean stamped, double[] values, double[] steps) {
  /** Fewer steps than this rise by chance. */
  private static final int FEWEST = 8;

  /** A clock may wrap or restart, but goes back in at most this share of its steps. */
  private static final double BACKWARDS = 0.1;

  /** Steps within this share of their median are even. A meter's total varies more. */
  private static final double EVEN = 0.1;

  /** Reads a column. Rows with the same cells in the columns of the keys belong together. */
  static Ticks of(Header header, int column, List<Integer> keys) {
    List<String> cells = header.sample().apply(column);
    boolean stamped = header.stamps(column);
    StampReader clock = new StampReader(stamped ? cells.stream() : Stream.empty());
    Numbers.Mark mark =
        stamped
                || cells.stream().noneMatch(cell -> cell.contains(","))
                || cells.stream().anyMatch(cell -> cell.contains("."))
            ? Numbers.Mark.POINT
            : Numbers.Mark.COMMA;
    double[] values =
        cells.stream()
            .mapToDouble(cell -> value(clock, stamped ? cell : Numbers.bare(cell), mark))
            .toArray();
    return of(header, column, stamped, values, keys);
  }

  static Ticks of(Header header, int column, boolean stamped, double[] values, List<Integer> keys) {
    List<List<String>> keyCells = keys.stream().map(header.sample()::apply).toList();
    Map<List<String>, Double> last = new HashMap<>();
    DoubleStream.Builder found = DoubleStream.builder();
    for (int row = 0; row < values.length; row++) {
      int at = row;
      List<String> key =
          keyCells.stream().map(cells -> at < cells.size() ? cells.get(at) : "").toList();
      Double before = Double.isFinite(values[row]) ? last.put(key, values[row]) : null;
      if (before != null) {
        found.add(values[row] - before);
      }
    }
    double[] steps = found.build().toArray();
    return new Ticks(
        column,
        stamped,
        values,
        Arrays.stream(steps).map(Math::signum).sum() < 0 ? Vectors.scaled(-1, steps) : steps);
  }

  private static double value(StampReader clock, String cell, Numbers.Mark mark) {
    try {
      return clock.parse(cell, mark);
    } catch (BadInputException noTime) {
      return Double.NaN;
    }
  }

  private double share(DoublePredicate test) {
    return (double) Arrays.stream(steps).filter(test).count() / Math.max(1, steps.length);
  }

  /** Returns the share of the rows whose value differs from the one before. */
  double moving() {
    return steps.length == 0 && stamped ? 1 : share(step -> step != 0);
  }

  /** Tells whether most rows have a time of their own. */
  boolean fine() {
    return moving() > 0.5;
  }

  /** Returns the share of the steps that go back. */
  double backwards() {
    return share(step -> step < 0);
  }

  boolean rises() {
    return steps.length >= FEWEST && fine() && backwards() <= BACKWARDS;
  }

  /** Tells whether it rises by one usual step, apart from gaps. */
  boolean even() {
    double usual = rises() ? Vectors.median(steps) : Double.NaN;
    return share(
            step -> step > usual / 2 && Math.abs(Math.IEEEremainder(step, usual)) < EVEN * usual)
        > 1 - 2 * BACKWARDS;
  }

  /** Tells whether it only numbers the rows, and so says nothing that their order does not. */
  boolean numbersRows() {
    return Arrays.stream(steps).allMatch(step -> step == 1 || step < 0);
  }

  /** Returns the clock that these values would be if their rows were sorted. */
  Ticks sorted() {
    double[] ordered = Vectors.distinct(Vectors.present(values));
    return new Ticks(
        column,
        stamped,
        ordered,
        2 * ordered.length > values.length ? Vectors.differences(ordered) : new double[0]);
  }

  /**
   * Returns the mean distance of the steps from their median. A gap counts as one second at most.
   */
  double jitter() {
    return steps.length == 0
        ? 0
        : Arrays.stream(Vectors.shifted(steps, -Vectors.median(steps)))
            .map(off -> Math.min(1, Math.abs(off)))
            .average()
            .orElse(0);
  }

  /** Tells whether every value passes a test, and there is one. */
  boolean all(DoublePredicate test) {
    double[] present = Vectors.present(values);
    return present.length > 0 && Arrays.stream(present).allMatch(test);
  }
}
