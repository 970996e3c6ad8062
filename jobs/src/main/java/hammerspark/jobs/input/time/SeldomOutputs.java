package hammerspark.jobs.input.time;

import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Puts outputs that are read now and then, as by a laboratory, on the inputs' clock. A grid at
 * their own pace would lose what the inputs do in between.
 */
final class SeldomOutputs {
  /**
   * From so many moves of an input for each reading, holding it between the readings would be
   * wrong.
   */
  private static final int MOVES = 2;

  private SeldomOutputs() {}

  /**
   * Returns the rows with each reading at the nearest row of the inputs, if the log is of that
   * kind.
   */
  static Optional<Entries> onInputs(Entries log) {
    int[] rows =
        IntStream.range(0, log.times().length)
            .filter(
                row ->
                    IntStream.range(0, log.inputs())
                        .anyMatch(input -> !Double.isNaN(log.signals()[input][row])))
            .toArray();
    if (rows.length == log.times().length || log.leadingOutput().isEmpty()) {
      return Optional.empty();
    }
    long moves =
        IntStream.range(0, log.inputs())
            .mapToLong(
                input ->
                    Arrays.stream(Vectors.differences(Vectors.present(log.signals()[input])))
                        .filter(step -> step != 0)
                        .count())
            .max()
            .orElse(0);
    double[] times = Vectors.picked(log.times(), rows);
    Optional<Timeline> even =
        moves < (long) MOVES * log.leadingTimes().length
            ? Optional.empty()
            : Timeline.of(times, new ArrayList<>());
    return even.map(own -> snapped(log, rows, times, own.step()))
        .filter(snapped -> !snapped.sparse());
  }

  private static Entries snapped(Entries log, int[] rows, double[] times, double step) {
    double[][] signals = new double[log.signals().length][];
    Arrays.setAll(signals, signal -> Vectors.picked(log.signals()[signal], rows));
    for (int output = log.inputs(); output < signals.length; output++) {
      for (int row : log.rowsOf(output)) {
        double time = log.times()[row];
        int found = Arrays.binarySearch(times, time - step / 2);
        int nearest = found < 0 ? -found - 1 : found;
        if (nearest < times.length && times[nearest] - time <= step / 2) {
          signals[output][nearest] = log.signals()[output][row];
        }
      }
    }
    return new Entries(times, signals, log.inputs());
  }
}
