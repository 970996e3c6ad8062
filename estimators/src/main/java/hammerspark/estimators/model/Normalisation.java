package hammerspark.estimators.model;

/** How the gain, which the data cannot place, is shared between f and g. */
public enum Normalisation {
  /** The taps have unit norm, and the first that is not zero is positive. */
  FIRST,
  /** The taps have unit norm, and the largest is positive. */
  PEAK,
  /** The linear block has unit gain at zero frequency. */
  DC
}
