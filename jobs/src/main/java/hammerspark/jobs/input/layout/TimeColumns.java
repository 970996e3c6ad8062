package hammerspark.jobs.input.layout;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.jobs.input.cells.Cells;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns that give a row's time: origin + unit × own + date + tick × fraction.
 *
 * @param own the clock itself, which may be absent as the others may
 * @param date the day, beside a time of day
 * @param fraction the column of the parts of a second
 * @param stamped whether the sum is a timestamp or a time of day, in seconds
 * @param doubt what the user must know about the choice
 */
public record TimeColumns(
    Part own,
    double origin,
    double unit,
    Part date,
    int fraction,
    double tick,
    boolean stamped,
    Optional<Finding> doubt) {
  static final TimeColumns NONE = of(ColumnRoles.ABSENT, false);

  /** A column, or {@link ColumnRoles#ABSENT}, and how its numbers spell times. */
  record Part(int column, Packing packing) {
    static final Part ABSENT = new Part(ColumnRoles.ABSENT, Packing.NONE);
  }

  /** Returns the clock that is one column, as it stands. */
  public static TimeColumns of(int column, boolean stamped) {
    return of(new Part(column, Packing.NONE), stamped);
  }

  static TimeColumns of(Part own, boolean stamped) {
    return new TimeColumns(
        own, 0, 1, Part.ABSENT, ColumnRoles.ABSENT, 0, stamped, Optional.empty());
  }

  /** Returns the clock that turns a column of numbers into timestamps. */
  static TimeColumns scaled(int column, double origin, double unit) {
    return new TimeColumns(
        new Part(column, Packing.NONE),
        origin,
        unit,
        Part.ABSENT,
        ColumnRoles.ABSENT,
        0,
        true,
        Optional.empty());
  }

  /** Returns the column of the clock itself. */
  public int column() {
    return own.column();
  }

  TimeColumns withDate(Part other) {
    return new TimeColumns(own, origin, unit, other, fraction, tick, stamped, doubt);
  }

  TimeColumns withFraction(int other, double seconds) {
    return new TimeColumns(own, origin, unit, date, other, seconds, stamped, doubt);
  }

  TimeColumns doubting(String message) {
    return new TimeColumns(
        own, origin, unit, date, fraction, tick, stamped, Optional.of(Code.CLOCK.saying(message)));
  }

  IntStream columns() {
    return IntStream.of(column(), date.column(), fraction).filter(one -> one != ColumnRoles.ABSENT);
  }

  /** Returns what a row has of its date and time in writing, as one text. */
  public String stamp(IntFunction<String> cell) {
    return Stream.of(date, own)
        .filter(part -> part.column() != ColumnRoles.ABSENT && part.packing() == Packing.NONE)
        .map(part -> cell.apply(part.column()))
        .collect(Collectors.joining(" "));
  }

  /** Returns the time of a row, given the value of the clock's own cell. */
  double time(double value, Cells cells) {
    return origin
        + unit * own.packing().seconds(value)
        + (date.column() == ColumnRoles.ABSENT
            ? 0
            : date.packing().seconds(cells.time(date.column())))
        + (fraction == ColumnRoles.ABSENT ? 0 : tick * cells.number(fraction));
  }
}
