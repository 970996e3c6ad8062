package hammerspark.estimators.model;

/** What is known of the system before the first row. */
public enum Initial {
  /** It is at rest, with f(u) = 0 for all earlier rows. */
  ZERO,
  /** Nothing is known. */
  UNKNOWN
}
