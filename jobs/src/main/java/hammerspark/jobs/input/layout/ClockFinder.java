package hammerspark.jobs.input.layout;

import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.cells.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Finds the clock among the columns that have no other part: by its name, or else by its values.
 *
 * @param free the columns to choose from
 * @param keys the columns of the tag and the experiment, if there are any
 */
record ClockFinder(Header header, List<Integer> free, List<Integer> keys) {
  static final List<String> USUAL_NAMES =
      List.of("t", "time", "timestamp", "datetime", "date time");
  private static final List<String> RARER_NAMES =
      List.of(
          "time s",
          "time ms",
          "time sec",
          "t s",
          "t ms",
          "time stamp",
          "elapsed",
          "elapsed time",
          "millis",
          "zeit");

  /** A name that suggests a clock, which its values must bear out. */
  private static final Pattern HINT =
      Pattern.compile(
          "time|zeit|temps|tiempo|elapsed|clock|epoch|stamp|\\b(t|ts|s|ms|secs?|seconds?|minutes|hours|days)\\b(?<!/.{1,7})");

  /** A T with any other unit in brackets is a temperature or a torque. */
  private static final Pattern NO_TIME =
      Pattern.compile(
          "(?i)t\\s*[(\\[](?!([mµμun]|milli|micro)?s(ec|ek|econd)?s?\\W|min|h(our|r)?s?\\W|d(ay)?s?\\W|.*:|utc|sample|tick).*");

  private static final Pattern DIGITS = Pattern.compile("\\d\\D+\\d");

  /** Returns the clock that has a known name, or that holds timestamps. */
  TimeColumns byName() {
    List<Integer> usual = named(USUAL_NAMES).stream().filter(this::mayBeTime).toList();
    if (!usual.isEmpty()) {
      return parts().completed(usual.size() == 1 ? usual.get(0) : bestOf(usual));
    }
    Optional<Ticks> stamps = finestStamps();
    Optional<TimeColumns> split =
        stamps.filter(Ticks::fine).isPresent() ? Optional.empty() : inParts();
    if (split.isPresent()) {
      return split.get();
    }
    for (int column : named(RARER_NAMES)) {
      // Timestamps beside it show whether it counts what such a name promises.
      Optional<TimeColumns> scaled =
          stamps
              .filter(known -> !header.stamps(column))
              .flatMap(known -> ClockParts.scaled(known, ticks(column)));
      if (scaled.isEmpty() || ClockParts.UNITS.contains(scaled.get().unit())) {
        return parts().completed(column);
      }
    }
    return stamps
        .map(known -> parts().completed(known.column()))
        .filter(
            clock ->
                stamps.get().fine()
                    || clock.column() != stamps.get().column()
                    || !clock.finer().isEmpty())
        .orElse(TimeColumns.NONE);
  }

  /** Beside timestamps, a bare T must keep pace with them. */
  private boolean mayBeTime(int column) {
    String label = header.labels().get(column);
    return header.stamps(column)
        || (!NO_TIME.matcher(label).matches()
            && !(label.equalsIgnoreCase("t")
                && finestStamps()
                    .filter(
                        stamps ->
                            stamps.fine()
                                && ClockParts.scaled(stamps, ticks(column))
                                    .filter(clock -> ClockParts.UNITS.contains(clock.unit()))
                                    .isEmpty()
                                && !ticks(column).numbersRows())
                    .isPresent()));
  }

  /**
   * Returns a clock of several columns of numbers: a date and a time in parts, or seconds and their
   * fraction.
   */
  private Optional<TimeColumns> inParts() {
    return new SplitClock(header, free)
        .find(parts()::dates)
        .or(
            () ->
                free.stream()
                    .filter(
                        column ->
                            free.contains(column + 1)
                                && !header.stamps(column)
                                && (header.hints(column + 1, ClockParts.FRACTION)
                                    || header.hints(column, HINT)))
                    .flatMap(
                        column ->
                            parts()
                                .withFraction(
                                    TimeColumns.of(column, false),
                                    ticks(column),
                                    List.of(column + 1))
                                .stream())
                    .findFirst());
  }

