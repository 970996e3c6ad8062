package hammerspark.jobs.tables;

import static hammerspark.jobs.tables.Column.count;
import static hammerspark.jobs.tables.Column.figures;
import static hammerspark.jobs.tables.Column.flag;
import static hammerspark.jobs.tables.Column.integer;
import static hammerspark.jobs.tables.Column.number;
import static hammerspark.jobs.tables.Column.numbers;
import static hammerspark.jobs.tables.Column.text;
import static hammerspark.jobs.tables.Column.texts;

import java.util.List;
import java.util.stream.Stream;

/** The columns of the fits table: one row for each experiment, output and estimator. */
public final class Fits {
  public static final String NAME = "fits";

  public static final Column EXPERIMENT = text("experiment", "The experiment's name");
  public static final Column ESTIMATOR = text("estimator", "The estimator's name");
  public static final Column STATUS = text("status", "`ok`, `warning` or `failed`");
  public static final Column MESSAGE = text("message", "The warnings, or why the row failed");
  public static final Column CHOSEN = text("chosen", "The estimator that `auto` chose");
  public static final Column SAMPLES =
      count("samples", "Rows that entered the cost; in a sweep, the scenario's samples");
  public static final Column LAGS = integer("lags", "Length of g");
  public static final Column DELAY = integer("delay", "Rows between u and the first tap");
  public static final Column STRIDE = integer("stride", "Neighbouring taps that share one value");
  public static final Column BASIS = text("basis", "Family and number of terms");
  public static final Column BASIS_LOW =
      number("basis_low", "The input that the basis maps to -1; null if it is unscaled");
  public static final Column BASIS_HIGH =
      number("basis_high", "The input that the basis maps to 1");
  public static final Column INITIAL = text("initial", "`zero` or `unknown`");
  public static final Column HAS_OFFSET = flag("has_offset", "Whether an offset was fitted");
  public static final Column G = numbers("g", "The impulse response, from the first tap");
  public static final Column C = numbers("c", "The coefficients of f");
  public static final Column G_SD = numbers("g_sd", "The standard deviation of each tap");
  public static final Column C_COVARIANCE =
      numbers("c_covariance", "The covariance of c, row after row");
  public static final Column B =
      numbers("b", "The numerator, if the model has poles; it then replaces g in a simulation");
  public static final Column A = numbers("a", "The denominator, starting with 1");
  public static final Column OFFSET =
      number("offset", "The constant added to y; 0 if none was fitted");
  public static final Column BETA =
      number("beta", "The kernel's decay from one free tap to the next");
  public static final Column NOISE_VARIANCE =
      number("noise_variance", "The estimated variance of the noise");
  public static final Column OBJECTIVE = number("objective", "log det Σ + y'Σ⁻¹y");
  public static final Column EVALUATIONS = integer("evaluations", "Evaluations of the cost");
  public static final Column EFFECTIVE_PARAMETERS =
      number("effective_parameters", "Parameters of the linear block that the data determine");
  public static final Column DISTRUSTED_ROWS =
      count(
          "distrusted_rows",
          "Rows more than 4 σ off, for `kop-robust`; spikes left out, for `auto`");
  public static final Column SMOOTHING =
      number("smoothing", "The strength of the prior on f, for `kop-smooth`");
  public static final Column SECONDS =
      number("seconds", "Time for the fit, with the work that estimators share counted for each");
  public static final Column FIT_Y = number("fit_y", "FIT of a free run over the fitted rows");
  public static final Column RMSE_Y = number("rmse_y", "RMSE of that run");
  public static final Column FIT_HELD_OUT =
      number(
              "fit_held_out",
              "FIT of free runs on [stretches that the fit did not see](method.md#the-judge); null"
                  + " where none can be spared")
          .since(3);
  public static final Column FIT_EXPECTED =
      number(
              "fit_expected",
              "The [FIT to expect](method.md#the-expected-error) against the plant's response"
                  + " without noise, for new input of the same kind")
          .since(3);
  public static final Column VERDICT =
      text("verdict", "Whether the model [can be used](findings.md): `good`, `rough` or `unusable`")
          .since(3);
  public static final Column FIT_VALIDATION =
      number("fit_validation", "FIT of a free run over the rows after `--train`");
  public static final Column RMSE_VALIDATION = number("rmse_validation", "RMSE of that run");
  public static final Column U_MIN = number("u_min", "The smallest input that was fitted");
  public static final Column U_MAX = number("u_max", "The largest input that was fitted");

  public static final Column SAMPLE_TIME =
      number(
          "sample_time",
          "The time between rows, in the time column's unit; seconds for timestamps");
  public static final Column CLOCK_UNIT =
      number("clock_unit", "The seconds in the unit of `sample_time`, where the log shows them")
          .since(4);
  public static final Column MODEL_ID = text("model_id", "A digest of the model").since(4);
  public static final Column WHEN =
      text("when_condition", "The `--when` that picked the rows, which `predict` uses too")
          .since(4);
  public static final Column RATE =
      text("rate_of", "The signals that `--rate` named, likewise").since(4);
  public static final Column WINDOW_ROWS =
      count("window_rows", "The rows of the window that have a y").since(4);

