package hammerspark.estimators.model;

/**
 * What may have come before the first row, as independent parts that each add to the sum of the
 * chains.
 */
interface Past {
  /**
   * Either the plant stood anywhere in the fitted range, or the input went on before the record as
   * it does within it.
   */
  enum View {
    ANYWHERE,
    WENT_ON
  }

  /** Returns the number of independent parts. */
  int parts();

  /** Returns the rows that the past reaches. */
  int reach();

  /** Returns the standard deviation of each part. */
  double[] deviations(View view);

  /** Adds what the past is expected to leave, before any output is seen. */
  default void addExpected(View view, double[] signal) {}

  /** Adds what one part, of some size, leaves in the first rows to a signal. */
  void add(int part, double size, double[] signal);
}
