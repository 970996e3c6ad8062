package hammerspark.estimators.model;

import java.util.Locale;

/** The stable name of each kind of warning or failure. Scripts filter on its {@link #label}. */
public enum Code {
  /** y moves u, or the columns are swapped. */
  FEEDBACK,
  /** A signal is stuck, or shows an error value. */
  FROZEN,
  /** The output is updated only every few rows. */
  HELD,
  /** The output is at the limit of its sensor. */
  CLIPPED,
  /** Single rows of the output are far off. */
  SPIKES,
  /** The model explains little, does not hold on other rows, or is too uncertain. */
  POOR_FIT,
  /** Another structure would do clearly better. */
  STRUCTURE,
  /** The inputs explain nothing of the output. */
  NO_RELATION,
  /** The model misses part of the response. */
  RESIDUALS,
  /** The response outlasts the lags. */
  TRUNCATED,
  /** The response outlasts the record. */
  UNSETTLED,
  /** Inputs move together. */
  COLLINEAR,
  /** An input has too few levels to show its curve. */
  FEW_LEVELS,
  /** An input is close to one or two sines. */
  POOR_EXCITATION,
  /** An input never moves. */
  CONSTANT_INPUT,
  /** The output never moves. */
  CONSTANT_OUTPUT,
  /** There are too few rows for the unknowns. */
  TOO_FEW_ROWS,
  /** Only the leading rows of a long record were refined on. */
  LONG_RECORD,
  /** A search ended before its optimum. */
  NOT_CONVERGED,
  /** The gain at zero frequency is zero, so it cannot be scaled to one. */
  ZERO_GAIN,
  /** The data do not fix the model. */
  UNIDENTIFIABLE,
  /** Numbers overflowed, or rounding won. */
  NUMERICAL,
  /** The estimator cannot do what was asked. */
  UNSUPPORTED,
  /** The estimator threw an exception. */
  ESTIMATOR_ERROR,
  /** The file cannot be read as an experiment. */
  UNREADABLE,
  /** Cells that hold no number were taken as missing. */
  BAD_CELLS,
  /** A line was skipped that may have been a sample. */
  SKIPPED_LINE,
  /** The clock jumps, wraps or is irregular. */
  CLOCK,
  /** The signals were put on an even grid. */
  RESAMPLED,
  /** The time column shows that rows are missing. */
  DROPPED_ROWS,
  /** Rows repeat others. */
  DUPLICATE_ROWS,
  /** An experiment was left out of a pool. */
  LEFT_OUT,
  /** No rows are left to validate on. */
  NO_VALIDATION,
  /** There is no model to predict with. */
  NO_MODEL,
  /** An input leaves the range that was fitted. */
  EXTRAPOLATED,
  /** An input is missing in some rows or in all. */
  MISSING_INPUT,
  /** The sample time is not that of the model. */
  SAMPLE_TIME,
  /** The warm-up cannot do its work. */
  WARM_UP,
  /** A warning that came without a code: from a user's estimator, or in a result of format 1. */
  OTHER,
  /** The errors follow the inputs in a way that no block describes. */
  MISFIT,
  /** The response grows without bound, which no stable filter can follow. */
  UNSTABLE,
  /** A signal holds two words, which were taken as 0 and 1. */
  TWO_STATES,
  /** In a stretch of rows, y does not obey the inputs. */
  UPSET,
  /** A window's plant differs from that of the windows before it. */
  CHANGED,
  /** No row has the value that a condition names. */
  NO_MATCH,
  /**
   * The time constant and the dead time describe the response badly. The model itself may be sound.
   */
  NOT_A_LAG,

  /** A signal jumped by a whole turn or a whole register, and was unwrapped. */
  WRAPPED,

  /** An input is a running total, so the plant presumably answers its rate. */
  RUNNING_TOTAL,

  /** In the scores of a prediction: the plant has left its model. */
  DEGRADED,

  /** In the scores of a prediction: no window has borne the model out for a long time. */
  OLD_MODEL,

  /** The record clearly prefers a model that the user's statements rule out. */
  CONTRADICTED,

  /** The input does not follow a PI or PID controller of the named set point. */
  NO_CONTROLLER;

  /**
   * Tells whether a finding of this kind is a warning. Otherwise it only says how to read a sound
   * result.
   */
  public boolean warns() {
    return this != NOT_A_LAG;
  }

  /** Returns the code as tables hold it, such as {@code poor-fit}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns a finding of this kind. */
  public Finding saying(String message) {
    return new Finding(this, message);
  }

  /** Returns a finding of this kind, with a message as {@link String#format} makes it. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of every user.
  public Finding formatted(String format, Object... values) {
    return saying(String.format(Locale.ROOT, format, values));
  }
}
