package hammerspark.jobs.cli;

import static java.util.Objects.requireNonNull;

import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.run.Environment;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The class that spark-submit starts. */
@Command(
    synopsisSubcommandLabel = "JOB",
    description = "Identifies Hammerstein systems on Apache Spark.",
    footer = {"", "JOB --help lists a job's options."})
public final class Main {
  /** The status of a wrong call or unusable input. */
  static final int USAGE = 2;

  /** The status of a prediction with an alarm, where the user has asked for one. */
  static final int ALARM = 3;

  /** Makes the program check its call and print what a remote driver needs, without running it. */
  static final String CHECK_ONLY = "hammerspark.checkOnly";

  /** What the user typed to start the program. The Python package has a command of its own. */
  private static final String COMMAND =
      System.getenv().getOrDefault("HAMMERSPARK_COMMAND", "./submit.sh");

  /** netlib warns wherever no native library is installed. run.json says what was loaded. */
  private static final Logger NETLIB = Logger.getLogger("dev.ludovic.netlib");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(names = "--version", versionHelp = true, description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] arguments) {
    NETLIB.setLevel(Level.OFF);
    int status;
    PrintWriter out = terminal(System.out);
    PrintWriter err = terminal(System.err);
    Interruption interruption = Interruption.watch(err);
    try (Environment environment = new Environment(out, err)) {
      environment.joinCluster();
      status = run(environment, arguments);
    }
    interruption.end();
    // YARN takes even a call of exit with zero for a failure.
    if (status != 0) {
      System.exit(status);
    }
  }

  private static PrintWriter terminal(PrintStream stream) {
    return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
  }

  /** Runs a call and returns its exit status. */
  public static int run(Environment environment, String... arguments) {
    CommandLine line = new CommandLine(new Main());
    List<Object> jobs =
        List.of(
            new SweepCommand(environment),
            new SimulateCommand(environment),
            new IdentifyCommand(environment),
            new PredictCommand(environment),
            new TuneCommand(environment),
            new ReportCommand(environment),
            new ExportCommand(environment));
    // Reading the options of all jobs takes a noticeable time, so a job that is named is the only
    // one.
    List<Object> named =
        jobs.stream()
            .filter(
                job ->
                    arguments.length > 0
                        && arguments[0].equals(
                            requireNonNull(job.getClass().getAnnotation(Command.class)).name()))
            .toList();
    (named.isEmpty() ? jobs : named).forEach(line::addSubcommand);
    line.getCommandSpec().name(COMMAND + " [spark-submit options]");
    line.getCommandSpec().version("Hammerspark " + Environment.version());
    return line.setOut(environment.out())
        .setErr(environment.err())
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setParameterExceptionHandler((wrong, unused) -> wrongCall(wrong))
        .setExecutionExceptionHandler(
            (failure, command, parsed) -> failed(failure, environment.err()))
        .execute(arguments);
  }

  private static int wrongCall(CommandLine.ParameterException wrong) {
    CommandLine command = wrong.getCommandLine();
    command
        .getErr()
        .println(
            "error: "
                + String.valueOf(wrong.getMessage())
                    .replace(
                        "Missing required subcommand",
                        "give a job: " + String.join(", ", command.getSubcommands().keySet())));
    if (wrong instanceof CommandLine.UnmatchedArgumentException unmatched
        && !unmatched.getUnmatched().isEmpty()) {
      String typed = unmatched.getUnmatched().get(0);
      Function<String, Integer> distance =
          name -> LevenshteinDistance.getDefaultInstance().apply(typed, name);
      Stream.concat(
              command.getCommandSpec().optionsMap().keySet().stream(),
              command.getSubcommands().keySet().stream())
          .filter(name -> distance.apply(name) <= typed.length() / 3)
          .min(Comparator.comparing(distance))
          .ifPresent(name -> command.getErr().println("Did you mean " + name + "?"));
    }
    command
        .getErr()
        .println(
            "See "
                + COMMAND
                + " "
                + (command.getParent() == null ? "" : command.getCommandName() + " ")
                + "--help");
    return USAGE;
  }

  private static int failed(Exception failure, PrintWriter err) {
    if (Interruption.underWay()) {
      return 1;
    }
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UsageException || cause instanceof StorageException) {
        err.println("error: " + cause.getMessage());
        return cause instanceof UsageException ? USAGE : 1;
      }
    }
    if (System.getenv("HAMMERSPARK_TRACE") != null) {
      failure.printStackTrace(err);
    }
    String reason = StorageException.reason(failure);
    err.println(
        "error: the job failed: "
            + reason
            + (reason.contains("heap space")
                ? "; raise --driver-memory or --executor-memory"
                : ""));
    err.println(
        "What was committed is kept, and the same command goes on from there. HAMMERSPARK_TRACE=1"
            + " shows the details.");
    return 1;
  }

  /** Returns what a supplier makes of the options, or its complaint as a wrong call. */
  static <T> T checked(String option, Supplier<T> supplier) {
    try {
      return supplier.get();
    } catch (IllegalArgumentException wrong) {
      throw new UsageException(option + ": " + wrong.getMessage(), wrong);
    }
  }
}
