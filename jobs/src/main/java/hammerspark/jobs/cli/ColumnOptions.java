package hammerspark.jobs.cli;

import hammerspark.estimators.model.Experiment;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.Assembly;
import hammerspark.jobs.input.layout.ReadOptions;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how files are read. */
final class ColumnOptions {
  /** The decimal marks. */
  enum Decimal {
    POINT,
    COMMA
  }

  @Option(
      names = "--u",
      paramLabel = "COLUMNS",
      description =
          "The inputs, between commas: names, positions from 1, tags, MAT variables, or a file for"
              + " each.")
  @Nullable String u;

  @Option(names = "--y", paramLabel = "COLUMNS", description = "The outputs, likewise.")
  @Nullable String y;

  @Option(
      names = "--time",
      paramLabel = "COLUMN",
      description = "The time, or 'none' to take the rows in their order.")
  @Nullable String time;

  @Option(
      names = "--experiment",
      paramLabel = "COLUMN",
      description = "The experiment that each row belongs to, or 'none'.")
  @Nullable String experiment;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, where a file leaves it open.")
  @Nullable Decimal decimal;

  @Option(
      names = "--sheet",
      paramLabel = "SHEET",
      description = "The sheet of a workbook, by name or position.")
  @Nullable String sheet;

  @Option(
      names = "--tag",
      paramLabel = "COLUMN",
      description = "The column of tags in a table with a row for each time, tag and value.")
  @Nullable String tag;

  @Option(
      names = "--value",
      paramLabel = "COLUMN",
      description = "The column of values in such a table.")
  @Nullable String value;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "The first time to use, or the first row from 1 where there is no time.")
  @Nullable String from;

  @Option(names = "--to", paramLabel = "TIME", description = "The last, likewise.")
  @Nullable String to;

  @Option(
      names = "--when",
      paramLabel = "CONDITION",
      description =
          "Uses only the rows where a column or tag meets a condition, such as 'mode=AUTO'. Also !="
              + " < and >.")
  @Nullable String when;

  @Option(
      names = "--resample",
      paramLabel = "STEP",
      description =
          "The step of an even grid, in the time column's unit. Default: chosen, if rows are"
              + " uneven.")
  @Nullable String resample;

  @Option(
      names = "--rate",
      paramLabel = "NAMES",
      description = "The signals that are running totals, such as a meter's. Their rates are used.")
  @Nullable String rate;

  @Option(
      names = "--setpoint",
      paramLabel = "NAME",
      description = "For identify: the loop's set point, from which its controller is recovered.")
  @Nullable String setpoint;

  /** A prediction needs no y, but one that the user names must be there. */
  ReadOptions toOptionsOfPrediction() {
    return toOptions(y != null && !y.equals(ReadOptions.NONE));
  }

  ReadOptions toOptions(boolean outputNeeded) {
    ReadOptions options =
        ReadOptions.from(Map.of(), outputNeeded)
            .with(ReadOptions.Key.U, u)
            .with(ReadOptions.Key.Y, y)
            .with(ReadOptions.Key.TIME, time)
            .with(ReadOptions.Key.EXPERIMENT, experiment)
            .with(
                ReadOptions.Key.DECIMAL,
                decimal == null ? null : decimal.name().toLowerCase(Locale.ROOT))
            .with(ReadOptions.Key.SHEET, sheet)
            .with(ReadOptions.Key.TAG, tag)
            .with(ReadOptions.Key.VALUE, value)
            .with(ReadOptions.Key.FROM, from)
            .with(ReadOptions.Key.TO, to)
            .with(ReadOptions.Key.WHEN, when)
            .with(ReadOptions.Key.RATE, rate)
            .with(ReadOptions.Key.SETPOINT, setpoint)
            .with(ReadOptions.Key.RESAMPLE, resample);
    var unused = Assembly.of(options);
    if (options.list(ReadOptions.Key.U).size() > Experiment.MAX_INPUTS) {
      throw new UsageException(
          "--u names "
              + options.list(ReadOptions.Key.U).size()
              + " inputs, and the limit is "
              + Experiment.MAX_INPUTS);
    }
    return options;
  }
}
