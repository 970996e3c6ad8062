package hammerspark.jobs.cli;

import hammerspark.jobs.run.Environment;
import hammerspark.jobs.run.SweepJob;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "sweep",
    description = "Simulates and fits a Monte Carlo study.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class SweepCommand implements Callable<Integer> {
  private final Environment environment;

  @Mixin StudyOptions study;

  @Option(
      names = "--estimates",
      paramLabel = "[NAME=]TABLE",
      description =
          "Your own estimator's models of what simulate wrote, as CSV or Parquet. They are scored"
              + " with the others.")
  List<String> estimates = new ArrayList<>();

  SweepCommand(Environment environment) {
    this.environment = environment;
  }

  @Override
  public Integer call() {
    return study
        .toRun(environment)
        .map(run -> SweepJob.run(environment, run, estimates) ? 0 : 1)
        .orElse(0);
  }
}
