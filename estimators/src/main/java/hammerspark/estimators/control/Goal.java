package hammerspark.estimators.control;

import java.io.Serializable;

/**
 * What a controller is tuned for.
 *
 * @param derivative whether it is a PID, and not a PI
 * @param robustness the highest peak of the sensitivity that is allowed
 * @param linearise whether a table that straightens the valve stands behind it
 */
public record Goal(boolean derivative, double robustness, boolean linearise)
    implements Serializable {
  /** Below this peak a loop is hardly closed, and above that one it rings. */
  private static final double LEAST = 1.1;

  private static final double MOST = 3;

  /** A PI controller with a peak of 1.6, which is the usual choice. */
  public static final Goal USUAL = new Goal(false, 1.6, false);

  /** Throws IllegalArgumentException for a robustness out of range. */
  public Goal {
    if (!(robustness >= LEAST && robustness <= MOST)) {
      throw new IllegalArgumentException(
          "the robustness must be from " + LEAST + " to " + MOST + ", not " + robustness);
    }
  }
}
