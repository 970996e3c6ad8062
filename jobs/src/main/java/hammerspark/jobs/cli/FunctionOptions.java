package hammerspark.jobs.cli;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.history.Span;
import hammerspark.jobs.input.layout.ReadOptions;
import java.util.List;
import java.util.Optional;
import org.apache.commons.text.StringTokenizer;
import org.apache.commons.text.matcher.StringMatcherFactory;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of the command line, for the functions that SQL and Python call. */
public final class FunctionOptions {
  private FunctionOptions() {}

  /** What {@code identify} is told. */
  public record Identify(ReadOptions reading, RecordFitter fitter, Optional<Span> window) {}

  /** What {@code predict} is told. */
  public record Predict(ReadOptions reading, int warmUp) {}

  private static final class OfIdentify {
    @Mixin ColumnOptions columns;
    @Mixin FitOptions fitting;
  }

  private static final class OfPredict {
    @Mixin ColumnOptions columns;

    @Option(names = "--warm-up")
    int warmUp;
  }

  /** Splits a text at its blanks, apart from those between double quotes. */
  public static List<String> words(String text) {
    return new StringTokenizer(
            text,
            StringMatcherFactory.INSTANCE.splitMatcher(),
            StringMatcherFactory.INSTANCE.doubleQuoteMatcher())
        .getTokenList();
  }

  /** Reads the options of one experiment's fit, or throws {@link UsageException}. */
  public static Identify ofIdentify(List<String> words) {
    OfIdentify options = parsed(new OfIdentify(), words);
    RecordFitter fitter = options.fitting.toFitter();
    options.fitting.checkEstimators(fitter.estimators(), /* pool= */ false);
    return new Identify(options.columns.toOptions(true), fitter, options.fitting.toWindow());
  }

  /** Reads the options of one experiment's prediction, or throws {@link UsageException}. */
  public static Predict ofPredict(List<String> words) {
    OfPredict options = parsed(new OfPredict(), words);
    return new Predict(
        options.columns.toOptionsOfPrediction(), PredictCommand.checkedWarmUp(options.warmUp));
  }

  private static <T> T parsed(T options, List<String> words) {
    try {
      new CommandLine(options)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false)
          .parseArgs(words.toArray(String[]::new));
      return options;
    } catch (CommandLine.ParameterException wrong) {
      throw new UsageException(String.valueOf(wrong.getMessage()), wrong);
    }
  }
}
