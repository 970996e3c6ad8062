package hammerspark.jobs.input.layout;

import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.cells.Numbers;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Finds the clock among the columns that have no other part: by its name, or else by its values.
 * Then it adds the columns that complete it, such as a date or the milliseconds.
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

  private static final Pattern FRACTION =
      Pattern.compile("milli|micro|nano|frac|sub ?sec|\\b[muµμn]s(ecs?)?\\b");

  /** A T with any other unit in brackets is a temperature or a torque. */
  private static final Pattern NO_TIME =
      Pattern.compile(
          "(?i)t\\s*[(\\[](?!([mµμun]|milli|micro)?s(ec|ek|econd)?s?\\W|min|h(our|r)?s?\\W|d(ay)?s?\\W|.*:|utc|sample|tick).*");

  private static final Pattern DIGITS = Pattern.compile("\\d\\D+\\d");
  private static final double DAY = 86_400;

  /**
   * The seconds in the units that people name. Other clocks count one of these times a power of
   * ten.
   */
  private static final List<Double> UNITS = List.of(1e-9, 1e-6, 1e-3, 1.0, 60.0, 3600.0, DAY);

  /** Returns the clock that has a known name, or that holds timestamps. */
  TimeColumns byName() {
    List<Integer> usual = named(USUAL_NAMES).stream().filter(this::mayBeTime).toList();
    if (!usual.isEmpty()) {
      return completed(usual.size() == 1 ? usual.get(0) : bestOf(usual));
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
              .flatMap(known -> scaled(known, ticks(column)));
      if (scaled.isEmpty() || UNITS.contains(scaled.get().unit())) {
        return completed(column);
      }
    }
    return stamps
        .map(known -> completed(known.column()))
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
                                && scaled(stamps, ticks(column))
                                    .filter(clock -> UNITS.contains(clock.unit()))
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
        .find(this::dates)
        .or(
            () ->
                free.stream()
                    .filter(
                        column ->
                            free.contains(column + 1)
                                && !header.stamps(column)
                                && (header.hints(column + 1, FRACTION)
                                    || header.hints(column, HINT)))
                    .flatMap(
                        column ->
                            withFraction(
                                TimeColumns.of(column, false), ticks(column), List.of(column + 1))
                                .stream())
                    .findFirst());
  }

  /**
   * Returns a clock of whole seconds with the column of their fraction, if one of some others holds
   * it.
   */
  private Optional<TimeColumns> withFraction(TimeColumns clock, Ticks own, List<Integer> others) {
    return others.stream()
        .filter(
            other ->
                own.all(seconds -> seconds % 1 == 0)
                    && (other == own.column() + 1 || header.hints(other, FRACTION)))
        .flatMap(
            other ->
                tickOf(own, ticks(other)).stream().mapToObj(tick -> clock.withFiner(other, tick)))
        .findFirst();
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
      TimeColumns clock = completed(best.get(0).column());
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

  private Ticks ticks(int column) {
    return Ticks.of(header, column, keys);
  }

  /** Of several columns with a usual name, timestamps win, and then a column that rises. */
  private int bestOf(List<Integer> columns) {
    Comparator<Ticks> better =
        Comparator.<Ticks, Boolean>comparing(ticks -> ticks.stamped() && ticks.fine())
            .thenComparing(Ticks::rises)
            .thenComparing(ticks -> ticks.stamped() && !isTimeOfDay(ticks));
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

  private static boolean isTimeOfDay(Ticks ticks) {
    return ticks.all(seconds -> seconds < DAY);
  }

  /** Returns the clock of a column, with the date and the finer time that other columns hold. */
  TimeColumns completed(int column) {
    boolean written = header.stamps(column);
    Packing packing = written ? Packing.NONE : Packing.of(() -> header.numbers(column));
    List<Integer> others = free.stream().filter(other -> other != column).toList();
    if (packing == Packing.NONE && !written) {
      TimeColumns plain = TimeColumns.of(column, false);
      return new SplitClock(header, Stream.concat(Stream.of(column), others.stream()).toList())
          .find(this::dates)
          .filter(split -> split.columns().anyMatch(part -> part == column))
          .or(() -> withFraction(plain, ticks(column), others))
          .orElse(plain);
    }
    TimeColumns clock = TimeColumns.of(new TimeColumns.Part(column, packing), true);
    if (packing == Packing.TIME) {
      clock =
          clock.doubting(
              "the numbers of "
                  + BadInputException.quote(header.labels().get(column))
                  + " were read as hhmmss, since they rise more evenly so; the sample time is in"
                  + " seconds");
    }
    if (others.isEmpty()) {
      return clock;
    }
    Ticks read = ticks(column);
    Ticks own =
        Ticks.of(
            header,
            column,
            true,
            Arrays.stream(read.values()).map(packing::seconds).toArray(),
            keys);
    if (isTimeOfDay(own)) {
      clock =
          others.stream()
              .sorted(Comparator.comparing(other -> Math.abs(other - column)))
              .flatMap(other -> dates(other).stream())
              .findFirst()
              .map(List::of)
              .map(clock::withDate)
              .orElse(clock);
    }
    if (!own.all(seconds -> seconds % 1 == 0)) {
      return clock;
    }
    Optional<TimeColumns> finer = withFraction(clock, own, others);
    if (finer.isPresent()) {
      return finer.get();
    }
    return own.moving() == 1
        ? clock
        : others.stream()
            .map(this::ticks)
            .filter(
                other ->
                    !other.stamped()
                        && other.moving() > own.moving()
                        && (hinted(other) || !other.numbersRows()))
            .flatMap(other -> scaled(own, other).stream())
            .findFirst()
            .orElse(clock);
  }

  private Optional<TimeColumns.Part> dates(int column) {
    if (Packing.DATE.spells(() -> header.numbers(column))) {
      return Optional.of(new TimeColumns.Part(column, Packing.DATE));
    }
    return header.stamps(column)
            && ticks(column).all(seconds -> seconds >= DAY && seconds % DAY == 0)
        ? Optional.of(new TimeColumns.Part(column, Packing.NONE))
        : Optional.empty();
  }

  /**
   * Returns the unit of a column that holds the parts of a second. With it the clock is far more
   * even, or, if the column is named so, at least goes back no more often.
   */
  private OptionalDouble tickOf(Ticks seconds, Ticks parts) {
    if (parts.stamped() || parts.values().length != seconds.values().length) {
      return OptionalDouble.empty();
    }
    return DoubleStream.of(1, 1e-3, 1e-6, 1e-9)
        .filter(
            tick ->
                parts.all(count -> count >= 0 && (tick == 1 || count % 1 == 0) && count * tick < 1))
        .limit(1)
        .filter(
            tick -> {
              Ticks joined =
                  Ticks.of(
                      header,
                      seconds.column(),
                      true,
                      Vectors.plus(seconds.values(), tick, parts.values()),
                      keys);
              return joined.backwards() <= seconds.backwards()
                  && ((seconds.stamped() && header.hints(parts.column(), FRACTION))
                      || joined.jitter() < seconds.jitter() / 2);
            })
        .findFirst();
  }

  /** Returns a clock of numbers as timestamps, if it keeps pace with some in a round unit. */
  private static Optional<TimeColumns> scaled(Ticks stamps, Ticks numbers) {
    if (!numbers.rises() || numbers.values().length != stamps.values().length) {
      return Optional.empty();
    }
    double span = Vectors.sum(stamps.steps());
    double measured = span / Vectors.sum(numbers.steps());
    // Each end of the span is known to one move of the timestamps.
    double error = 2 / (stamps.moving() * stamps.steps().length);
    return Stream.concat(
            UNITS.stream(),
            Stream.of(1.0, DAY)
                .map(unit -> unit * Math.pow(10, Math.rint(Math.log10(measured / unit)))))
        .filter(unit -> Math.abs(measured / unit - 1) < error)
        .min(
            Comparator.comparing(
                unit -> Math.abs(Math.log(measured / unit)) - (UNITS.contains(unit) ? 1e-9 : 0)))
        .map(
            unit ->
                // Timestamps are cut off, so the latest origin is the true one.
                TimeColumns.scaled(
                    numbers.column(),
                    Arrays.stream(Vectors.plus(stamps.values(), -unit, numbers.values()))
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0),
                    unit));
  }
}
