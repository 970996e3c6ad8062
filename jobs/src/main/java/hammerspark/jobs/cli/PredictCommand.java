package hammerspark.jobs.cli;

import hammerspark.jobs.fitting.Outlook;
import hammerspark.jobs.history.ModelChoice;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.report.Scoreboard;
import hammerspark.jobs.run.Environment;
import hammerspark.jobs.run.PredictJob;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "predict",
    description = "Simulates stored models on new input, and scores them where there is a y.",
    sortOptions = false,
    abbreviateSynopsis = true)
final class PredictCommand implements Callable<Integer> {
  private final Environment environment;

  @Parameters(
      index = "0",
      paramLabel = "RESULT",
      description = "The folder that identify or sweep wrote.")
  String result = "";

  @Parameters(index = "1..*", paramLabel = "INPUT", description = "Files, folders or globs.")
  List<String> inputs = new ArrayList<>();

  @Mixin ColumnOptions columns;

  @Mixin PredictOptions running;

  @Option(
      names = "--fail-on-alarm",
      description = "Ends with the status 3 if a plant has left its model, for a scheduler.")
  boolean failOnAlarm;

  @Option(
      names = "--model",
      paramLabel = "NAME",
      description =
          "The stored experiment whose models are run. Default: the only one, or that of the same"
              + " name.")
  @Nullable String model;

  @Mixin OutputOptions output;

  PredictCommand(Environment environment) {
    this.environment = environment;
  }

  @Override
  public Integer call() {
    Outlook outlook = running.outlook();
    ModelChoice choice = running.choice();
    ReadOptions options = columns.toOptionsOfPrediction();
    if (output.onlyChecking()) {
      return 0;
    }
    Scoreboard scores =
        new PredictJob(
                environment.folder(result),
                inputs,
                options,
                model,
                choice,
                outlook,
                output.destination())
            .run(environment);
    return scores.predicted() == 0
        ? Main.USAGE
        : failOnAlarm && scores.degraded() > 0 ? Main.ALARM : 0;
  }
}
