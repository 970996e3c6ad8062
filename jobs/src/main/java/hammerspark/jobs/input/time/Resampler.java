package hammerspark.jobs.input.time;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Puts signals with uneven or separate clocks on one even grid. It holds inputs and interpolates
 * outputs.
 */
final class Resampler {
  /** An output is not interpolated across more than this many of its usual steps. */
  private static final double OUTPUT_GAP = 5;

  /** An input is not held across more than this many usual steps of a log that falls silent. */
  private static final double INPUT_GAP = 12;

  /** A time this share of a step from a point of the grid is at that point. */
  private static final double ON_GRID = 1e-3;

  private final Entries log;
  private final double step;

  /** The output's usual step, which sets the pace of the log. */
  private final double pace;

  private final double origin;

  /** The ticks of the logger's own clock, where they are the grid. */
  private final double[] ticks;

  /** A time this far from a point of the grid is at that point. */
  private final double tolerance;

  private final boolean onChange;

  /** A log that is silent for longer has an outage. */
  private final double silence;

  Resampler(Entries log, double asked, Optional<Thinning> thinning) {
    this.log = log;
    double[] outputs = log.leadingTimes();
    pace = thinning.map(Thinning::pace).orElseGet(() -> paceOf(outputs));
    onChange = thinning.filter(Thinning::onChange).isPresent();
    silence =
        !outputsLogged()
            ? Double.POSITIVE_INFINITY
            : onChange ? Thinning.longestRest(log.times()) : INPUT_GAP * pace;
    step = Double.isNaN(asked) ? thinning.map(Thinning::step).orElse(pace) : asked;
    ticks =
        thinning
            .filter(own -> Math.abs(own.step() / step - 1) < ON_GRID)
            .map(Thinning::ticks)
            .orElse(new double[0]);
    tolerance = (ticks.length > 0 ? Timeline.JITTER : ON_GRID) * step;
    // Holding is exact where the input moves on the grid, so the grid follows the input if it can.
    double[] inputs = log.timesOf(0);
    origin = inputs.length > 0 && (onGrid(inputs) || !onGrid(outputs)) ? inputs[0] : outputs[0];
  }

  /**
   * Returns the step of even times, and of uneven ones their mean step without pauses, in two
   * digits.
   */
  private static double paceOf(double[] times) {
    return Timeline.of(times, new ArrayList<>())
        .map(Timeline::step)
        .orElseGet(
            () -> {
              double[] steps = Vectors.differences(times);
              double limit = INPUT_GAP * Vectors.quantiles(steps, 0.75)[0];
              return rounded(
                  Arrays.stream(steps).filter(one -> one <= limit).average().orElseThrow());
            });
  }

  static double rounded(double step) {
    return BigDecimal.valueOf(step).round(new java.math.MathContext(2)).doubleValue();
  }

  private boolean onGrid(double[] times) {
    return 2
            * Arrays.stream(times)
                .filter(
                    time -> Math.abs(Math.IEEEremainder(time - times[0], step)) < ON_GRID * step)
                .count()
        > times.length + 1;
  }

  Grid run(List<Finding> findings) {
    double[] times = ticks.length > 0 ? ticks : gridTimes();
    double[][] signals = new double[log.signals().length][];
    Arrays.setAll(
        signals,
        signal ->
            signal < log.inputs() || (onChange && Thinning.storesChanges(log.signals()[signal]))
                ? held(signal, times)
                : interpolated(signal, times));
    findings.add(
        Code.RESAMPLED.saying(
            "the signals were put on an even grid with a step of "
                + Entries.plain((float) step)
                + (onChange
                    ? ", holding each value, since the log stores only changes"
                    : ticks.length > 0
                        ? ", holding the inputs where the log runs at a lower rate"
                        : ", holding the inputs and interpolating the outputs")
                + "; --resample sets the step"));
    return new Grid(signals, IntStream.range(0, times.length).toArray(), times, step);
  }

