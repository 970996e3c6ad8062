package hammerspark.jobs.input.cells;

import hammerspark.estimators.numerics.Vectors;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Learns from the stamps of a file, in order, the reading of their dates in which the clock runs
 * evenly.
 */
final class DateOrder {
  private static final double DAY = 86_400;

  /** So many changes of the date pass the end of a month or a year, where a wrong reading leaps. */
  private static final int CHANGES = 400;

  /** The months of a year differ in length by less than this share. */
  private static final double UNEVEN = 0.2;

  private final List<Stamp.Order> possible = new ArrayList<>();

  /** The stamps before and after each change of the date. */
  private final List<List<Stamp>> changes = new ArrayList<>();

  private @Nullable Stamp last;
  private long rows;

  /** Takes the next stamp that has a date. */
  void add(Stamp stamp) {
    if (last == null) {
      possible.addAll(stamp.orders());
    } else if (!last.date().equals(stamp.date())) {
      changes.add(List.of(last, stamp));
    }
    List<Stamp.Order> valid =
        possible.stream().filter(order -> !Double.isNaN(seconds(order, stamp))).toList();
    // An impossible date is reported with its place, when it is read.
    possible.retainAll(valid.isEmpty() ? possible : valid);
    last = stamp;
    rows++;
  }

  private static double seconds(Stamp.Order order, Stamp stamp) {
    try {
      return DAY * (double) order.of(stamp.date()).toEpochDay() + stamp.seconds();
    } catch (DateTimeException impossible) {
      return Double.NaN;
    }
  }

  private boolean withinDays() {
    return rows > 2L * changes.size() + 1;
  }

  private double[] steps(Stamp.Order order) {
    return changes.stream()
        .mapToDouble(pair -> Math.abs(seconds(order, pair.get(1)) - seconds(order, pair.get(0))))
        .toArray();
  }

  /** Counts the changes of the date at which the clock is over a day off its usual step. */
  private long leaps(Stamp.Order order) {
    double[] steps = steps(order);
    double usual = withinDays() || steps.length == 0 ? 0 : Vectors.median(steps);
    return Arrays.stream(steps)
        .filter(step -> Math.abs(step - usual) > DAY + UNEVEN * usual)
        .count();
  }

  /**
   * Returns the readings with the fewest leaps. The one that spans least time is first, or else the
   * usual one.
   */
  List<Stamp.Order> best() {
    long fewest = possible.stream().mapToLong(this::leaps).min().orElse(0);
    return possible.stream()
        .filter(order -> leaps(order) == fewest)
        .sorted(Comparator.comparingDouble(order -> Vectors.sum(steps(order))))
        .toList();
  }

  /** Tells whether further stamps would add nothing. */
  boolean settled() {
    return possible.size() == 1
        || changes.size() >= CHANGES
        || (!changes.isEmpty()
            && changes.get(changes.size() - 1).get(1).equals(last)
            && withinDays()
            && best().size() == 1);
  }
}
