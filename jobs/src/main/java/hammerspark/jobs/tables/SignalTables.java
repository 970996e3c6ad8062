package hammerspark.jobs.tables;

import static hammerspark.jobs.tables.Column.count;
import static hammerspark.jobs.tables.Column.flag;
import static hammerspark.jobs.tables.Column.number;
import static hammerspark.jobs.tables.Column.numbers;

import java.util.List;
import java.util.stream.IntStream;

/** The columns of the tables that hold signals: simulated, predicted, or kept for the report. */
public final class SignalTables {
  public static final Column T = number("t", "The time, or the row from 0");
  public static final Column U = number("u", "The input");
  public static final Column Y = number("y", "The measured output");
  public static final Column Y_PREDICTED = number("y_predicted", "The model's output");
  public static final Column Y_LOW =
      number("y_low", "The lower end of the 95 % prediction interval");
  public static final Column Y_HIGH = number("y_high", "Its upper end");
  public static final Column SCORED =
      flag("scored", "False in the warm-up, without y, and where a missing input reaches");
  public static final Column RMSE = number("rmse", "RMSE over the scored rows");
  public static final Column SCORE_FIT = number("fit_y", "FIT over the scored rows");
  public static final Column ROWS = count("rows", "The rows that were scored");
  public static final Column COVERAGE_Y =
      number("coverage_y", "The share of them inside the prediction interval");

  public static final Column DEGRADED =
      flag("degraded", "Whether the plant has [left its model](history.md#alarms); null without y")
          .since(4);
  public static final Column DEGRADED_AT =
      number("degraded_at", "When it did, in the terms of `t`").since(4);
  public static final Column RMSE_EXPECTED =
      number("rmse_expected", "The `rmse` to expect while the plant is as it was fitted").since(4);
  public static final Column TRUE_NOISE =
      number("noise_variance", "The true variance of the noise, without outliers");

  public static final Column TIMES = numbers("times", "The times of the rows that are drawn");
  public static final Column MEASURED =
      numbers("measured", "The output there; NaN where it is missing");
  public static final Column SIMULATED = numbers("simulated", "The free run there");
  public static final Column VALIDATION_FROM =
      number("validation_from", "The time at which the training rows end");
  public static final Column HISTOGRAM =
      numbers("histogram", "The share of inputs in equal bins from `u_min` to `u_max`");
  public static final Column AUTOCORRELATION =
      numbers("autocorrelation", "Of the residual, from lag 0");
  public static final Column CROSS_CORRELATION =
      numbers("cross_correlation", "Of the residual with the past input");
  public static final Column AUTOCORRELATION_SD =
      number("autocorrelation_sd", "Its standard deviation for a white residual");
  public static final Column CROSS_CORRELATION_SD =
      number(
          "cross_correlation_sd",
          "Its standard deviation for a residual that is independent of the input");

  public static final Column U_VALUES =
      Column.figures("u_values", "Each input, where there are several; `u` is then null").since(2);
  public static final Column CHANNEL =
      Column.integer("channel", "The input that the row describes, from 1").since(2);
  public static final Column LEFT_OUT =
      numbers("left_out", "The first and the last time of each stretch that screening left out")
          .since(2);

  public static final Column USED =
      numbers(
              "used",
              "The same for each stretch of a long record on which the structure was chosen")
          .since(3);

  public static final Column TIME_UNIT =
      Column.text("time_unit", "`s` if the times were timestamps").since(2);

  public static final Column TIME_ORIGIN =
      number("time_origin", "The time of the first row, from which the others count").since(3);
  public static final Column APPLIED =
      numbers("applied", "The inputs at `times`, one whole input after the other").since(3);

  public static final Table SAMPLES = samples(1);
  public static final Table TRUTH =
      Table.of(
          "truth",
          List.of(
              List.of(Fits.EXPERIMENT, Fits.RUN),
              Fits.KEYS,
              List.of(Fits.G, Fits.C, Fits.B, Fits.A, TRUE_NOISE, CHANNEL, Fits.DELAY.since(3))));
  public static final Table PREDICTIONS =
      new Table(
          "predictions",
          List.of(
              Fits.EXPERIMENT,
              Fits.ESTIMATOR,
              T,
              U,
              Y,
              Y_PREDICTED,
              Y_LOW,
              Y_HIGH,
              SCORED,
              Fits.OUTPUT,
              U_VALUES,
              Fits.VERDICT,
              Fits.MODEL_ID));
  public static final Table SCORES =
      new Table(
          "scores",
          List.of(
              Fits.EXPERIMENT,
              Fits.ESTIMATOR,
              Fits.STATUS,
              Fits.MESSAGE,
              ROWS,
              SCORE_FIT,
              RMSE,
              COVERAGE_Y,
              Fits.OUTPUT,
              Fits.FINDINGS,
              Fits.VERDICT,
              Fits.MODEL_ID,
              DEGRADED,
              DEGRADED_AT,
              RMSE_EXPECTED));
  public static final Table TRACES =
      new Table(
          "traces",
          List.of(
              Fits.EXPERIMENT,
              Fits.ESTIMATOR,
              TIMES,
              MEASURED,
              SIMULATED,
              VALIDATION_FROM,
              HISTOGRAM,
              AUTOCORRELATION,
              CROSS_CORRELATION,
              AUTOCORRELATION_SD,
              CROSS_CORRELATION_SD,
              Fits.OUTPUT,
              LEFT_OUT,
              TIME_UNIT,
              TIME_ORIGIN,
              APPLIED,
              USED));

  private SignalTables() {}

  /** Returns the table of samples. Several inputs are u1, u2 and so on. */
  public static Table samples(int inputs) {
    return Table.of(
        "samples",
        List.of(
            List.of(Fits.EXPERIMENT, T),
            IntStream.range(0, inputs).mapToObj(input -> input(input, inputs)).toList(),
            List.of(Y)));
  }

  /** Returns the column of one input among so many. */
  public static Column input(int input, int inputs) {
    return inputs == 1 ? U : number("u" + (input + 1), "An input");
  }
}
