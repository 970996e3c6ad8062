package hammerspark.jobs.cli;

import hammerspark.jobs.run.Environment;
import hammerspark.jobs.run.SimulateJob;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "simulate",
    description = "Writes the experiments of a study, and the true systems.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class SimulateCommand implements Runnable {
  /** The formats of the tables. */
  enum Format {
    PARQUET,
    CSV
  }

  private final Environment environment;

  @Option(names = "--format", paramLabel = "parquet|csv", description = "Default: parquet.")
  Format format = Format.PARQUET;

  @Mixin StudyOptions study;

  SimulateCommand(Environment environment) {
    this.environment = environment;
  }

  @Override
  public void run() {
    study
        .toRun(environment)
        .ifPresent(run -> SimulateJob.run(environment, run, format == Format.CSV));
  }
}