  /**
   * The grid starts when every input is known. It jumps over the most of a pause, where nothing is.
   */
  private double[] gridTimes() {
    double first =
        IntStream.range(0, log.inputs())
            .mapToDouble(
                input -> Arrays.stream(log.timesOf(input)).findFirst().orElse(log.times()[0]))
            .max()
            .orElseThrow();
    DoubleStream.Builder grid = DoubleStream.builder();
    long index = (long) Math.ceil((first - origin) / step - ON_GRID);
    int count = 0;
    double pause = Math.max(Timeline.LONGEST_HOLE * step, 2 * silence);
    double before = first;
    for (double time : log.times()) {
      long last = (long) Math.floor((time - origin) / step + ON_GRID);
      index =
          time - before > pause && outputsLogged()
              ? Math.max(index, last - Timeline.LONGEST_HOLE)
              : index;
      if (count + last - index >= Grid.MAX_ROWS) {
        throw new BadInputException(
            "on a grid with a step of "
                + Entries.plain((float) step)
                + " it has more than "
                + Grid.MAX_ROWS
                + " rows; give a larger --resample");
      }
      for (; index <= last; index++, count++) {
        grid.add(origin + (double) index * step);
      }
      before = time;
    }
    return grid.build().toArray();
  }

  private boolean outputsLogged() {
    return IntStream.range(log.inputs(), log.signals().length)
        .anyMatch(signal -> Arrays.stream(log.signals()[signal]).anyMatch(Double::isFinite));
  }

  /**
   * An input that is stored only when it changes stands for as long as the rest of the log goes on.
   * One that is sampled stands only for some of its own steps.
   */
  private double[] held(int signal, double[] grid) {
    double[] values = log.signals()[signal];
    int[] own = log.rowsOf(signal);
    double usual =
        own.length < 2
            ? Double.POSITIVE_INFINITY
            : Vectors.median(Vectors.differences(log.timesOf(signal)));
    boolean ownChanges =
        IntStream.range(1, own.length).noneMatch(i -> values[own[i]] == values[own[i - 1]])
            && usual > 2 * pace;
    double limit =
        ownChanges || !outputsLogged()
            ? Double.POSITIVE_INFINITY
            : INPUT_GAP * Math.max(usual, pace);

    double[] result = new double[grid.length];
    double value = Double.NaN;
    double since = Double.NaN;
    for (int point = 0, row = 0; point < grid.length; point++) {
      for (; row < values.length && log.times()[row] <= grid[point] + tolerance; row++) {
        value =
            row > 0 && log.times()[row] - log.times()[row - 1] > silence && heardOutput(row)
                ? Double.NaN
                : value;
        since = Double.isNaN(values[row]) ? since : log.times()[row];
        value = Double.isNaN(values[row]) ? value : values[row];
      }
      // A log of changes says nothing of when its outage began.
      double until =
          onChange
                  && row < values.length
                  && grid[point] > log.times()[Math.max(0, row - 1)] + tolerance
              ? log.times()[row]
              : grid[point];
      boolean silent = row > 0 && until - log.times()[row - 1] > silence && heardOutput(row);
      result[point] =
          Double.isFinite(value) && grid[point] - since <= limit && !silent ? value : Double.NaN;
    }
    return result;
  }

  /** Before the outputs' log begins, its silence is no outage. */
  private boolean heardOutput(int row) {
    return IntStream.range(log.inputs(), log.signals().length)
        .anyMatch(
            signal ->
                IntStream.range(0, row)
                    .anyMatch(earlier -> !Double.isNaN(log.signals()[signal][earlier])));
  }

  private double[] interpolated(int signal, double[] grid) {
    int[] own = log.rowsOf(signal);
    double[] times = log.timesOf(signal);
    double[] result = Vectors.filled(grid.length, Double.NaN);
    // On the logger's own ticks, a slow row is fitted where it is, and nothing is made up beside
    // it.
    double limit =
        own.length < 2 || (ticks.length > 0 && Arrays.equals(times, log.leadingTimes()))
            ? 0
            : OUTPUT_GAP * Math.max(paceOf(times), onChange ? 0 : pace);
    for (int point = 0, next = 0; point < grid.length && own.length > 0; point++) {
      while (next + 1 < own.length && times[next] < grid[point] - tolerance) {
        next++;
      }
      double value = log.signals()[signal][own[next]];
      if (Math.abs(times[next] - grid[point]) > tolerance) {
        boolean between =
            next > 0 && times[next] > grid[point] && times[next] - times[next - 1] <= limit;
        double before = between ? log.signals()[signal][own[next - 1]] : Double.NaN;
        value =
            between
                ? before
                    + (value - before)
                        * (grid[point] - times[next - 1])
                        / (times[next] - times[next - 1])
                : Double.NaN;
      }
      result[point] = Double.isFinite(value) ? value : Double.NaN;
    }
    return result;
  }
}
