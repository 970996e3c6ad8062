package hammerspark.jobs.input.time;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.layout.RowOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Mends the times of a log whose clock goes back, or counts days. */
public final class ClockRepair {
  /** The seconds of a day. */
  public static final double DAY = 86_400;

  private static final double HOUR = 3600;

  /**
   * Where counters wrap: at a power of two, in ticks or thousandths or millionths, or with the hour
   * or the day.
   */
  private static final double[] MODULI =
      DoubleStream.concat(
              DoubleStream.of(0x1p15, 0x1p16, 0x1p24, 0x1p31, 0x1p32)
                  .flatMap(size -> DoubleStream.of(size, size / 1e3, size / 1e6)),
              DoubleStream.of(60, HOUR, 1000 * DAY, 1440, 24, 1))
          .toArray();

  /** A mended step is credible up to this many usual ones. */
  private static final double CREDIBLE = 3;

  /** With more steps back than this share, the rows are shuffled, and sorting is all they need. */
  private static final double SHUFFLED = 0.05;

  /** Timestamps lie after this many seconds, which is 1980. Counters rarely do. */
  public static final double STAMPED = 3e8;

  /** A restarted clock goes on after this many steps, so that the model starts afresh there. */
  private static final int PAUSE = 1000;

  /** The days of 1980 and 2100 in a spreadsheet, and the steps in seconds that loggers use. */
  private static final double[] SHEET_DAYS = {29_221, 73_051};

  private static final double[] LOGGED_STEPS = {
    0.1, 0.2, 0.25, 0.5, 1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30, 60, 120, 180, 300, 600, 900, 1200,
    1800, 3600
  };

  /** A spreadsheet counts days from the end of 1899, which is so many before 1970. */
  private static final double SHEET_EPOCH = 25_569;

  private ClockRepair() {}

  /** Returns the rows of one file with times that go on where the clock went back, and says so. */
  public static Entries mended(Entries log, RowOrder order, List<Finding> findings) {
    return order == RowOrder.NONE
        ? log
        : withoutFalls(RepeatedHour.mended(log.oldestFirst(), findings), order, findings);
  }

  private static Entries withoutFalls(Entries log, RowOrder order, List<Finding> findings) {
    double[] times = log.times();
    int[] backs =
        IntStream.range(1, times.length).filter(row -> times[row] < times[row - 1]).toArray();
    if (backs.length == 0 || backs.length > Math.max(1, SHUFFLED * times.length)) {
      return log;
    }
    double[] rises = Arrays.stream(Vectors.differences(times)).filter(step -> step > 0).toArray();
    if (rises.length == 0) {
      return log;
    }
    double step = Timeline.usualStep(rises);
    boolean fitTogether = evenWhenSorted(log);
    List<Finding> said = new ArrayList<>();
    double[] mended = unwrapped(log, backs, step, fitTogether, said);
    // A program may store rows in any order, so a wrap must close a hole that sorting leaves.
    if (order == RowOrder.STORED && fitTogether && span(mended) > span(times) - step) {
      return log;
    }
    findings.addAll(said);
    return log.withTimes(mended);
  }

  private static double span(double[] times) {
    DoubleSummaryStatistics all = Arrays.stream(times).summaryStatistics();
    return all.getMax() - all.getMin();
  }

  /** The rows of two runs of a clock hardly ever fall into each other's gaps. */
  private static boolean evenWhenSorted(Entries log) {
    double[] times = log.leadingTimes();
    double[] sorted = Vectors.distinct(times);
    List<Finding> remarks = new ArrayList<>();
    return sorted.length == times.length
        && Timeline.of(sorted, remarks).isPresent()
        && remarks.stream().noneMatch(remark -> remark.code() == Code.CLOCK);
  }

  /** Returns times of day in no order, counted from the end of their longest pause. */
  public static Entries overMidnight(Entries log) {
    if (log.times().length < 2
        || Arrays.stream(log.times()).anyMatch(time -> time < 0 || time >= DAY)) {
      return log;
    }
    double[] sorted = Vectors.distinct(log.times());
    double[] pauses =
        Vectors.differences(Vectors.concat(new double[] {sorted[sorted.length - 1] - DAY}, sorted));
    // A whole day has no pause to go by, and starts at midnight.
    double start =
        pauses[Vectors.peak(pauses)] > CREDIBLE * pauses[0] ? sorted[Vectors.peak(pauses)] : 0;
    return log.withTimes(
        Arrays.stream(log.times()).map(time -> time < start ? time + DAY : time).toArray());
  }

