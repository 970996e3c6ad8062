package hammerspark.jobs.cli;

import hammerspark.jobs.export.Export;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.history.Span;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.run.Environment;
import hammerspark.jobs.terminal.Terminal;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export",
    description = "Writes the tables as CSV or LaTeX, or the models as JSON, MAT, C or FMUs.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class ExportCommand implements Runnable {
  /** The formats of an export. */
  enum Format {
    CSV,
    JSON,
    MAT,
    C,
    FMU,
    LATEX,
    TABLES
  }

  private final Environment environment;

  @Parameters(paramLabel = "RESULT", description = "The folder that a job wrote.")
  String result = "";

  @Option(
      names = "--format",
      paramLabel = "csv|json|mat|c|fmu|latex|tables",
      description = "Default: csv.")
  Format format = Format.CSV;

  @Option(
      names = "--output",
      paramLabel = "DIR",
      description = "The folder to write to. Default: RESULT/export.")
  @Nullable String output;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description = "The one experiment to write. Default: all.")
  @Nullable String model;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description =
          "For an FMU: what the log's clock counts, where the log does not say. Such as s, min or"
              + " 0.5s.")
  @Nullable String timeUnit;

  @Option(
      names = "--current",
      description =
          "Writes only the current model of each log with windows, under a name without a date.")
  boolean current;

  @Option(
      names = "--period",
      paramLabel = "TIME",
      description =
          "For tables: the time between two points of a step response, in the clock's unit."
              + " Default: the sample time.")
  @Nullable Double period;

  @Option(
      names = "--horizon",
      paramLabel = "TIME",
      description = "For tables: where a step response ends. Default: where it has settled.")
  @Nullable Double horizon;

  ExportCommand(Environment environment) {
    this.environment = environment;
  }

  @Override
  public void run() {
    if (Boolean.getBoolean(Main.CHECK_ONLY)) {
      return;
    }
    ResultFolder folder = environment.folder(result);
    if (!(format == Format.CSV ? folder.record() : folder.recordOfFits()).complete()) {
      environment
          .err()
          .println(
              "warning: "
                  + folder
                  + " is not complete, so the export holds only what is stored so far");
    }
    Export export =
        new Export(
            folder,
            output == null ? folder.beside("export") : environment.storage().resolve(output),
            model,
            current);
    boolean code = format == Format.C || format == Format.FMU || format == Format.TABLES;
    if ((model != null || code) && !export.hasModel()) {
      throw new UsageException(
          folder
              + " has no model"
              + (model == null ? "" : " of an experiment named '" + model + "'"));
    }
    List<Path> files =
        switch (format) {
          case CSV -> export.csv();
          case JSON -> export.json();
          case MAT -> export.mat();
          case C -> export.c();
          case FMU -> export.fmu(clockUnit());
          case LATEX -> export.latex();
          case TABLES ->
              export.tables(positive("--period", period), positive("--horizon", horizon));
        };
    if (code) {
      Terminal.unusableCode(environment.err(), export.unusable(), model != null);
    }
    if (files.isEmpty()) {
      throw new UsageException(
          folder
              + (code
                  ? " has no usable model; --model writes an unusable one"
                  : " holds no Parquet table to export"));
    }
    files.forEach(file -> environment.out().println(Storage.display(file)));
  }

  private Optional<Double> clockUnit() {
    return Optional.ofNullable(timeUnit)
        .map(
            text ->
                Main.checked(
                        "--time-unit",
                        () -> Span.parse(text.matches("\\p{L}+") ? "1" + text : text))
                    .seconds()
                    .orElseThrow(() -> new UsageException("--time-unit needs a unit, as in 0.5s")));
  }

  private static Optional<Double> positive(String option, @Nullable Double time) {
    if (time != null && !(time > 0 && Double.isFinite(time))) {
      throw new UsageException(option + " must be positive, but is " + time);
    }
    return Optional.ofNullable(time);
  }
}
