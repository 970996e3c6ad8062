package hammerspark.estimators.blocks;

import java.util.Arrays;
import java.util.OptionalDouble;

/**
 * Internal: how a {@link Loop} begins.
 *
 * @param row the first that is run. Earlier ones hold the level.
 * @param level where the loop has stood until then, or nothing if it had settled under its first
 *     inputs
 */
public record Onset(int row, OptionalDouble level) {
  /** Returns the onset of a run that has seen no output. */
  public static Onset of(Start start) {
    return new Onset(0, start == Start.REST ? OptionalDouble.of(0) : OptionalDouble.empty());
  }

  /**
   * Returns the onset at the first of some outputs that is not missing, from a row on. It is the
   * first guess at an unknown state.
   */
  public static Onset at(double[] outputs, int row, double offset) {
    return new Onset(
        row,
        Arrays.stream(outputs, Math.min(row, outputs.length), outputs.length)
            .filter(Double::isFinite)
            .map(y -> y - offset)
            .findFirst());
  }
}
