package hammerspark.jobs.input.layout;

import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Adds to the column of a clock those that complete it, such as a date or the milliseconds.
 *
 * @param free the columns to choose from
 * @param keys the columns of the tag and the experiment, if there are any
 */
record ClockParts(Header header, List<Integer> free, List<Integer> keys) {
  static final Pattern FRACTION =
      Pattern.compile("milli|micro|nano|frac|sub ?sec|\\b[muµμn]s(ecs?)?\\b");

  private static final double DAY = 86_400;

  /**
   * The seconds in the units that people name. Other clocks count one of these times a power of
   * ten.
   */
  static final List<Double> UNITS = List.of(1e-9, 1e-6, 1e-3, 1.0, 60.0, 3600.0, DAY);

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
                        && (ClockFinder.hinted(header, other) || !other.numbersRows()))
            .flatMap(other -> scaled(own, other).stream())
            .findFirst()
            .orElse(clock);
  }

  /**
   * Returns a clock of whole seconds with the column of their fraction, if one of some others holds
   * it.
   */
  Optional<TimeColumns> withFraction(TimeColumns clock, Ticks own, List<Integer> others) {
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

  Optional<TimeColumns.Part> dates(int column) {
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
  static Optional<TimeColumns> scaled(Ticks stamps, Ticks numbers) {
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

  static boolean isTimeOfDay(Ticks ticks) {
    return ticks.all(seconds -> seconds < DAY);
  }

  private Ticks ticks(int column) {
    return Ticks.of(header, column, keys);
  }
}
