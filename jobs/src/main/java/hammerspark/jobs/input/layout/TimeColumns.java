package hammerspark.jobs.input.layout;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.jobs.input.cells.Cells;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The columns that give a row's time: origin + unit × column + date + tick × fraction.
 *
 * @param column the clock itself, or {@link ColumnRoles#ABSENT} as the others may be
 * @param date the column of the day, beside a time of day
 * @param fraction the column of the parts of a second
 * @param stamped whether the sum is a timestamp or a time of day, in seconds
 * @param doubt what the user must know about the choice
 */
public record TimeColumns(
    int column,
    double origin,
    double unit,
    int date,
    int fraction,
    double tick,
    boolean stamped,
    Optional<Finding> doubt) {
  static final TimeColumns NONE = of(ColumnRoles.ABSENT, false);

  /** Returns the clock that is one column, as it stands. */
  public static TimeColumns of(int column, boolean stamped) {
    return new TimeColumns(
        column, 0, 1, ColumnRoles.ABSENT, ColumnRoles.ABSENT, 0, stamped, Optional.empty());
  }

  /** Returns the clock that turns a column of numbers into timestamps. */
  static TimeColumns scaled(int column, double origin, double unit) {
    return new TimeColumns(
        column, origin, unit, ColumnRoles.ABSENT, ColumnRoles.ABSENT, 0, true, Optional.empty());
  }

  TimeColumns withDate(int other) {
    return new TimeColumns(column, origin, unit, other, fraction, tick, stamped, doubt);
  }

  TimeColumns withFraction(int other, double seconds) {
    return new TimeColumns(column, origin, unit, date, other, seconds, stamped, doubt);
  }

  TimeColumns doubting(String message) {
    return new TimeColumns(
        column,
        origin,
        unit,
        date,
        fraction,
        tick,
        stamped,
        Optional.of(Code.CLOCK.saying(message)));
  }

  IntStream columns() {
    return IntStream.of(column, date, fraction).filter(one -> one != ColumnRoles.ABSENT);
  }

  /** Returns a row's date and time as one text. */
  public String stamp(IntFunction<String> cell) {
    return date == ColumnRoles.ABSENT
        ? cell.apply(column)
        : cell.apply(date) + " " + cell.apply(column);
  }

  /** Returns the time of a row, given the value of the clock's own cell. */
  double time(double own, Cells cells) {
    return origin
        + unit * own
        + (date == ColumnRoles.ABSENT ? 0 : cells.time(date))
        + (fraction == ColumnRoles.ABSENT ? 0 : tick * cells.number(fraction));
  }
}
