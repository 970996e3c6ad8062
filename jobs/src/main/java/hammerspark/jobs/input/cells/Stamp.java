package hammerspark.jobs.input.cells;

import static java.time.temporal.ChronoField.AMPM_OF_DAY;
import static java.time.temporal.ChronoField.DAY_OF_MONTH;
import static java.time.temporal.ChronoField.HOUR_OF_DAY;
import static java.time.temporal.ChronoField.MINUTE_OF_HOUR;
import static java.time.temporal.ChronoField.MONTH_OF_YEAR;
import static java.time.temporal.ChronoField.NANO_OF_SECOND;
import static java.time.temporal.ChronoField.SECOND_OF_MINUTE;
import static java.time.temporal.ChronoField.YEAR;

import java.text.ParsePosition;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.time.format.SignStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.catalyst.util.IntervalUtils;
import org.apache.spark.unsafe.types.UTF8String;

/**
 * The parts of a timestamp or a duration, as {@code java.time} parses them. What they mean may
 * depend on the other rows, so {@link StampReader} decides that.
 *
 * @param date its three numbers, or none. They stand as written, unless only one order is possible.
 * @param orders those in which they may be read, the usual one first
 * @param seconds of the day, if a time of two parts is hours and minutes
 * @param twoParts whether the time is just two numbers, which may be minutes and seconds instead
 */
