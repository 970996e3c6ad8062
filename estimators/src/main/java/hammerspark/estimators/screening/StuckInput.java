package hammerspark.estimators.screening;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/** An input that shows an error value, or stands still in the log while the plant's own moves. */
final class StuckInput {
  /** With fewer levels than this, the input has no usual hold and no usual range. */
  private static final int FEWEST_LEVELS = 10;

  /** An error value lies this many times the middle 80 % of the levels outside them. */
  private static final double FAR = 5;

  /** A logger freezes now and then. An input that stands still so often is more likely held. */
  private static final int HABIT = 20;

  private StuckInput() {}

  /**
   * Returns the suspects that a first model is fitted without. The holds of an input that often
   * stands still stay in, or they would cut the record to pieces. That model then judges each.
   */
  static List<Fault> likely(Experiment experiment, int input) {
    List<Fault> all = suspects(experiment, input);
    return all.size() < HABIT ? all : suspects(experiment, input, /* holds= */ false);
  }

  static List<Fault> suspects(Experiment experiment, int input) {
    return suspects(experiment, input, /* holds= */ true);
  }

  private static List<Fault> suspects(Experiment experiment, int input, boolean holds) {
    Runs runs = Runs.of(experiment.input(input));
    double[] levels = Vectors.distinct(runs.values());
    if (levels.length < FEWEST_LEVELS) {
      return List.of();
    }
    double low = levels[levels.length / 10];
    double high = levels[levels.length - 1 - levels.length / 10];
    int longFrom = runs.longFrom();
    return runs.all().stream()
        // At the ends of its range, an input stands still because it saturates or is shut.
        .filter(
            run ->
                (holds
                        && run.length() >= longFrom
                        && runs.value(run) > levels[0]
                        && runs.value(run) < levels[levels.length - 1])
                    || Math.abs(2 * runs.value(run) - low - high) > (1 + 2 * FAR) * (high - low))
        .map(run -> Fault.of(Code.FROZEN, input, run, runs.value(run)))
        .toList();
  }

  /**
   * An input that is simply held explains how the output moves there as well as anywhere.
   *
   * @param errors of a run on the input as it was logged
   * @param delay the input's dead time
   */
  static boolean confirmed(Fault suspect, double[] errors, int delay, Witness witness) {
    int from = Math.min(errors.length, suspect.rows().nextSetBit(0) + delay);
    double[] seen =
        Vectors.present(
            Arrays.copyOfRange(
                errors, from, Math.min(errors.length, suspect.rows().length() + delay + 2)));
    return Vectors.deviation(seen)
        > Math.max(Witness.CLEAR * witness.usual(), Witness.CLEAR * witness.material());
  }

  /**
   * Tells whether y goes where the inputs never take it. Then the plant was off, and the input did
   * stand still.
   */
  static boolean beyondReach(Fault suspect, Experiment experiment, Witness witness) {
    double[] reach = Vectors.quantiles(witness.run(), 0, 1);
    double[] y = Vectors.present(suspect.of(experiment.y()));
    double level = experiment.u(suspect.signal(), suspect.rows().nextSetBit(0));
    double[] u = Vectors.present(experiment.input(suspect.signal()));
    boolean inside =
        Arrays.stream(u).anyMatch(other -> other < level)
            && Arrays.stream(u).anyMatch(other -> other > level);
    return inside
        && y.length > 0
        && Math.abs(2 * Vectors.median(y) - reach[0] - reach[1])
            > reach[1]
                - reach[0]
                + 2 * Witness.CLEAR * Math.max(witness.usual(), witness.material());
  }
}
