package hammerspark.jobs.tables;

import java.util.List;

/** The columns of a sweep's tables accuracy and curves. */
public final class Accuracy {
  public static final Column QUANTITY = Column.text("quantity", "What the row describes");
  public static final Column RUNS = Column.count("count", "Runs that have the quantity");
  public static final Column TRUTH =
      Column.number("truth", "The mean true value; 1 where errors are shares of the true size");
  public static final Column BIAS = Column.number("bias", "The mean error");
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
                  WORST_ERRORS)));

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
