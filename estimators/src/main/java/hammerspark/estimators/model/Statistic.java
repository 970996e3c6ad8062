package hammerspark.estimators.model;

/** A number that an estimator may report about its fit. */
public enum Statistic {
  /** The rows that entered the cost. */
  SAMPLES,
  /** The variance of the noise on one row. */
  NOISE_VARIANCE,
  /** The kernel's rate of decay from one free tap to the next. */
  BETA,
  /** log det S + y' inv(S) y, with S the covariance of y. */
  OBJECTIVE,
  /** The evaluations of the cost. */
  EVALUATIONS,
  /** The effective number of parameters in the linear block. */
  EFFECTIVE_PARAMETERS,
  /** The rows that were taken for outliers. */
  DISTRUSTED_ROWS,
  /** The weight of the prior on the roughness of f. */
  SMOOTHING,
  /** The FIT of a free run over the rows that were fitted. */
  FIT,
  /** The root mean square error of that run. */
  RMSE,
  /** The smallest input that was fitted. */
  INPUT_LOW,
  /** The largest input that was fitted. */
  INPUT_HIGH,
  /** The FIT of free runs on stretches that the fit did not see. */
  FIT_HELD_OUT,
  /**
   * The FIT to expect against the plant's response without noise, for new input of the same kind.
   */
  FIT_EXPECTED
}
