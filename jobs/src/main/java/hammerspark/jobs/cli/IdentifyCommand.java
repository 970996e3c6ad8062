package hammerspark.jobs.cli;

import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.history.Span;
import hammerspark.jobs.run.Environment;
import hammerspark.jobs.run.IdentifyJob;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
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

  @Option(names = "--pool", description = "Fits one model to all experiments.")
  boolean pool;

  @Option(
      names = "--refresh",
      description =
          "Brings a stored result up to date: fits what is new or has changed, and drops what is"
              + " gone.")
  boolean refresh;

  @Mixin OutputOptions output;

  IdentifyCommand(Environment environment) {
    this.environment = environment;
  }

  @Override
  public Integer call() {
    RecordFitter fitter = fitting.toFitter();
    Optional<Span> window = fitting.toWindow();
    if (output.onlyChecking()) {
      return 0;
    }
    fitting.checkEstimators(fitter.estimators(), pool);
    return new IdentifyJob(
                inputs,
                columns.toOptions(true),
                fitter,
                /* structureGiven= */ fitting.structure != null,
                window,
                pool,
                refresh,
                output.destination())
            .run(environment)
        ? 0
        : Main.USAGE;
  }
}
