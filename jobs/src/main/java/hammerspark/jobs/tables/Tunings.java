package hammerspark.jobs.tables;

import static hammerspark.jobs.tables.Column.number;
import static hammerspark.jobs.tables.Column.numbers;
import static hammerspark.jobs.tables.Column.text;

import java.util.List;

/** The columns of the table of controller settings: one row for each model and input. */
public final class Tunings {
  public static final Column INPUT = text("input", "The input that the controller moves");
  public static final Column KP =
      number("kp", "The gain, with its sign, in units of u for each unit of y");
  public static final Column TI = number("ti", "The integral time, in the unit of `sample_time`");
  public static final Column TD = number("td", "The derivative time; 0 for a PI");
  public static final Column FILTER_TIME =
      number("filter_time", "The time of the derivative's filter");
  public static final Column KI = number("ki", "`kp` / `ti`, for the parallel form");
  public static final Column KD = number("kd", "`kp` × `td`, likewise");
  public static final Column PEAK =
      number("peak", "The highest peak of the sensitivity over the range and the rivals");
  public static final Column GAIN_MARGIN =
      number("gain_margin", "The least gain margin there, as a factor");
  public static final Column PHASE_MARGIN =
      number("phase_margin", "The least phase margin there, in degrees");
  public static final Column TABLE_IN =
      numbers("table_in", "With `--linearise`, the controller's output, rising");
  public static final Column TABLE_OUT = numbers("table_out", "The u to send for it");
  public static final Column CURRENT_PEAK =
      number(
          "current_peak",
          "The peak of the controller that ran in the log; null if it is unstable somewhere");
  public static final Column IMPROVEMENT =
      number(
          "improvement",
          "The share of its error after a load step that the new settings would save");

  public static final Table TABLE =
      new Table(
          "tunings",
          List.of(
              Fits.EXPERIMENT,
              Fits.OUTPUT,
              INPUT,
              Fits.ESTIMATOR,
              Fits.MODEL_ID,
              Fits.SAMPLE_TIME,
              Fits.CLOCK_UNIT,
              Fits.VERDICT,
              Fits.MESSAGE,
              KP,
              TI,
              TD,
              FILTER_TIME,
              KI,
              KD,
              PEAK,
              GAIN_MARGIN,
              PHASE_MARGIN,
              TABLE_IN,
              TABLE_OUT,
              Fits.CURRENT_KP,
              Fits.CURRENT_TI,
              Fits.CURRENT_TD,
              CURRENT_PEAK,
              IMPROVEMENT));

  private Tunings() {}
}
