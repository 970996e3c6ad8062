package hammerspark.jobs.sql;

import hammerspark.estimators.Estimators;
import hammerspark.jobs.cli.FunctionOptions;
import hammerspark.jobs.files.UsageException;
import org.apache.spark.sql.api.java.UDF2;
import org.jspecify.annotations.Nullable;

/**
 * {@code check(function, options)} gives what is wrong with a call, or null. A client can then
 * raise an error of its own, without the trace of a failed task.
 */
public final class Check implements UDF2<String, Object, String> {
  private static final long serialVersionUID = 1;

  @Override
  public @Nullable String call(String function, @Nullable Object options) {
    try {
      var unused =
          switch (function) {
            case "identify" -> FunctionOptions.ofIdentify(Arguments.words(options));
            case "predict" -> FunctionOptions.ofPredict(Arguments.words(options));
            case "tune" -> FunctionOptions.ofTune(Arguments.words(options));
            default ->
                Studies.of(options).entrants().stream()
                    .map(entrant -> Estimators.named(entrant.estimator()))
                    .toList();
          };
      return null;
    } catch (UsageException | IllegalArgumentException wrong) {
      return wrong.getMessage();
    }
  }
}
