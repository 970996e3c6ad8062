package hammerspark.jobs.cli;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.fitting.Outlook;
import hammerspark.jobs.history.ModelChoice;
import hammerspark.jobs.input.Assembly;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how models are run. */
final class PredictOptions {
  @Option(
      names = "--warm-up",
      paramLabel = "N",
      description = "Leading rows that set the state and are not scored. Default: 0.")
  int warmUp;

  @Option(
      names = "--horizon",
      paramLabel = "N",
      description =
          "Forecasts each row from the measured y up to N rows before it. Default: a free run.")
  @Nullable Integer horizon;

  @Option(
      names = "--window",
      paramLabel = "TIME",
      description =
          "Runs the model of the window that holds this time. Default: the current model.")
  @Nullable String window;

  Outlook outlook() {
    if (warmUp < 0) {
      throw new UsageException("--warm-up must not be negative, but is " + warmUp);
    }
    if (horizon != null && horizon < 1) {
      throw new UsageException("--horizon must be at least 1, but is " + horizon);
    }
    return new Outlook(warmUp, horizon == null ? 0 : horizon);
  }

  ModelChoice choice() {
    return window == null
        ? ModelChoice.CURRENT
        : new ModelChoice(Assembly.time("--window", window));
  }
}
