package hammerspark.jobs.input.cells;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the timestamps of one file, in order, as seconds. One with no zone is taken as UTC. */
public final class StampReader {
  private static final double HOUR = 3600;
  private static final double DAY = 24 * HOUR;

  /** The readings of the dates that suit the file equally well, the likeliest first. */
  private final List<Stamp.Order> orders;

  /** Whether a time of two parts is minutes and seconds. */
  private boolean minutesFirst;

  private boolean open;
  private Optional<String> doubt = Optional.empty();
  private List<Integer> onlyDate = List.of();
  private double latest = Double.NaN;

  /** Whether rows share their times, as those of a long table do. */
  private boolean repeats;

  /**
   * Learns from a file's stamps, in order, how they are meant. It reads no more of them than it
   * must.
   */
  public StampReader(Stream<String> stamps) {
    this(stamps, "");
  }

  /** Does the same for a column whose title may say how, as in {@code time (hh:mm)}. */
  public StampReader(Stream<String> stamps, String title) {
    DateOrder dates = new DateOrder();
    Stamp first = null;
    Stamp before = null;
    boolean settled = false;
    for (Iterator<String> cells = stamps.iterator(); !settled && cells.hasNext(); ) {
      String cell = cells.next().strip();
      Stamp stamp = Stamp.of(cell).orElse(null);
      if (stamp == null) {
        settled = first == null && Numbers.numeric(cell);
      } else if (!stamp.date().isEmpty()) {
        dates.add(stamp);
        settled = dates.settled();
      } else {
        settled = !stamp.twoParts() || showsItsUnit(before, stamp, title);
      }
      first = first == null ? stamp : first;
      before = stamp == null ? before : stamp;
    }
    orders = dates.best();
    open = first != null && !settled;
    if (open && first != null && first.twoParts() && first.seconds() < HOUR) {
      doubt =
          Optional.of(
              "the times were read as hours and minutes; if they are minutes and seconds, write"
                  + " (mm:ss) behind the column's name");
    }
  }

  /**
   * A day ends after 23:59. A clock that passes it counts minutes, and is sure to if it starts
   * again after 59:59.
   */
  private boolean showsItsUnit(@Nullable Stamp before, Stamp stamp, String title) {
    if (title.matches("(?i).*(h]?:m|m]?:s).*")) {
      minutesFirst = !title.matches("(?i).*h]?:m.*");
      return true;
    }
    minutesFirst = stamp.seconds() > DAY;
    if (minutesFirst) {
      doubt =
          Optional.of(
              "the times pass 24:00, so they were read as minutes and seconds; if they are hours"
                  + " and minutes, write (hh:mm) behind the column's name");
    }
    return minutesFirst || (before != null && before.seconds() - stamp.seconds() > DAY / 2);
  }

  /** Tells whether later stamps might have shown another reading. */
  public boolean open() {
    return open;
  }

  /** Tells whether there were dates, and none showed whether the day or the month comes first. */
  public boolean inDoubt() {
    return orders.containsAll(List.of(Stamp.Order.DAY_FIRST, Stamp.Order.MONTH_FIRST));
  }

  /** Returns the reading that was taken, where another fits too. */
  public Optional<Finding> doubt() {
    return doubt.map(Code.CLOCK::saying);
  }

  public static boolean isStamp(String cell) {
    return Stamp.of(cell).isPresent();
  }

  /** Tells whether a cell is a timestamp that names its zone, and so one instant. */
  public static boolean hasZone(String cell) {
    return Stamp.of(cell).flatMap(Stamp::zone).isPresent();
  }

  /** Returns a time that is a number or a timestamp. */
  public double parse(String cell, Numbers.Mark mark) {
    Stamp stamp = Stamp.of(cell).orElse(null);
    if (stamp == null && cell.indexOf(':') < 0) {
      return Numbers.parse(cell, mark);
    }
    if (stamp == null) {
      throw new BadInputException(
          BadInputException.quote(cell)
              + " is not a time; write seconds or 2024-01-31 12:00:00, or give --time none");
    }
    try {
      double local =
          (stamp.date().isEmpty() ? 0 : DAY * (double) date(stamp).toEpochDay())
              + stamp.seconds() / (stamp.twoParts() && minutesFirst ? 60 : 1);
      latest = stamp.zone().map(zone -> instant(local, zone)).orElse(local);
      return latest;
    } catch (DateTimeException impossible) {
      throw new BadInputException(
          BadInputException.quote(cell) + " is not a time: " + impossible.getMessage());
    }
  }

  /**
   * A region repeats an hour in autumn. Of its two instants, the one that keeps the clock from
   * going back is meant.
   */
  private double instant(double local, ZoneId zone) {
    LocalDateTime shown = LocalDateTime.ofEpochSecond((long) Math.floor(local), 0, ZoneOffset.UTC);
    double earlier = local - shown.atZone(zone).getOffset().getTotalSeconds();
    double later =
        local - shown.atZone(zone).withLaterOffsetAtOverlap().getOffset().getTotalSeconds();
    repeats |= earlier == later && earlier == latest;
    return (earlier < latest || (earlier == latest && !repeats)) && later >= latest
        ? later
        : earlier;
  }

  private LocalDate date(Stamp stamp) {
    if (inDoubt() && stamp.orders().size() > 1) {
      // Within one day, the order does not matter.
      if (!onlyDate.isEmpty() && !onlyDate.equals(stamp.date())) {
        throw new BadInputException(
            "in "
                + written(onlyDate)
                + " and "
                + written(stamp.date())
                + " the day or the month may come first; write dates as 2024-01-31, or give --time"
                + " none");
      }
      onlyDate = stamp.date();
    }
    return orders.stream()
        .filter(stamp.orders()::contains)
        .findFirst()
        .orElse(
            stamp
                .orders()
                .get(
                    stamp.date().get(1) > 12 && stamp.orders().contains(Stamp.Order.MONTH_FIRST)
                        ? 1
                        : 0))
        .of(stamp.date());
  }

  private static String written(List<Integer> date) {
    return date.stream().map(String::valueOf).collect(Collectors.joining("/"));
  }
}
