package hammerspark.jobs.input.time;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.layout.GridLayout;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Puts the rows of a log in time order, and makes one row of those that share an instant. */
public final class Instants {
  /**
   * A solver puts the two sides of an event a few roundings apart. Rows that are closer than this
   * share of the usual step are at one instant.
   */
  private static final double HAIR = 1e-6;

  private final Entries log;
  private final boolean ordered;
  private final double[][] values;

  /** The last value of each input before the instant at hand. */
  private final double[] before;

  private int kept;

  private Instants(Entries log, boolean ordered) {
    this.log = log;
    this.ordered = ordered;
    values = new double[log.signals().length][log.times().length];
    before = Vectors.filled(log.inputs(), Double.NaN);
  }

  /**
   * Returns one row for each instant. Repeats and events are reported.
   *
   * @param ordered whether rows of one instant stand in the order in which they were written
   * @throws BadInputException if rows of one instant differ, and are not the two sides of an event
   */
  public static Entries merged(Entries log, boolean ordered, List<Finding> findings) {
    double[] times = log.times();
    DoubleSummaryStatistics steps =
        IntStream.range(1, times.length)
            .mapToDouble(i -> times[i] - times[i - 1])
            .summaryStatistics();
    return times.length < 2 || steps.getMin() > HAIR * Math.max(0, steps.getMax())
        ? log
        : new Instants(log, ordered).run(findings);
  }

  private double hair(int[] order) {
    double[] steps =
        IntStream.range(1, order.length)
            .mapToDouble(i -> log.times()[order[i]] - log.times()[order[i - 1]])
            .filter(step -> step > 0)
            .limit(GridLayout.SAMPLE_ROWS)
            .toArray();
    return steps.length == 0 ? 0 : HAIR * Vectors.median(steps);
  }

  private Entries run(List<Finding> findings) {
    int[] order = log.order();
    double hair = hair(order);
    double[] times = new double[order.length];
    DoubleSummaryStatistics repeats = new DoubleSummaryStatistics();
    DoubleSummaryStatistics events = new DoubleSummaryStatistics();
    for (int from = 0, to = 0; from < order.length; from = to, kept++) {
      times[kept] = log.times()[order[from]];
      while (to < order.length && log.times()[order[to]] - times[kept] <= hair) {
        to++;
      }
      int[] rows = Arrays.copyOfRange(order, from, to);
      if (differ(rows, 0, values.length)) {
        takeEvent(rows);
        events.accept(times[kept]);
      } else {
        for (int repeat = take(rows); repeat > 0; repeat--) {
          repeats.accept(times[kept]);
        }
      }
      for (int input = 0; input < before.length; input++) {
        before[input] = Double.isFinite(values[input][kept]) ? values[input][kept] : before[input];
      }
    }
    if (repeats.getCount() > 0) {
      findings.add(
          Code.DUPLICATE_ROWS.saying(
              "duplicate times: "
                  + repeats.getCount()
                  + " rows repeat another and were left out, the first at time "
                  + Entries.plain(repeats.getMin())));
    }
    if (events.getCount() > 0) {
      findings.add(
          Code.DUPLICATE_ROWS.saying(
              events.getCount()
                  + " times have a row from before a move of an input and one from after it, the"
                  + " first at time "
                  + Entries.plain(events.getMin())
                  + "; the later input was taken"));
    }
    return new Entries(
        Arrays.copyOf(times, kept),
        Arrays.stream(values).map(signal -> Arrays.copyOf(signal, kept)).toArray(double[][]::new),
        log.inputs());
  }

  /** Tells whether two rows have different numbers for one of some signals. */
  private boolean differ(int[] rows, int fromSignal, int toSignal) {
    for (int signal = fromSignal; signal < toSignal && rows.length > 1; signal++) {
      double seen = Double.NaN;
      for (int row : rows) {
        double value = log.signals()[signal][row];
        if (Double.isFinite(value) && Double.isFinite(seen) && value != seen) {
          return true;
        }
        seen = Double.isFinite(value) ? value : seen;
      }
    }
    return false;
  }

  /** Takes each signal's first number, and returns how many rows add nothing. */
  private int take(int... rows) {
    int idle = 0;
    for (int i = 0; i < rows.length; i++) {
      boolean adds = i == 0;
      for (int signal = 0; signal < values.length; signal++) {
        double value = log.signals()[signal][rows[i]];
        double held = i == 0 ? Double.NaN : values[signal][kept];
        adds |= Double.isNaN(held) && !Double.isNaN(value);
        values[signal][kept] = Double.isFinite(held) || Double.isNaN(value) ? held : value;
      }
      idle += adds ? 0 : 1;
    }
    return idle;
  }

  /**
   * At an event an input moves. The rows from before it still have the old inputs, which shows in
   * any order. In a file's own order it is enough that the outputs agree.
   */
  private void takeEvent(int[] rows) {
    int[] old = Arrays.stream(rows).filter(this::hasOldInputs).toArray();
    int[] fresh = Arrays.stream(rows).filter(row -> !hasOldInputs(row)).toArray();
    if (ordered
        && !differ(rows, log.inputs(), values.length)
        && rows.length == rows[rows.length - 1] - rows[0] + 1) {
      take(IntStream.range(0, rows.length).map(i -> rows[rows.length - 1 - i]).toArray());
    } else if (differ(rows, 0, log.inputs())
        && !differ(old, 0, values.length)
        && !differ(fresh, 0, values.length)) {
      take(IntStream.concat(Arrays.stream(fresh), Arrays.stream(old)).toArray());
    } else {
      throw new BadInputException(
          "duplicate time "
              + Entries.plain(log.times()[rows[0]])
              + " with different values; if the file holds several experiments give"
              + " --experiment, and if the clock is too coarse give --time none");
    }
  }

  private boolean hasOldInputs(int row) {
    IntPredicate logged = input -> Double.isFinite(log.signals()[input][row]);
    return IntStream.range(0, log.inputs()).anyMatch(logged)
        && IntStream.range(0, log.inputs())
            .filter(logged)
            .allMatch(input -> log.signals()[input][row] == before[input]);
  }
}