record Stamp(
    List<Integer> date,
    List<Order> orders,
    double seconds,
    boolean twoParts,
    Optional<ZoneId> zone) {
  /** The places of the year, the month and the day among the numbers of a date. */
  enum Order {
    DAY_FIRST(2, 1, 0),
    MONTH_FIRST(2, 0, 1),
    YEAR_FIRST(0, 1, 2);

    /** A year of two digits lies in the hundred years from this one, as in POSIX. */
    private static final int EARLIEST = 1969;

    private final int year;
    private final int month;
    private final int day;

    Order(int year, int month, int day) {
      this.year = year;
      this.month = month;
      this.day = day;
    }

    /** Returns the date, or throws DateTimeException. */
    LocalDate of(List<Integer> date) {
      int written = date.get(year);
      return LocalDate.of(
          written < 100 ? EARLIEST + Math.floorMod(written - EARLIEST, 100) : written,
          date.get(month),
          date.get(day));
    }
  }

  /**
   * A way to write a date. The numbers of an open one go to the day, the month and the year in
   * turn.
   */
  private record Form(DateTimeFormatter parser, List<Order> orders) {
    Form(String pattern, Order... orders) {
      this(formatter(pattern), List.of(orders));
    }
  }

  private static final String MONTH = "[MMMM][MMM]['t']['.']";
  private static final String DAY = "d['st']['nd']['rd']['th']['.']";

  /** A weekday, or the prefix of IEC 61131-3. */
  private static final DateTimeFormatter PREFIX =
      formatter("[[EEEE][EEE]['s']['rs']['r']['.'][','] [ ]]['DT#']['LDT#']['DTL#']");

  private static final List<Form> DATES =
      List.of(
          new Form("d-M-u", Order.DAY_FIRST, Order.MONTH_FIRST, Order.YEAR_FIRST),
          new Form("d/M/u", Order.DAY_FIRST, Order.MONTH_FIRST, Order.YEAR_FIRST),
          new Form("d.M.u", Order.DAY_FIRST, Order.YEAR_FIRST),
          new Form(DAY + "[ ][-][/]" + MONTH + "[ ][-][/]u", Order.DAY_FIRST, Order.YEAR_FIRST),
          new Form(MONTH + "[ ][ ][-]" + DAY + "[','][ ][-]u", Order.DAY_FIRST),
          new Form("u年[ ]M月[ ]d日", Order.DAY_FIRST),
          new Form("u년[ ]M월[ ]d일", Order.DAY_FIRST));

  private static final DateTimeFormatter BETWEEN =
      formatter("[','][' at'][' @'][ ][ ]['T']['_'][-][':']");
  private static final DateTimeFormatter COMPACT =
      DateTimeFormatter.ofPattern("uuuuMMdd['T']['_'][ ][-]HH[':']mm[':']ss", Locale.ENGLISH);
  private static final DateTimeFormatter MONTH_AND_DAY = formatter(MONTH + " [ ]d ");
  private static final DateTimeFormatter DAYS = formatter("d' day'['s'][','] ['+']");
  private static final DateTimeFormatter TIME = time(':');
  private static final List<DateTimeFormatter> TIMES_OF_A_DATE =
      List.of(TIME, time('.'), time('-'));
  private static final DateTimeFormatter FRACTION =
      fraction(new DateTimeFormatterBuilder(), ".,;:").toFormatter(Locale.ENGLISH);
  private static final DateTimeFormatter HALF = formatter("[ ][\u202f][\u00a0]a");

  private static final Pattern INTERVAL =
      Pattern.compile(
          "INTERVAL -?'[-\\d :.]+' (DAY|HOUR|MINUTE|SECOND)(?: TO (HOUR|MINUTE|SECOND))?");
  private static final List<String> INTERVAL_FIELDS = List.of("DAY", "HOUR", "MINUTE", "SECOND");

  /** No spelling is longer, and a longer text need not be tried. */
  private static final int LONGEST = 80;

  private static DateTimeFormatter formatter(String pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .appendPattern(pattern)
        .toFormatter(Locale.ENGLISH);
  }

  private static DateTimeFormatter time(char mark) {
    return new DateTimeFormatterBuilder()
        .appendValue(HOUR_OF_DAY, 1, 6, SignStyle.NEVER)
        .appendLiteral(mark)
        .appendValue(MINUTE_OF_HOUR, 2)
        .optionalStart()
        .appendLiteral(mark)
        .appendValue(SECOND_OF_MINUTE, 2)
        .toFormatter(Locale.ENGLISH);
  }

  private static DateTimeFormatterBuilder fraction(DateTimeFormatterBuilder builder, String marks) {
    marks
        .chars()
        .forEach(
            mark ->
                builder
                    .optionalStart()
                    .appendLiteral((char) mark)
                    .appendFraction(NANO_OF_SECOND, mark == ';' || mark == ':' ? 3 : 1, 9, false)
                    .optionalEnd());
    return builder;
  }

  /** A text, and how much of it has been parsed. */
  private static final class Cursor {
    private final String text;
    private int at;

    Cursor(String text, int at) {
      this.text = text;
      this.at = at;
    }

    /** Returns the fields as they are written, unchecked, and moves on if they are there. */
    Optional<TemporalAccessor> take(DateTimeFormatter parser) {
      ParsePosition position = new ParsePosition(at);
      Optional<TemporalAccessor> fields =
          Optional.ofNullable(parser.parseUnresolved(text, position));
      at = fields.isPresent() ? position.getIndex() : at;
      return fields;
    }

    String rest() {
      return text.substring(at);
    }
  }

  /** Returns the parts of a cell, if it is a timestamp or a duration. */
  static Optional<Stamp> of(String cell) {
    if (cell.length() > LONGEST
        || Numbers.decimal(cell)
        || cell.chars().noneMatch(Character::isDigit)) {
      return Optional.empty();
    }
    Cursor start = new Cursor(cell, 0);
    if (Character.isLetter(cell.charAt(0))) {
      var unused = start.take(PREFIX);
    }
    for (Form form : DATES) {
      Optional<Stamp> found = dated(form, new Cursor(cell, start.at));
      if (found.isPresent()) {
        return found;
      }
    }
    return undated(new Cursor(cell, 0))
        .or(() -> compact(new Cursor(cell, start.at)))
        .or(() -> yearLast(cell.substring(start.at)))
        .or(() -> duration(cell));
  }

  private static long get(TemporalAccessor fields, ChronoField field) {
    return fields.isSupported(field) ? fields.getLong(field) : 0;
  }

  private static List<Integer> numbers(TemporalAccessor fields) {
    return Stream.of(DAY_OF_MONTH, MONTH_OF_YEAR, YEAR)
        .map(field -> (int) Math.min(10_000, Math.abs(get(fields, field))))
        .toList();
  }

  private static Optional<Stamp> dated(Form form, Cursor cursor) {
    List<Integer> date =
        cursor
            .take(form.parser())
            .filter(fields -> fields.isSupported(MONTH_OF_YEAR))
            .map(Stamp::numbers)
            .orElse(List.of());
    if (date.isEmpty() || date.get(1) > 31 || date.contains(10_000)) {
      return Optional.empty();
    }
    List<Order> orders =
        form.orders().stream()
            .filter(order -> date.get(order == Order.YEAR_FIRST ? 2 : 0) < 100)
            .toList();
    if (orders.isEmpty() || cursor.rest().isEmpty()) {
      return orders.isEmpty()
          ? Optional.empty()
          : Optional.of(new Stamp(date, orders, 0, false, Optional.empty()));
    }
    var unused = cursor.take(BETWEEN);
    for (DateTimeFormatter time : TIMES_OF_A_DATE) {
      Optional<TemporalAccessor> fields = cursor.take(time);
      if (fields.isPresent()) {
        return timed(date, orders, fields.get(), cursor);
      }
    }
    return Optional.empty();
  }

  /** Adds what may follow a time: the parts of a second, AM or PM, and a zone. */
  private static Optional<Stamp> timed(
      List<Integer> date, List<Order> orders, TemporalAccessor time, Cursor cursor) {
    Optional<TemporalAccessor> parts =
        cursor.take(FRACTION).filter(fields -> fields.isSupported(NANO_OF_SECOND));
    Optional<TemporalAccessor> half = cursor.take(HALF);
    String rest = cursor.rest().replaceFirst("^\\d*", "").strip();
    Optional<ZoneId> zone = rest.isEmpty() ? Optional.empty() : Zones.of(rest);
    if ((!rest.isEmpty() && zone.isEmpty())
        || (parts.isEmpty() && cursor.rest().matches("\\d.*"))) {
      return Optional.empty();
    }
    long hours =
        half.map(own -> get(time, HOUR_OF_DAY) % 12 + 12 * get(own, AMPM_OF_DAY))
            .orElse(get(time, HOUR_OF_DAY));
    double whole =
        3600.0 * (double) hours
            + 60.0 * (double) get(time, MINUTE_OF_HOUR)
            + (double) get(time, SECOND_OF_MINUTE);
    boolean two =
        date.isEmpty() && !time.isSupported(SECOND_OF_MINUTE) && half.isEmpty() && zone.isEmpty();
    // 59:58.5 is minutes and seconds, as a spreadsheet shows a time with parts of a second.
    return Optional.of(
        new Stamp(
            date,
            orders,
            (two && parts.isPresent() ? whole / 60 : whole)
                + parts.map(own -> (double) get(own, NANO_OF_SECOND) / 1e9).orElse(0.0),
            two && parts.isEmpty(),
            zone));
  }

  /** Reads 08:00:00, or 2 days 08:00:00. */
  private static Optional<Stamp> undated(Cursor cursor) {
    Optional<Long> days = cursor.take(DAYS).map(fields -> get(fields, DAY_OF_MONTH));
    return cursor
        .take(TIME)
        .flatMap(time -> timed(List.of(), List.of(), time, cursor))
        .map(stamp -> days.map(count -> lasting(86_400.0 * count + stamp.seconds)).orElse(stamp));
  }

  /** Reads 20260314T080000. */
  private static Optional<Stamp> compact(Cursor cursor) {
    return cursor
        .take(COMPACT)
        .filter(unused -> !Numbers.numeric(cursor.text))
        .flatMap(fields -> timed(numbers(fields), List.of(Order.DAY_FIRST), fields, cursor));
  }

  /** Reads Mar 14 08:00:00 UTC 2026. */
  private static Optional<Stamp> yearLast(String cell) {
    int last = cell.lastIndexOf(' ');
    Cursor cursor = new Cursor(cell.substring(0, Math.max(0, last)), 0);
    return cursor
        .take(MONTH_AND_DAY)
        .filter(
            fields ->
                fields.isSupported(MONTH_OF_YEAR) && cell.substring(last + 1).matches("\\d{4}"))
        .map(Stamp::numbers)
        .flatMap(
            date ->
                cursor
                    .take(TIME)
                    .flatMap(
                        time ->
                            timed(
                                List.of(
                                    date.get(0),
                                    date.get(1),
                                    Integer.valueOf(cell.substring(last + 1))),
                                List.of(Order.DAY_FIRST),
                                time,
                                cursor)));
  }

  /** Reads PT0.5S, or an interval as Spark prints it. */
  private static Optional<Stamp> duration(String cell) {
    Matcher interval = INTERVAL.matcher(cell);
    try {
      if (interval.matches()) {
        return Optional.of(
            lasting(
                (double)
                        IntervalUtils.castStringToDTInterval(
                            UTF8String.fromString(cell),
                            (byte) INTERVAL_FIELDS.indexOf(interval.group(1)),
                            (byte)
                                INTERVAL_FIELDS.indexOf(
                                    Objects.requireNonNullElse(
                                        interval.group(2), interval.group(1))))
                    / 1e6));
      }
      return Optional.of(cell)
          .filter(text -> text.matches("-?P.*T.*"))
          .map(Duration::parse)
          .map(span -> lasting((double) span.getSeconds() + span.getNano() / 1e9));
    } catch (DateTimeParseException | IllegalArgumentException noDuration) {
      return Optional.empty();
    }
  }

  private static Stamp lasting(double seconds) {
    return new Stamp(List.of(), List.of(), seconds, false, Optional.empty());
  }
}
