package hammerspark.jobs.input.layout;

import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * How the digits of a number spell a date or a time, as 20260314080000 does. Taken as it stands,
 * such a clock would leap at the end of every minute.
 */
enum Packing {
  NONE("a number", 1),
  SECOND("yyyymmddhhmmss", 1),
  MINUTE("yyyymmddhhmm", 1e2),
  DATE("yyyymmdd", 1e6),
  TIME("hhmmss", 1);

  /** Logs are from these years. Counters of that size hardly ever spell a date in every row. */
  private static final int FIRST_YEAR = 1900;

  private static final int LAST_YEAR = 2099;

  private final String form;

  /** The factor that fills a number up to the digits of the seconds. */
  private final double factor;

  Packing(String form, double factor) {
    this.form = form;
    this.factor = factor;
  }

  /** Returns the packing of a column. A count may spell the short ones too, but is less even so. */
  static Packing of(Supplier<DoubleStream> column) {
    return Stream.of(SECOND, MINUTE, DATE, TIME)
        .filter(packing -> packing.spells(column))
        .filter(
            packing ->
                packing == SECOND
                    || packing == MINUTE
                    || usualSteps(column.get().map(packing::seconds)) > usualSteps(column.get()))
        .findFirst()
        .orElse(NONE);
  }

  /** Tells whether a column has numbers, and all are of this form. */
  boolean spells(Supplier<DoubleStream> column) {
    return column.get().findAny().isPresent()
        && column.get().noneMatch(number -> Double.isNaN(unpacked(number)));
  }

  /** Counts the steps between sorted times that are as long as their median. */
  private static long usualSteps(DoubleStream times) {
    double[] steps = Vectors.differences(Vectors.distinct(times.toArray()));
    double usual = steps.length == 0 ? 0 : Vectors.median(steps);
    return Arrays.stream(steps).filter(step -> step < 2 * usual && 2 * step > usual).count();
  }

  /**
   * Returns the time of a number. A missing one stays missing.
   *
   * @throws BadInputException if it is not of this form
   */
  double seconds(double number) {
    if (this == NONE || !Double.isFinite(number)) {
      return number;
    }
    double seconds = unpacked(number);
    if (Double.isNaN(seconds)) {
      throw new BadInputException(
          BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
              + " is no "
              + form
              + ", as the times of the first rows are");
    }
    return seconds;
  }

  private double unpacked(double number) {
    double digits = number * factor;
    long date = (long) (digits / 1e6);
    double hour = Math.floor(digits % 1e6 / 1e4);
    double minute = Math.floor(digits % 1e4 / 1e2);
    double second = digits % 1e2;
    if (!(digits >= 0 && hour < 24 && minute < 60 && second < 60)
        || (factor > 1 && number % 1 != 0)) {
      return Double.NaN;
    }
    double day = this == TIME ? (date == 0 ? 0 : Double.NaN) : epochDay(date);
    return ((day * 24 + hour) * 60 + minute) * 60 + second;
  }

  private static double epochDay(long date) {
    long year = date / 10_000;
    int month = (int) (date / 100 % 100);
    int day = (int) (date % 100);
    return year >= FIRST_YEAR
            && year <= LAST_YEAR
            && month >= 1
            && month <= 12
            && YearMonth.of((int) year, month).isValidDay(day)
        ? (double) LocalDate.of((int) year, month, day).toEpochDay()
        : Double.NaN;
  }
}
