package hammerspark.jobs.cli;

import hammerspark.jobs.input.ReadOptions;
import java.util.Locale;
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
      paramLabel = "COLUMN",
      description = "The input: a name, a position from 1, a MAT variable or a one-column file.")
  @Nullable String u;

  @Option(names = "--y", paramLabel = "COLUMN", description = "The output, likewise.")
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

  ReadOptions toOptions(boolean outputNeeded) {
    return new ReadOptions(
        u,
        y,
        time,
        experiment,
        decimal == null ? null : decimal.name().toLowerCase(Locale.ROOT),
        sheet,
        outputNeeded);
  }
}
