package hammerspark.jobs.cli;

import hammerspark.jobs.run.Environment;
import hammerspark.jobs.run.TuneJob;
import hammerspark.jobs.tuning.LoopTuner;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "tune",
    description = "Gives PI or PID settings that hold over each valve's whole range.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class TuneCommand implements Callable<Integer> {
  private final Environment environment;

  @Parameters(paramLabel = "RESULT", description = "The folder that identify wrote.")
  String result = "";

  @Mixin TuneOptions tuning;
  @Mixin OutputOptions output;

  TuneCommand(Environment environment) {
    this.environment = environment;
  }

  @Override
  public Integer call() {
    LoopTuner tuner = tuning.toTuner();
    return output.onlyChecking()
            || new TuneJob(environment.folder(result), tuner, output.destination()).run(environment)
        ? 0
        : Main.USAGE;
  }
}