  /** Returns the clock that its values show. Where they leave doubt, it says so. */
  TimeColumns byValues() {
    List<Ticks> all = free.stream().map(this::ticks).toList();
    List<Ticks> hinted =
        all.stream()
            .filter(
                ticks ->
                    hinted(ticks) && !ticks.stamped() && (ticks.rises() || ticks.sorted().even()))
            .toList();
    double steadiest = hinted.stream().mapToDouble(Ticks::backwards).min().orElse(0);
    List<Ticks> best =
        hinted.isEmpty()
            ? all.stream().filter(ticks -> ticks.even() && !ticks.numbersRows()).toList()
            : hinted.stream().filter(ticks -> ticks.backwards() == steadiest).toList();
    if (best.size() == 1 || !hinted.isEmpty()) {
      TimeColumns clock = parts().completed(best.get(0).column());
      return best.size() == 1 && !hinted.isEmpty()
          ? clock
          : clock.doubting(
              quoted(best.subList(0, 1))
                  + " was taken as the clock"
                  + (best.size() == 1
                      ? ", since it rises evenly"
                      : ", but it may be " + quoted(best.subList(1, best.size())))
                  + "; --time names the column, or none");
    }
    List<Ticks> possible =
        all.stream()
            .filter(
                ticks ->
                    ticks.stamped()
                        ? ticks.moving() > 0
                        : ticks.rises()
                            ? !ticks.numbersRows()
                            : hinted(ticks) && ticks.sorted().rises())
            .toList();
    return possible.isEmpty()
        ? unreadable()
        : TimeColumns.NONE.doubting(
            "it is not clear whether "
                + quoted(possible)
                + " is the clock, so the rows were taken in their order and times count rows;"
                + " --time names the column, or none");
  }

  /** Returns no clock, and says so if a column may hold times in a spelling that is not known. */
  private TimeColumns unreadable() {
    return free.stream()
        .filter(
            column ->
                header.mostly(
                        column,
                        cell -> !GridRow.value(Numbers.bare(cell)) && DIGITS.matcher(cell).find())
                    && header.differs(column))
        .findFirst()
        .map(
            column ->
                TimeColumns.NONE.doubting(
                    BadInputException.quote(header.labels().get(column))
                        + " may be the clock, but "
                        + BadInputException.quote(header.filled(column).findFirst().orElseThrow())
                        + " is no known form of a time, so times count rows; write it as 2024-01-31"
                        + " 12:00:00, or give --time none"))
        .orElse(TimeColumns.NONE);
  }

  private boolean hinted(Ticks ticks) {
    return hinted(header, ticks);
  }

  static boolean hinted(Header header, Ticks ticks) {
    return header.hints(ticks.column(), HINT)
        && !NO_TIME.matcher(header.labels().get(ticks.column())).matches();
  }

  private String quoted(List<Ticks> columns) {
    return columns.stream()
        .map(ticks -> BadInputException.quote(header.labels().get(ticks.column())))
        .collect(Collectors.joining(" or "));
  }

  private List<Integer> named(List<String> names) {
    return header.named(names).stream().filter(free::contains).toList();
  }

  ClockParts parts() {
    return new ClockParts(header, free, keys);
  }

  private Ticks ticks(int column) {
    return Ticks.of(header, column, keys);
  }

  /** Of several columns with a usual name, timestamps win, and then a column that rises. */
  private int bestOf(List<Integer> columns) {
    Comparator<Ticks> better =
        Comparator.<Ticks, Boolean>comparing(ticks -> ticks.stamped() && ticks.fine())
            .thenComparing(Ticks::rises)
            .thenComparing(ticks -> ticks.stamped() && !ClockParts.isTimeOfDay(ticks));
    List<Ticks> all = columns.stream().map(this::ticks).sorted(better.reversed()).toList();
    if (better.compare(all.get(0), all.get(1)) == 0
        && !Arrays.equals(all.get(0).values(), all.get(1).values())) {
      throw header.several("time");
    }
    return all.get(0).column();
  }

  /** The start of a query never moves, and the time of storing moves in bursts. */
  private Optional<Ticks> finestStamps() {
    return free.stream()
        .filter(header::stamps)
        .map(this::ticks)
        .filter(ticks -> ticks.moving() > 0)
        .max(
            Comparator.comparingDouble(Ticks::moving)
                .thenComparing(Ticks::even)
                .thenComparing(this::hinted));
  }
}