  /**
   * Worked out from a log's windows for the model that is run, and never stored: where its plant
   * died, and from when it is old.
   */
  public static final Column DIED_AT = number("died_at", "");

  public static final Column OLD_FROM = number("old_from", "");

  /** Marks the rows of the table of current models, once they are read. */
  public static final Column IS_CURRENT = flag("is_current", "");

  public static final Column CURRENT_KP =
      number(
              "current_kp",
              "With `--setpoint`, the gain of the controller that moved the first input")
          .since(4);
  public static final Column CURRENT_TI =
      number("current_ti", "Its integral time; null without integral action").since(4);
  public static final Column CURRENT_TD = number("current_td", "Its derivative time").since(4);
  public static final Column CURRENT_FILTER =
      number("current_filter_time", "The time of its derivative's filter").since(4);
  public static final Column SOURCE = text("source", "The file that the experiment came from");
  public static final Column U_COLUMN =
      text("u_column", "The column that was read as u, with its unit if the file gives one");
  public static final Column Y_COLUMN = text("y_column", "The column that was read as y");
  public static final Column TIME_COLUMN = text("time_column", "The column that was read as time");

  public static final Column OUTPUT = text("output", "The output's name").since(2);
  public static final Column INPUTS = texts("inputs", "The inputs' names").since(2);
  public static final Column STRUCTURE =
      text("structure", "What was fitted, such as `wiener` or `hammerstein+backlash`").since(2);
  public static final Column MODEL =
      text("model", "All blocks, as [JSON](models.md#the-stored-form)").since(2);
  public static final Column FINDINGS =
      texts("findings", "The [code](findings.md) of each warning or failure").since(2);
  public static final Column IMPORTANCE =
      figures(
              "importance",
              "For each input, the share of the output's variance that is lost without it; 0 if it"
                  + " does nothing")
          .since(2);
  public static final Column GAIN =
      figures(
              "gain",
              "For each input, the steady change of y for a unit of u; behind an integrator, the"
                  + " change of y's slope")
          .since(2);
  public static final Column GAIN_SD =
      figures("gain_sd", "The standard deviation of each gain").since(2);
  public static final Column GAIN_FROM =
      figures("gain_from", "For each input, where the span of u that its gain covers starts")
          .since(3);
  public static final Column GAIN_TO = figures("gain_to", "Where that span ends").since(3);
  public static final Column TIME_CONSTANT =
      figures(
              "time_constant",
              "For each input, that of the first-order lag closest to its step response")
          .since(2);
  public static final Column DEAD_TIME = figures("dead_time", "The dead time of that lag").since(2);

  public static final Column TIME_CONSTANT_SD =
      figures("time_constant_sd", "The standard deviation of each time constant").since(3);
  public static final Column DEAD_TIME_SD =
      figures("dead_time_sd", "The standard deviation of each dead time").since(3);
  public static final Column WINDOW_START =
      number(
              "window_start",
              "With `--window`, where the window starts, in the terms of `t` in `predictions`")
          .since(3);
  public static final Column WINDOW_END =
      number("window_end", "Where the next window starts").since(3);
  public static final Column WINDOW_HASH =
      text("window_hash", "A checksum of the window's rows, by which `--refresh` knows it")
          .since(3);
  public static final Column CHANGE =
      number(
              "change",
              "For a window with the finding `changed`, the share by which the plant has changed")
          .since(3);

  public static final Column SCENARIO = text("scenario", "The scenario's name");
  public static final Column RUN = count("run", "The run within its scenario, from 0");
  public static final Column SNR = number("snr", "The study key `snr`");
  public static final Column INPUT = text("input", "The study key `input`");
  public static final Column SYSTEM_ORDER = integer("system_order", "The study key `system.order`");
  public static final Column SYSTEM_NONLINEARITY =
      text("system_nonlinearity", "The study key `system.nonlinearity`");
  public static final Column NOISE_OUTLIERS =
      number("noise_outliers", "The study key `noise.outliers`");
  public static final Column NOISE_COLOUR = number("noise_colour", "The study key `noise.colour`");
  public static final Column SYSTEM_INPUTS =
      integer("system_inputs", "The study key `system.inputs`").since(2);
  public static final Column SYSTEM_STRUCTURE =
      text("system_structure", "The study key `system.structure`").since(2);
  public static final Column SYSTEM_FEEDBACK =
      number("system_feedback", "The study key `system.feedback`").since(2);
  public static final Column NOISE_DRIFT =
      number("noise_drift", "The study key `noise.drift`").since(2);
  public static final Column SYSTEM_B = text("system_b", "The study key `system.b`").since(3);
  public static final Column SYSTEM_A = text("system_a", "The study key `system.a`").since(3);
  public static final Column SYSTEM_MODEL =
      text("system_model", "The study key `system.model`").since(3);
  public static final Column SYSTEM_EXPERIMENT =
      text("system_experiment", "The study key `system.experiment`").since(3);
  public static final Column SYSTEM_OUTPUT =
      text("system_output", "The study key `system.output`").since(3);
  public static final Column RANGE = text("range", "The study key `range`").since(3);
  public static final Column NOISE_DEVIATION =
      number("noise_deviation", "The study key `noise.deviation`").since(3);
  public static final Column BLIND = flag("blind", "The study key `blind`").since(3);
  public static final Column SYSTEM_FUNCTION =
      text("system_function", "The name of a plant that is a function").since(4);
  public static final Column FIT_SIMULATION =
      number("fit_simulation", "FIT on a fresh record that is free of noise").since(2);
  public static final Column FIT_G = number("fit_g", "FIT of g against the true taps");
  public static final Column FIT_F = number("fit_f", "FIT of f over the experiment's inputs");
  public static final Column FIT_G_ALIGNED =
      number("fit_g_aligned", "`fit_g` with the better sign");
  public static final Column FIT_F_CENTRED =
      number("fit_f_centred", "`fit_f` with the better sign and the means removed");
  public static final Column COVERAGE_G =
      number("coverage_g", "The share of true taps inside the 95 % band");

