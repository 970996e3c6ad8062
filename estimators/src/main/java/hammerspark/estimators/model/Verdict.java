package hammerspark.estimators.model;

import java.util.Locale;

/** Whether a model can be used. Scripts filter on its {@link #label}. */
public enum Verdict {
  /** Use it. */
  GOOD,
  /** Its sign and size are right, but check it. */
  ROUGH,
  /** Do not use it. */
  UNUSABLE;

  /** Returns the verdict as tables hold it, such as {@code good}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
