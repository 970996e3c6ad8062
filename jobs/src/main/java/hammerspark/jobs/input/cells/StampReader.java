package hammerspark.jobs.input.cells;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the timestamps of one file, in order, as seconds. One with no zone is taken as UTC. */
public final class StampReader {
  private static final Pattern STAMP =
      Pattern.compile(
          "(?i)(?:(?<first>\\d{1,4})(?<mark>[-/.]|"
              + " (?=[a-z]))(?<second>\\d{1,2}|[a-z]{3})\\k<mark>(?<third>\\d{1,4})(?:,?\\s+|[T_]|$))?"
              + "(?:(?<hour>\\d{1,6}):(?<minute>\\d{2})(?::(?<seconds>\\d{2}(?:[.,]\\d+|[:;]\\d{3,})?))?\\s*(?<half>[ap]m)?\\s*(?<zone>Z|UTC|GMT|[+-]\\d{2}(?::?\\d{2})?)?)?");
  private static final String MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec";
  private static final double DAY = 86_400;

  private Optional<Boolean> dayFirst = Optional.empty();
  private String onlyDate = "";
  private boolean inDoubt;

  /**
   * Learns from a file's stamps, in order, whether the day or the month comes first. It reads no
   * more of them than it must.
   */
  public StampReader(Stream<String> stamps) {
    Matcher before = null;
    for (Iterator<String> cells = stamps.iterator(); dayFirst.isEmpty() && cells.hasNext(); ) {
      String cell = cells.next();
      Matcher stamp = matcher(cell);
      if (!cell.isEmpty() && stamp.matches() && ambiguous(stamp)) {
        dayFirst = order(before, stamp);
        before = stamp;
        inDoubt = dayFirst.isEmpty();
      } else if (before == null && (Numbers.numeric(cell) || isStamp(cell))) {
        return;
      }
    }
  }

  /** Tells whether there were dates, and none showed which part comes first. */
  public boolean inDoubt() {
    return inDoubt;
  }

  /** The day is the part that passes 12, or the one that goes up by one at midnight. */
  private static Optional<Boolean> order(@Nullable Matcher before, Matcher stamp) {
    int first = Integer.parseInt(stamp.group("first"));
    int second = Integer.parseInt(stamp.group("second"));
    if (first > 12 || second > 12) {
      return Optional.of(first > 12);
    }
    if (before == null || timeOfDay(before) <= timeOfDay(stamp)) {
      return Optional.empty();
    }
    int firstRise = first - Integer.parseInt(before.group("first"));
    int secondRise = second - Integer.parseInt(before.group("second"));
    return firstRise + secondRise == 1 && firstRise * secondRise == 0
        ? Optional.of(firstRise == 1)
        : Optional.empty();
  }

  private static Matcher matcher(String cell) {
    Matcher stamp = STAMP.matcher(cell);
    return stamp.matches() ? stamp : stamp.reset(StampSpellings.usual(cell));
  }

  public static boolean isStamp(String cell) {
    return !cell.isEmpty() && !Numbers.decimal(cell) && matcher(cell).matches();
  }

  /** Tells whether a cell is a timestamp that names its zone, and so one instant. */
  public static boolean hasZone(String cell) {
    Matcher stamp = matcher(cell);
    return stamp.matches() && stamp.group("zone") != null;
  }

  /** Dates with dots are day first everywhere, and a leading year is followed by the month. */
  private static boolean ambiguous(Matcher stamp) {
    return stamp.group("first") != null
        && stamp.group("first").length() <= 2
        && !stamp.group("mark").equals(".")
        && Character.isDigit(stamp.group("second").charAt(0));
  }

  /** Returns a time that is a number or a timestamp. */
  public double parse(String cell, Numbers.Mark mark) {
    if (cell.indexOf(':') < 0 && !isStamp(cell)) {
      return Numbers.parse(cell, mark);
    }
    Matcher stamp = matcher(cell);
    try {
      if (stamp.matches()) {
        return stamp.group("first") == null
            ? timeOfDay(stamp)
            : DAY * (double) date(stamp).toEpochDay() + timeOfDay(stamp);
      }
    } catch (DateTimeException impossible) {
      throw new BadInputException(
          BadInputException.quote(cell) + " is not a time: " + impossible.getMessage());
    }
    throw new BadInputException(
        BadInputException.quote(cell)
            + " is not a time; write seconds or 2024-01-31 12:00:00, or give --time none");
  }

  private static double timeOfDay(Matcher stamp) {
    if (stamp.group("hour") == null) {
      return 0;
    }
    int hour = Integer.parseInt(stamp.group("hour"));
    String half = stamp.group("half");
    hour = half == null ? hour : hour % 12 + (half.equalsIgnoreCase("pm") ? 12 : 0);
    String zone = stamp.group("zone");
    int shift =
        zone == null || Character.isLetter(zone.charAt(0))
            ? 0
            : ZoneOffset.of(zone).getTotalSeconds();
    return 3600.0 * hour
        + 60 * Integer.parseInt(stamp.group("minute"))
        + Double.parseDouble(
            Objects.toString(stamp.group("seconds"), "0")
                .replace(',', '.')
                .replace(';', '.')
                .replace(':', '.'))
        - shift;
  }

  private LocalDate date(Matcher stamp) {
    int first = Integer.parseInt(stamp.group("first"));
    String middle = stamp.group("second").toLowerCase(Locale.ROOT);
    int second =
        Character.isDigit(middle.charAt(0))
            ? Integer.parseInt(middle)
            : Math.floorDiv(MONTHS.indexOf(middle), 4) + 1;
    int third = Integer.parseInt(stamp.group("third"));
    if (stamp.group("first").length() > 2) {
      return LocalDate.of(first, second, third);
    }
    if (ambiguous(stamp) && dayFirst.isEmpty()) {
      // Within one day, the order does not matter.
      String date = first + "/" + second + "/" + third;
      if (!onlyDate.isEmpty() && !onlyDate.equals(date)) {
        throw new BadInputException(
            "in "
                + onlyDate
                + " and "
                + date
                + " the day or the month may come first; write dates as 2024-01-31, or give --time"
                + " none");
      }
      onlyDate = date;
    }
    int year = third < 100 ? 2000 + third : third;
    return !ambiguous(stamp) || dayFirst.orElse(second <= 12)
        ? LocalDate.of(year, second, first)
        : LocalDate.of(year, first, second);
  }
}
