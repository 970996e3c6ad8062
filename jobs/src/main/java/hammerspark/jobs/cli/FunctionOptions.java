package hammerspark.jobs.cli;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.fitting.Outlook;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.history.ModelChoice;
import hammerspark.jobs.history.Span;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.tuning.LoopTuner;
import java.util.List;
import java.util.Optional;
import org.apache.commons.text.StringTokenizer;
import org.apache.commons.text.matcher.StringMatcherFactory;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The options of the command line, for the functions that SQL and Python call. */
public final class FunctionOptions {
  private FunctionOptions() {}

  /** What {@code identify} is told. */
  public record Identify(ReadOptions reading, RecordFitter fitter, Optional<Span> window) {}

  /** What {@code predict} is told. */
  public record Predict(ReadOptions reading, Outlook outlook, ModelChoice choice) {}

  private static final class OfIdentify {
    @Mixin ColumnOptions columns;
    @Mixin FitOptions fitting;
  }

  private static final class OfPredict {
    @Mixin ColumnOptions columns;

    @Mixin PredictOptions running;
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
    ReadOptions reading = options.columns.toOptions(true);
    return new Identify(reading, fitter.readWith(reading), options.fitting.toWindow());
  }

  /** Reads the options of one experiment's prediction, or throws {@link UsageException}. */
  public static Predict ofPredict(List<String> words) {
    OfPredict options = parsed(new OfPredict(), words);
    return new Predict(
        options.columns.toOptionsOfPrediction(),
        options.running.outlook(),
        options.running.choice());
  }

  /** Reads the options of a tuning, or throws {@link UsageException}. */
  public static LoopTuner ofTune(List<String> words) {
    return parsed(new TuneOptions(), words).toTuner();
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