  /** The columns that name a scenario, in the order of the study's keys. */
  public static final List<Column> KEYS =
      List.of(
          SCENARIO,
          SNR,
          SAMPLES,
          LAGS,
          BASIS,
          INPUT,
          SYSTEM_ORDER,
          SYSTEM_NONLINEARITY,
          NOISE_OUTLIERS,
          NOISE_COLOUR,
          SYSTEM_INPUTS,
          SYSTEM_STRUCTURE,
          SYSTEM_FEEDBACK,
          NOISE_DRIFT,
          STRUCTURE,
          SYSTEM_B,
          SYSTEM_A,
          SYSTEM_MODEL,
          SYSTEM_EXPERIMENT,
          SYSTEM_OUTPUT,
          RANGE,
          NOISE_DEVIATION,
          BLIND,
          SYSTEM_FUNCTION);

  private static final List<Column> OF_BLOCKS = List.of(OUTPUT, INPUTS, STRUCTURE, MODEL, FINDINGS);

  private static final List<Column> OF_TRUST = List.of(FIT_HELD_OUT, FIT_EXPECTED, VERDICT);

  private static final List<Column> OF_FIGURES =
      List.of(IMPORTANCE, GAIN, GAIN_SD, TIME_CONSTANT, DEAD_TIME);
  private static final List<Column> OF_SPREAD =
      List.of(GAIN_FROM, GAIN_TO, TIME_CONSTANT_SD, DEAD_TIME_SD);

  private static final List<Column> COMMON =
      List.of(
          EXPERIMENT,
          ESTIMATOR,
          STATUS,
          MESSAGE,
          CHOSEN,
          SAMPLES,
          LAGS,
          DELAY,
          STRIDE,
          BASIS,
          BASIS_LOW,
          BASIS_HIGH,
          INITIAL,
          HAS_OFFSET,
          G,
          C,
          G_SD,
          C_COVARIANCE,
          B,
          A,
          OFFSET,
          BETA,
          NOISE_VARIANCE,
          OBJECTIVE,
          EVALUATIONS,
          EFFECTIVE_PARAMETERS,
          DISTRUSTED_ROWS,
          SMOOTHING,
          SECONDS,
          FIT_Y,
          RMSE_Y,
          FIT_VALIDATION,
          RMSE_VALIDATION,
          U_MIN,
          U_MAX);

  public static final Table OF_RECORDS =
      Table.of(
          NAME,
          List.of(
              COMMON,
              List.of(SAMPLE_TIME, SOURCE, U_COLUMN, Y_COLUMN, TIME_COLUMN),
              OF_BLOCKS,
              OF_FIGURES,
              OF_TRUST,
              OF_SPREAD,
              List.of(WINDOW_START, WINDOW_END, WINDOW_HASH, CHANGE),
              List.of(
                  CLOCK_UNIT,
                  MODEL_ID,
                  WHEN,
                  RATE,
                  WINDOW_ROWS,
                  CURRENT_KP,
                  CURRENT_TI,
                  CURRENT_TD,
                  CURRENT_FILTER)));

  /** For each log with windows, the model of all its rows since its last change. */
  public static final Table CURRENT = new Table("current", OF_RECORDS.columns());

  /** The columns of a sweep's fits, but for those of {@link SweepFits}. */
  static final Table OF_RUNS =
      Table.of(
          NAME,
          List.of(
              COMMON,
              KEYS,
              List.of(RUN, FIT_G, FIT_F, FIT_G_ALIGNED, FIT_F_CENTRED, COVERAGE_G, FIT_SIMULATION),
              OF_BLOCKS,
              OF_TRUST,
              // Records have had these since earlier formats.
              Stream.concat(Stream.of(SAMPLE_TIME), OF_FIGURES.stream())
                  .map(column -> column.since(3))
                  .toList(),
              OF_SPREAD,
              List.of(MODEL_ID)));

  private Fits() {}
}
