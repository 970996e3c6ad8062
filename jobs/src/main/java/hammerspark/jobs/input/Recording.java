package hammerspark.jobs.input;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.time.Entries;
import hammerspark.jobs.input.time.Grid;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A named experiment as it was read, or the reason why it could not be. */
public sealed interface Recording extends Serializable {
  String name();

  /** Returns the file that it came from. */
  String source();

  Labels labels();

  /** Returns this recording, refused for a reason. */
  default Recording refused(Finding reason) {
    return new Unusable(name(), source(), labels(), reason);
  }

  /**
   * What is known of a loop beside its signals.
   *
   * @param setpoint on the grid; empty if none was named
   * @param options its row of a table of loops, by the names of the columns
   */
  record Told(double[] setpoint, Map<String, String> options) implements Serializable {
    public static final Told NOTHING = new Told(new double[0], Map.of());
  }

  /** An experiment that cannot be used. Its labels are empty if not even they could be read. */
  record Unusable(String name, String source, Labels labels, Finding reason) implements Recording {}

  /**
   * An experiment on an even grid.
   *
   * @param experiments one for each output, with NaN where rows were dropped
   * @param positions the place on that grid of each row of the file
   * @param times the time of each row of the file; empty if it has none
   * @param sampleTime NaN if there are no times
   * @param told what the user has said of this loop
   */
  record Usable(
      String name,
      String source,
      Labels labels,
      List<Experiment> experiments,
      int[] positions,
      double[] times,
      double sampleTime,
      List<Finding> findings,
      Told told)
      implements Recording {
    static Usable of(String name, String source, Labels labels, Grid grid, List<Finding> findings) {
      int inputs = labels.inputs().size();
      Experiment first =
          Experiment.ofInputs(Arrays.copyOf(grid.signals(), inputs), grid.signals()[inputs]);
      return new Usable(
          name,
          source,
          labels,
          IntStream.range(inputs, labels.signals())
              .mapToObj(
                  signal -> signal == inputs ? first : first.withOutput(grid.signals()[signal]))
              .toList(),
          grid.positions(),
          grid.times(),
          grid.step(),
          List.copyOf(findings),
          Told.NOTHING);
    }

    /**
     * Returns the recording of a loop. If its last input is its set point, that is no input of the
     * plant.
     */
    Usable ofLoop(Map<String, String> options, boolean withSetpoint) {
      int inputs = labels.inputs().size() - (withSetpoint ? 1 : 0);
      return new Usable(
          name,
          source,
          withSetpoint ? Gate.without(labels) : labels,
          withSetpoint
              ? experiments.stream()
                  .map(own -> own.withInputs(IntStream.range(0, inputs).toArray()))
                  .toList()
              : experiments,
          positions,
          times,
          sampleTime,
          findings,
          new Told(withSetpoint ? experiments.get(0).input(inputs) : new double[0], options));
    }

    /** Returns the time of a row of the file, or its number if there are no times. */
    public double timeOf(int row) {
      return times.length == 0 ? row : times[row];
    }

    /** Returns the time of the first row of the file at or after a row of the grid. */
    public double timeAt(int gridRow) {
      int found = Arrays.binarySearch(positions, gridRow);
      return timeOf(Math.min(positions.length - 1, found < 0 ? -found - 1 : found));
    }

    /**
     * Returns some rows of the file, from one index up to, but without, another. There must be one.
     */
    public Usable rows(int from, int to, List<Finding> own) {
      int first = positions[from];
      return new Usable(
          name,
          source,
          labels,
          experiments.stream().map(whole -> whole.slice(first, positions[to - 1] + 1)).toList(),
          Arrays.stream(positions, from, to).map(position -> position - first).toArray(),
          IntStream.range(from, to).mapToDouble(this::timeOf).toArray(),
          sampleTime,
          own,
          new Told(
              told.setpoint().length == 0
                  ? told.setpoint()
                  : Arrays.copyOfRange(told.setpoint(), first, positions[to - 1] + 1),
              told.options()));
    }

    /** Returns the length of the grid that some leading rows of the file take up. */
    public int gridRows(long fileRows) {
      return fileRows >= positions.length ? experiments.get(0).rows() : positions[(int) fileRows];
    }

    /** Returns the recording on a grid with another step. It must have times. */
    public Recording resampled(double step) {
      Function<double[], double[]> logged =
          signal ->
              Arrays.stream(positions)
                  .mapToDouble(row -> Double.isNaN(signal[row]) ? Chunk.BAD : signal[row])
                  .toArray();
      Experiment first = experiments.get(0);
      double[][] signals =
          Stream.concat(
                  IntStream.range(0, first.inputs()).mapToObj(first::input),
                  experiments.stream().map(Experiment::y))
              .map(logged)
              .toArray(double[][]::new);
      List<Finding> all =
          new ArrayList<>(
              findings.stream().filter(finding -> finding.code() != Code.RESAMPLED).toList());
      try {
        return of(
            name,
            source,
            labels,
            Grid.of(new Entries(times, signals, first.inputs()), step, all),
            all);
      } catch (BadInputException tooFine) {
        return refused(Code.SAMPLE_TIME.saying(String.valueOf(tooFine.getMessage())));
      }
    }
  }
}
