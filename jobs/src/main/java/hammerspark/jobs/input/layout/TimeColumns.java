package hammerspark.jobs.input.layout;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.jobs.input.cells.Cells;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns that give a row's time: origin + unit × own + the date + the finer parts.
 *
 * @param own the clock itself, which may be absent
 * @param date no column, one with the day, or those of the year, the month and the day
 * @param finer such as the milliseconds
 * @param stamped whether the sum is a timestamp, a time of day or a duration, in seconds
 * @param doubt what the user must know about the choice
 */
public record TimeColumns(
    Part own,
    double origin,
    double unit,
    List<Part> date,
    List<Finer> finer,
    boolean stamped,
    Optional<Finding> doubt) {
  static final TimeColumns NONE = of(ColumnRoles.ABSENT, false);

  /** A column, or {@link ColumnRoles#ABSENT}, and how its numbers spell times. */
  record Part(int column, Packing packing) {}

  /** A column that counts a unit of so many seconds. */
  record Finer(int column, double seconds) {}

  /** Returns the clock that is one column, as it stands. */
  public static TimeColumns of(int column, boolean stamped) {
    return of(new Part(column, Packing.NONE), stamped);
  }

  static TimeColumns of(Part own, boolean stamped) {
    return new TimeColumns(own, 0, 1, List.of(), List.of(), stamped, Optional.empty());
  }

  /** Returns the clock that turns a column of numbers into timestamps. */
  static TimeColumns scaled(int column, double origin, double unit) {
    return new TimeColumns(
        new Part(column, Packing.NONE), origin, unit, List.of(), List.of(), true, Optional.empty());
  }

  /** Returns the column of the clock itself. */
  public int column() {
    return own.column();
  }

  TimeColumns withDate(List<Part> parts) {
    return new TimeColumns(own, origin, unit, parts, finer, stamped, doubt);
  }

  TimeColumns withFiner(int column, double seconds) {
    return new TimeColumns(
        own,
        origin,
        unit,
        date,
        Stream.concat(finer.stream(), Stream.of(new Finer(column, seconds))).toList(),
        true,
        doubt);
  }

  TimeColumns doubting(String message) {
    return new TimeColumns(
        own, origin, unit, date, finer, stamped, Optional.of(Code.CLOCK.saying(message)));
  }

  IntStream columns() {
    return Stream.of(
            Stream.of(column()), date.stream().map(Part::column), finer.stream().map(Finer::column))
        .flatMapToInt(some -> some.mapToInt(Integer::intValue))
        .filter(one -> one != ColumnRoles.ABSENT);
  }

  /** Returns what a row has of its date and time in writing, as one text. */
  public String stamp(IntFunction<String> cell) {
    return Stream.concat(date.stream(), Stream.of(own).filter(part -> unit == 1))
        .filter(
            part ->
                part.column() != ColumnRoles.ABSENT
                    && part.packing() == Packing.NONE
                    && date.size() < 2)
        .map(part -> cell.apply(part.column()))
        .collect(Collectors.joining(" "));
  }

  /** Returns the time of a row, given the value of the clock's own cell. */
  double time(double value, Cells cells) {
    double time = origin + unit * own.packing().seconds(value) + day(cells);
    for (Finer part : finer) {
      time += part.seconds() * cells.number(part.column());
    }
    return time;
  }

  private double day(Cells cells) {
    if (date.size() < 2) {
      return date.isEmpty() ? 0 : date.get(0).packing().seconds(cells.time(date.get(0).column()));
    }
    double[] parts = date.stream().mapToDouble(part -> cells.number(part.column())).toArray();
    double year = parts[0] < 100 ? 2000 + parts[0] : parts[0];
    return Packing.DATE.seconds((year * 100 + parts[1]) * 100 + parts[2]);
  }
}
