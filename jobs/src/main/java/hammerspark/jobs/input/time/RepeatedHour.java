package hammerspark.jobs.input.time;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** In hourly rows of local time, the clock does not go back in autumn, but shows one hour twice. */
final class RepeatedHour {
  private static final double HOUR = 3600;

  /** Clocks are changed at night, from this hour to that one, and once a year. */
  private static final int FIRST_HOUR = 23;

  private static final int LAST_HOUR = 4;
  private static final double APART = 300 * ClockRepair.DAY;

  private RepeatedHour() {}

  static Finding at(double time) {
    return Code.CLOCK.saying(
        "the clock goes back an hour after time "
            + Entries.plain(time)
            + ", as local time does in autumn; later times were moved on by that hour");
  }

  /** Returns the rows with the second of the two hours, and all later ones, an hour on. */
  static Entries mended(Entries log, List<Finding> findings) {
    double[] twice = repeats(log);
    if (twice.length == 0) {
      return log;
    }
    findings.add(at(twice[0]));
    double[] times = log.times().clone();
    for (int signal = 0; signal < log.signals().length; signal++) {
      double before = Double.NaN;
      for (int row : log.rowsOf(signal)) {
        double time = log.times()[row];
        int place = Arrays.binarySearch(twice, time);
        times[row] = time + HOUR * (place < 0 ? -place - 1 : place + (time == before ? 1 : 0));
        before = time;
      }
    }
    return log.withTimes(times);
  }

  /** Returns the hours at which two rows in a row have different values. */
  private static double[] repeats(Entries log) {
    if (log.times().length == 0
        || log.times()[0] < ClockRepair.STAMPED
        || log.leadingOutput().isEmpty()) {
      return new double[0];
    }
    int output = log.leadingOutput().getAsInt();
    int[] rows = log.rowsOf(output);
    double[] steps = Vectors.differences(log.timesOf(output));
    double[] twice =
        IntStream.range(0, steps.length)
            .filter(
                i ->
                    steps[i] == 0
                        && log.signals()[output][rows[i]] != log.signals()[output][rows[i + 1]])
            .mapToDouble(i -> log.times()[rows[i]])
            .toArray();
    boolean autumn =
        twice.length > 0
            && Vectors.median(steps) == HOUR
            && Arrays.stream(twice)
                .map(time -> time % ClockRepair.DAY / HOUR)
                .allMatch(hour -> hour >= FIRST_HOUR || hour <= LAST_HOUR)
            && Arrays.stream(Vectors.differences(twice)).allMatch(step -> step > APART);
    return autumn ? twice : new double[0];
  }
}
