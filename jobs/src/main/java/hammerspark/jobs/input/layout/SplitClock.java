package hammerspark.jobs.input.layout;

import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Finds a clock whose year, month, day, hour and minute each have a column: by their names, or else
 * by their ranges.
 */
record SplitClock(Header header, List<Integer> free) {
  /** One part: its names, its range, and its seconds if it is a part of the day. */
  private record Field(List<String> names, int least, int most, double seconds) {
    Field(String names, int least, int most, double seconds) {
      this(List.of(names.split(" ", -1)), least, most, seconds);
    }
  }

  private static final List<Field> FIELDS =
      List.of(
          new Field("year yr yyyy yy jahr", 1900, 2099, 0),
          new Field("month mon mo monat", 1, 12, 0),
          new Field("day dd dy tag", 1, 31, 0),
          new Field("hour hours hr hh stunde", 0, 24, 3600),
          new Field("minute minutes min mn mi", 0, 59, 60),
          new Field("second seconds sec ss sekunde", 0, 61, 1),
          new Field("millisecond milliseconds msec ms", 0, 999, 1e-3));

  private static final int HOUR = 3;
  private static final int SECOND = 5;

  /**
   * Returns the clock, if there is one.
   *
   * @param dates gives the date that one column holds, if it holds one
   */
  Optional<TimeColumns> find(IntFunction<Optional<TimeColumns.Part>> dates) {
    List<Integer> named =
        FIELDS.stream()
            .map(
                field ->
                    header.named(field.names()).stream()
                        .filter(free::contains)
                        .findFirst()
                        .orElse(ColumnRoles.ABSENT))
            .toList();
    if (!named.subList(0, HOUR + 1).contains(ColumnRoles.ABSENT)) {
      return Optional.of(clock(named).withDate(parts(named)));
    }
    if (named.get(HOUR) != ColumnRoles.ABSENT && holds(named.get(HOUR), HOUR)) {
      Optional<TimeColumns.Part> date =
          free.stream().flatMap(column -> dates.apply(column).stream()).findFirst();
      if (date.isPresent()) {
        return Optional.of(clock(named).withDate(List.of(date.get())));
      }
    }
    return free.stream()
        .map(
            first ->
                IntStream.rangeClosed(0, SECOND)
                    .takeWhile(field -> free.contains(first + field) && holds(first + field, field))
                    .mapToObj(field -> first + field)
                    .toList())
        .filter(columns -> columns.size() >= SECOND)
        .findFirst()
        .map(
            columns ->
                columns.size() > SECOND && !cycles(columns.get(SECOND))
                    ? columns.subList(0, SECOND)
                    : columns)
        .map(columns -> clock(columns).withDate(parts(columns)));
  }

  private boolean holds(int column, int field) {
    Field range = FIELDS.get(field);
    return header.numbers(column).findAny().isPresent()
        && header
            .numbers(column)
            .allMatch(
                value ->
                    value >= range.least()
                        && value <= range.most()
                        && (field == SECOND || value % 1 == 0));
  }

  /** Seconds step evenly round the minute, which a signal beside the clock does not. */
  private boolean cycles(int column) {
    double[] values = header.numbers(column).toArray();
    double[] steps =
        Arrays.stream(Vectors.differences(values))
            .map(step -> Math.rint((step + 60) % 60))
            .toArray();
    double usual = steps.length == 0 ? 0 : Vectors.median(steps);
    return usual > 0
        ? 2 * Arrays.stream(steps).filter(step -> step == usual).count() > steps.length
        : Vectors.distinct(values).length == 1;
  }

  private static List<TimeColumns.Part> parts(List<Integer> columns) {
    return columns.subList(0, HOUR).stream()
        .map(column -> new TimeColumns.Part(column, Packing.NONE))
        .toList();
  }

  private static TimeColumns clock(List<Integer> columns) {
    TimeColumns clock = TimeColumns.scaled(columns.get(HOUR), 0, FIELDS.get(HOUR).seconds());
    for (int field = HOUR + 1;
        field < columns.size() && columns.get(field) != ColumnRoles.ABSENT;
        field++) {
      clock = clock.withFiner(columns.get(field), FIELDS.get(field).seconds());
    }
    return clock;
  }
}
