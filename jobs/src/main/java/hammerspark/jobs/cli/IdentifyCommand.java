package hammerspark.jobs.cli;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.history.Span;
import hammerspark.jobs.input.formats.LoopTable;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.run.Environment;
import hammerspark.jobs.run.IdentifyJob;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "identify",
    description = "Fits every experiment in files, folders or globs.",
    footerHeading = "%nExample:%n",
    footer = {
      "  ${env:HAMMERSPARK_COMMAND:-./submit.sh} identify logs --u valve --y flow --output"
          + " results/lines",
      "",
      "This fits each file in the folder logs, from its column valve to its column flow. Then open",
      "results/lines/report.html, and use the models whose verdict is good."
    },
    sortOptions = false,
    abbreviateSynopsis = true)
final class IdentifyCommand implements Callable<Integer> {
  private final Environment environment;

  @Parameters(
      paramLabel = "INPUT",
      description = "Text tables, Parquet, MAT or xlsx files; folders; globs.")
  List<String> inputs = new ArrayList<>();

  @Mixin ColumnOptions columns;

  @Mixin FitOptions fitting;

  @Option(
      names = "--loops",
      paramLabel = "FILE",
      description = "A table with a row for each loop: loop, u, y, and any options of its own.")
  @Nullable String loops;

  @Option(names = "--pool", description = "Fits one model to all experiments.")
  boolean pool;

  @Option(
      names = "--refresh",
      description =
          "Brings a stored result up to date: fits what is new or has changed, and drops what is"
              + " gone. Windows are kept.")
  boolean refresh;

  @Option(
      names = "--forget",
      description =
          "With --refresh and --window: drops the stored windows whose rows have left the input.")
  boolean forget;

  @Mixin OutputOptions output;

  IdentifyCommand(Environment environment) {
    this.environment = environment;
  }

  @Override
  public Integer call() {
    RecordFitter fitter = fitting.toFitter();
    Optional<Span> window = fitting.toWindow();
    if (loops != null && (pool || columns.u != null || columns.y != null)) {
      throw new UsageException(
          "--loops names each loop's own u and y, so leave out --u, --y and --pool");
    }
    ReadOptions reading =
        columns
            .toOptions(true)
            .with(
                ReadOptions.Key.LOOPS,
                loops == null
                    ? null
                    : LoopTable.read(environment.storage(), environment.storage().resolve(loops)));
    if (forget && !(refresh && window.isPresent())) {
      throw new UsageException("--forget needs --refresh and --window");
    }
    if (output.onlyChecking()) {
      return 0;
    }
    fitting.checkEstimators(fitter.estimators(), pool);
    return new IdentifyJob(
                inputs,
                reading,
                fitter.readWith(reading),
                /* structureGiven= */ fitting.structure != null,
                window,
                pool,
                refresh,
                forget,
                output.destination())
            .run(environment)
        ? 0
        : Main.USAGE;
  }
}
