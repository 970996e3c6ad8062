package hammerspark.jobs.input.time;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.layout.Chunk;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Signals on an even grid of time, with NaN where they are missing.
 *
 * @param positions the place on the grid of each row that a result reports
 * @param times the time of each such row; empty if there are none
 * @param step the sample time, or NaN
 */
public record Grid(double[][] signals, int[] positions, double[] times, double step) {
  /** The most rows that one experiment may have. */
  public static final int MAX_ROWS = 20_000_000;

  /** Returns rows that have no times, as they stand. */
  public static Grid of(double[][] signals) {
    int rows = signals[0].length;
    return placed(
        new Entries(new double[0], signals, 0), IntStream.range(0, rows).toArray(), Double.NaN);
  }

  /**
   * Puts rows in time order on a grid: as they are if they are even, and else resampled.
   *
   * @param step the step that the user asks for, or NaN
   */
  public static Grid of(Entries log, double step, List<Finding> findings) {
    Optional<Entries> snapped = SeldomOutputs.onInputs(log);
    if (snapped.isPresent()) {
      findings.add(
          Code.RESAMPLED.saying(
              "the outputs are read seldom, so each reading was put at the nearest row of the"
                  + " inputs"));
      return of(snapped.get(), step, findings);
    }
    List<Finding> ofTimeline = new ArrayList<>();
    Optional<Thinning> thinning = Thinning.of(log);
    Optional<Timeline> even =
        log.sparse() || thinning.isPresent()
            ? Optional.empty()
            : Timeline.of(log.times(), ofTimeline);
    if (even.isPresent() && !(Math.abs(even.get().step() / step - 1) > Timeline.SAME_STEP)) {
      findings.addAll(ofTimeline);
      return placed(log, even.get().positions(), even.get().step());
    }
    return new Resampler(log, step, thinning).run(findings);
  }

  private static Grid placed(Entries log, int[] positions, double step) {
    int rows = positions.length == 0 ? 0 : positions[positions.length - 1] + 1;
    double[][] signals = new double[log.signals().length][];
    for (int signal = 0; signal < signals.length; signal++) {
      signals[signal] = Vectors.filled(rows, Double.NaN);
      for (int row = 0; row < positions.length; row++) {
        double value = log.signals()[signal][row];
        signals[signal][positions[row]] = value == Chunk.BAD ? Double.NaN : value;
      }
    }
    return new Grid(signals, positions, log.times(), step);
  }

  /** Returns the rows from one time to another, both included. Without times they count from 1. */
  public Grid between(double from, double to) {
    IntToDoubleFunction time = row -> times.length == 0 ? row + 1 : times[row];
    int[] rows =
        IntStream.range(0, positions.length)
            .filter(row -> time.applyAsDouble(row) >= from && time.applyAsDouble(row) <= to)
            .toArray();
    if (rows.length == positions.length) {
      return this;
    }
    if (rows.length == 0) {
      throw new BadInputException(
          "no row lies between --from and --to; the rows run from "
              + Entries.plain(time.applyAsDouble(0))
              + " to "
              + Entries.plain(time.applyAsDouble(positions.length - 1)));
    }
    int first = positions[rows[0]];
    return new Grid(
        Arrays.stream(signals)
            .map(signal -> Arrays.copyOfRange(signal, first, positions[rows[rows.length - 1]] + 1))
            .toArray(double[][]::new),
        Arrays.stream(rows).map(row -> positions[row] - first).toArray(),
        times.length == 0 ? times : Arrays.stream(rows).mapToDouble(row -> times[row]).toArray(),
        step);
  }
}