  /** Returns rising times in seconds, if they are a spreadsheet's day numbers, and says so. */
  public static Entries inSeconds(Entries log, String label, List<Finding> findings) {
    double[] times = log.times();
    if (times.length < 2
        || times[0] <= SHEET_DAYS[0]
        || times[0] >= SHEET_DAYS[1]
        || label.matches("(?i).*[(\\[_ /](m?s|sec|min|h)[)\\]]?")) {
      return log;
    }
    double seconds = Timeline.usualStep(Vectors.differences(log.leadingTimes())) * DAY;
    if (Arrays.stream(LOGGED_STEPS).noneMatch(logged -> Math.abs(seconds / logged - 1) < 2e-3)) {
      return log;
    }
    findings.add(
        Code.CLOCK.saying(
            "the times look like a spreadsheet's day numbers, and were read as dates; the sample"
                + " time is in seconds"));
    return Instants.merged(
        log.withTimes(
            Arrays.stream(times)
                .map(days -> Math.rint((days - SHEET_EPOCH) * DAY * 1e3) / 1e3)
                .toArray()),
        true,
        findings);
  }

  private static double[] unwrapped(
      Entries log, int[] backs, double step, boolean fitTogether, List<Finding> findings) {
    double[] times = log.times();
    double[] mended = times.clone();
    Map<String, Finding> said = new LinkedHashMap<>();
    double shift = 0;
    int streamStart = 0;
    for (int i = 0; i < backs.length; i++) {
      int row = backs[i];
      int end = i + 1 < backs.length ? backs[i + 1] : times.length;
      double fall = times[row - 1] - times[row];
      String at = " after time " + Entries.plain(times[row - 1]);
      OptionalDouble modulus =
          Arrays.stream(MODULI)
              .filter(
                  size ->
                      fall > size / 2
                          && size > fall
                          && size - fall < CREDIBLE * step
                          && Math.abs(times[row - 1]) <= size)
              .findFirst();
      if (!sharesSignals(log, i == 0 ? 0 : backs[i - 1], row, end)) {
        // Another signal's rows begin, on the same clock.
        shift = 0;
        streamStart = row;
      } else if (times[row - 1] <= DAY && fall > 0.9 * DAY) {
        shift += DAY;
      } else if (modulus.isPresent()) {
        shift += modulus.getAsDouble();
        said.putIfAbsent(
            "wrap",
            Code.CLOCK.saying(
                "the clock wraps at "
                    + Entries.plain(modulus.getAsDouble())
                    + ", first"
                    + at
                    + "; the times were counted on"));
      } else if (fitTogether || repeats(log, streamStart, row)) {
        // Rows that are out of order, and exports that overlap, need only sorting.
      } else if (times[row] > STAMPED && fall < HOUR && HOUR - fall < CREDIBLE * step) {
        shift += HOUR;
        said.putIfAbsent("back", RepeatedHour.at(times[row - 1]));
      } else if (overlaps(
          mended, streamStart, row, times[row] + shift, times[end - 1] + shift, step)) {
        shift = mended[row - 1] + PAUSE * step - times[row];
        said.putIfAbsent(
            "restart",
            Code.CLOCK.saying(
                "the clock starts again"
                    + at
                    + "; later rows were taken to follow after a pause. If they are another"
                    + " experiment, give --experiment"));
      }
      for (int later = row; later < end; later++) {
        mended[later] = times[later] + shift;
      }
    }
    findings.addAll(said.values());
    return mended;
  }

  private static boolean sharesSignals(Entries log, int from, int middle, int to) {
    return Arrays.stream(log.signals())
        .anyMatch(
            signal ->
                IntStream.range(from, middle).anyMatch(row -> !Double.isNaN(signal[row]))
                    && IntStream.range(middle, to).anyMatch(row -> !Double.isNaN(signal[row])));
  }

  /** Tells whether a row has been there before, with its time and all its values. */
  private static boolean repeats(Entries log, int from, int row) {
    return IntStream.range(from, row)
        .anyMatch(
            earlier ->
                log.times()[earlier] == log.times()[row]
                    && Arrays.stream(log.signals())
                        .allMatch(signal -> Double.compare(signal[earlier], signal[row]) == 0));
  }

  /**
   * Tells whether a stretch of time starts on earlier rows. A row that merely came late finds a
   * hole.
   */
  private static boolean overlaps(
      double[] times, int from, int to, double first, double last, double step) {
    long met =
        IntStream.range(from, to)
            .filter(
                row ->
                    times[row] > first - step / 2
                        && times[row] < Math.min(last, first + CREDIBLE * step) + step / 2)
            .count();
    return met > CREDIBLE || (first < times[from] && last > times[from] + CREDIBLE * step);
  }
}
