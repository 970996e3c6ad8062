package hammerspark.jobs.tables;

import java.util.List;

/** The columns of a sweep's tables accuracy and curves. */
public final class Accuracy {
  public static final Column QUANTITY = Column.text("quantity", "What the row describes");
  public static final Column RUNS = Column.count("count", "Runs that have the quantity");
  public static final Column TRUTH =
      Column.number("truth", "The mean true value; 1 where errors are shares of the true size");
  public static final Column BIAS =
      Column.number("bias", "The mean error; for a curve, the size of the mean error curve");
  public static final Column BIAS_SE = error(BIAS);
  public static final Column SD = Column.number("sd", "The spread of the error around its mean");
  public static final Column SD_SE = error(SD);
  public static final Column RMSE = Column.number("rmse", "The root of the mean squared error");
  public static final Column RMSE_SE = error(RMSE);
  public static final Column COVERAGE =
      Column.number("coverage", "How often the 95 % band holds the truth");
  public static final Column COVERAGE_SE = error(COVERAGE);
  public static final Column BOUND =
      Column.number(
          "bound",
          "The Cramér-Rao bound on `rmse`, for an unbiased estimator that knows the true"
              + " structure");
  public static final Column WORST =
      Column.texts("worst", "The five experiments with the largest errors, the worst first");
  public static final Column WORST_ERRORS =
      Column.numbers("worst_errors", "The sizes of those errors");

  public static final Column SCALE_BIAS =
      Column.number("scale_bias", "For a curve, the share by which it is too large on average")
          .since(4);
  public static final Column SCALE_BIAS_SE = error(SCALE_BIAS).since(4);
  public static final Column MEDIAN_ERROR =
      Column.number("error_p50", "The median size of the error").since(4);
  public static final Column UPPER_ERROR =
      Column.number("error_p75", "Its upper quartile").since(4);
  public static final Column LARGE_ERROR = Column.number("error_p95", "Its 95 % quantile").since(4);
  public static final Column WITHIN =
      Column.number("within", "The share of the truth within which 19 runs of 20 lie").since(4);
  public static final Column WITHIN_LOW =
      Column.number("within_low", "The lower end of its 95 % interval").since(4);
  public static final Column WITHIN_HIGH =
      Column.number("within_high", "The upper end; null below 72 runs, which cannot bound it")
          .since(4);
  public static final Column GROSS =
      Column.count("gross", "Gross failures: runs whose error is over six times `error_p75`")
          .since(4);
  public static final Column GROSS_SHARE =
      Column.number("gross_share", "Their share of the squared error").since(4);

  public static final Table TABLE =
      Table.of(
          "accuracy",
          List.of(
              Fits.KEYS,
              List.of(
                  Fits.ESTIMATOR,
                  QUANTITY,
                  RUNS,
                  TRUTH,
                  BIAS,
                  BIAS_SE,
                  SD,
                  SD_SE,
                  RMSE,
                  RMSE_SE,
                  COVERAGE,
                  COVERAGE_SE,
                  BOUND,
                  WORST,
                  WORST_ERRORS,
                  SCALE_BIAS,
                  SCALE_BIAS_SE,
                  MEDIAN_ERROR,
                  UPPER_ERROR,
                  LARGE_ERROR,
                  WITHIN,
                  WITHIN_LOW,
                  WITHIN_HIGH,
                  GROSS,
                  GROSS_SHARE)));

  public static final Column X =
      Column.numbers("x", "The rows, or the inputs, at which it is drawn");
  public static final Column TRUE_CURVE = Column.numbers("truth", "The true curve there");
  public static final Column MEAN_CURVE =
      Column.numbers("mean", "The mean of the estimated curves");
  public static final Column SD_CURVE = Column.numbers("sd", "Their standard deviation");

  public static final Table CURVES =
      new Table(
          "curves",
          List.of(
              Fits.SCENARIO, Fits.ESTIMATOR, QUANTITY, RUNS, X, TRUE_CURVE, MEAN_CURVE, SD_CURVE));

  private Accuracy() {}

  private static Column error(Column of) {
    return Column.number(of.name() + "_se", "Its Monte Carlo standard error");
  }
}
