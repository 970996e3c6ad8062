package hammerspark.jobs.input.time;

import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * How a log leaves rows out on purpose: it stores only changes, or it slows down at times. Unlike
 * dropped rows, such holes hide no move of an input.
 *
 * @param pace the usual long step; infinite if only changes are stored
 * @param step the step at which the log runs when it is busy
 * @param ticks the times of every tick of the logger's clock; empty if it has no even one
 */
record Thinning(double pace, double step, double[] ticks) {
  /**
   * A step of more ticks than this is long. Rows that are lost by chance seldom leave two in a row.
   */
  private static final double LONG = 3.5;

  /** A habit shows in at least so many steps, and this share of all. Fewer holes are outages. */
  private static final int FEWEST = 10;

  private static final double LEAST_SHARE = 0.02;

  /** In a log of changes, at least this share of the moves are the smallest one. */
  private static final double COMMON = 0.1;

  /** It repeats a value at most this often for each of those, as when another signal has moved. */
  private static final double REPEATS = 0.25;

  /**
   * The rests of a plant shade into each other. A hole so many times the next longest is none of
   * them.
   */
  private static final double OUTAGE = 5;

  /** Returns how some rows in time order are thinned, if they are. */
  static Optional<Thinning> of(Entries log) {
    double[] times = log.leadingTimes();
    double[] steps = times.length > FEWEST ? Vectors.differences(times) : new double[] {1};
    DoubleSummaryStatistics range = Arrays.stream(steps).summaryStatistics();
    if (range.getMax() < LONG * range.getMin()) {
      return Optional.empty();
    }
    double finest = Timeline.finestStep(steps);
    IntPredicate isLong = i -> i >= 0 && i < steps.length && steps[i] > LONG * finest;
    double[] slow =
        IntStream.range(0, steps.length)
            .filter(i -> isLong.test(i) && (isLong.test(i - 1) || isLong.test(i + 1)))
            .mapToDouble(i -> steps[i])
            .toArray();
    double habit = Math.max(FEWEST, LEAST_SHARE * steps.length);
    boolean onChange =
        IntStream.range(0, steps.length).filter(isLong).count() >= habit
            && log.leadingOutput().stream()
                .anyMatch(output -> storesChanges(log.signals()[output]));
    if (!onChange && slow.length < habit) {
      return Optional.empty();
    }
    double pace = onChange ? Double.POSITIVE_INFINITY : Vectors.median(slow);
    return Timeline.of(times, finest, new ArrayList<>())
        .filter(unused -> onTicks(steps, finest))
        .map(even -> new Thinning(pace, even.step(), ticks(times, even)))
        .or(
            () ->
                onChange
                    ? Optional.of(
                        new Thinning(pace, Resampler.rounded(Vectors.median(steps)), new double[0]))
                    : Optional.empty());
  }

  /** Of rows at random times, half come off any ticks. Only short steps can show that. */
  private static boolean onTicks(double[] steps, double tick) {
    double[] off =
        Arrays.stream(steps)
            .filter(step -> step <= LONG * tick)
            .map(step -> Math.abs(Math.IEEEremainder(step, tick)))
            .toArray();
    return off.length >= FEWEST && Vectors.quantiles(off, 0.9)[0] < Timeline.JITTER * tick;
  }

  /**
   * Tells whether a signal is stored when it has moved by a least amount. A sampled signal stands
   * still about half as often as it makes its smallest move, or has no smallest move.
   */
  static boolean storesChanges(double[] signal) {
    double[] moves =
        Arrays.stream(Vectors.differences(Vectors.present(signal)))
            .filter(Double::isFinite)
            .map(Math::abs)
            .toArray();
    double least = Arrays.stream(moves).filter(move -> move > 0).min().orElse(0);
    long smallest = Arrays.stream(moves).filter(move -> move > 0 && move < 1.5 * least).count();
    return smallest >= Math.max(FEWEST, COMMON * moves.length)
        && Arrays.stream(moves).filter(move -> move == 0).count() < REPEATS * (double) smallest;
  }

  /** Each row keeps its own time, and the ticks in a hole count back from its end. */
  private static double[] ticks(double[] times, Timeline even) {
    int[] positions = even.positions();
    double[] ticks = new double[positions[positions.length - 1] + 1];
    for (int tick = 0, next = 0; tick < ticks.length; tick++) {
      next += positions[next] < tick ? 1 : 0;
      ticks[tick] = times[next] - (positions[next] - tick) * even.step();
    }
    return ticks;
  }

  boolean onChange() {
    return Double.isInfinite(pace);
  }

  /**
   * Returns the longest silence of a log of changes that is no outage. An outage is far longer than
   * any other hole, and there are few of them.
   */
  static double longestRest(double[] times) {
    double[] holes = Arrays.stream(Vectors.differences(times)).sorted().toArray();
    for (int place =
            Math.max(
                holes.length - FEWEST, holes.length - 1 - (int) (LEAST_SHARE * holes.length / 2));
        place < holes.length;
        place++) {
      if (place > 0 && holes[place] > OUTAGE * holes[place - 1]) {
        return OUTAGE * holes[place - 1];
      }
    }
    return Double.POSITIVE_INFINITY;
  }
}
