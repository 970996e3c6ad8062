package hammerspark.jobs.cli;

import hammerspark.estimators.control.Goal;
import hammerspark.jobs.tuning.LoopTuner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what a controller is tuned for. */
final class TuneOptions {
  /** The kinds of controller. */
  enum Kind {
    PI,
    PID
  }

  @Option(names = "--controller", paramLabel = "pi|pid", description = "Default: pi.")
  Kind controller = Kind.PI;

  @Option(
      names = "--robustness",
      paramLabel = "M",
      description = "The highest peak of the sensitivity, from 1.1 to 3. Default: 1.6.")
  double robustness = Goal.USUAL.robustness();

  @Option(
      names = {"--linearise", "--linearize"},
      description =
          "Puts a table between the controller and the valve, and tunes for the loop with it.")
  boolean linearise;

  @Option(
      names = "--input",
      paramLabel = "NAME",
      description = "The input that the controller moves. Default: each in turn.")
  @Nullable String input;

  LoopTuner toTuner() {
    return new LoopTuner(
        Main.checked("--robustness", () -> new Goal(controller == Kind.PID, robustness, linearise)),
        input);
  }
}
