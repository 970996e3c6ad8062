package hammerspark.jobs.cli;

import hammerspark.jobs.run.Environment;
import hammerspark.jobs.run.SweepJob;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "sweep",
    description = "Simulates and fits a Monte Carlo study.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class SweepCommand implements Callable<Integer> {
  private final Environment environment;

  @Mixin StudyOptions study;

  SweepCommand(Environment environment) {
    this.environment = environment;
  }

  @Override
  public Integer call() {
    return study.toRun(environment).map(run -> SweepJob.run(environment, run) ? 0 : 1).orElse(0);
  }
}
