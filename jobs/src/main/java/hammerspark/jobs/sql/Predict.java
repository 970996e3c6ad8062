package hammerspark.jobs.sql;

import hammerspark.estimators.model.Code;
import hammerspark.jobs.cli.FunctionOptions;
import hammerspark.jobs.fitting.Predictor;
import hammerspark.jobs.input.FrameRows;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.results.StoredFits;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.SparkRows;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF4;
import org.jspecify.annotations.Nullable;

/**
 * {@code predict(experiment, collect_list(struct(t, u, y)), fits, options)} gives a struct of two
 * arrays, {@code predictions} and {@code scores}.
 */
public final class Predict implements UDF4<String, Object, Object, Object, Row> {
  private static final long serialVersionUID = 1;

  /**
   * Runs models on one experiment. With no rows, it only checks the options.
   *
   * @param fits an array of the rows of one experiment of the fits table, or null if there is none
   * @param options those of the job {@code predict}, as one text or as an array of words
   */
  @Override
  public Row call(
      @Nullable String experiment,
      @Nullable Object samples,
      @Nullable Object fits,
      @Nullable Object options) {
    return Arguments.checked(() -> outcome(experiment, samples, fits, options));
  }

  private static Row outcome(
      @Nullable String experiment,
      @Nullable Object samples,
      @Nullable Object fits,
      @Nullable Object options) {
    FunctionOptions.Predict asked = FunctionOptions.ofPredict(Arguments.words(options));
    List<Row> rows = Arguments.list(samples);
    List<TableRow> models = Arguments.rows(StoredFits.TABLE, fits);
    List<Row> predictions = new ArrayList<>();
    List<Row> scores = new ArrayList<>();
    if (!rows.isEmpty()) {
      String name = Objects.toString(experiment);
      Optional<ReadOptions> reading = byStoredNames(asked.reading(), models);
      Recording recording =
          reading.isPresent()
              ? FrameRows.recording(name, rows, reading.get())
              : new Recording.Unusable(
                  name,
                  "",
                  Labels.NONE,
                  Code.NO_MODEL.saying("no fit of this experiment has a model"));
      Predictor.run(asked.choice().apply(models), recording, asked.outlook())
          .forEachRemaining(
              outcome -> {
                scores.add(SparkRows.of(SignalTables.SCORES, outcome.score()));
                outcome
                    .predictions()
                    .forEachRemaining(
                        row -> predictions.add(SparkRows.of(SignalTables.PREDICTIONS, row)));
              });
    }
    return RowFactory.create(predictions.toArray(), scores.toArray());
  }

  /** Columns that the options do not name are those of the models. Format 1 stores no names. */
  private static Optional<ReadOptions> byStoredNames(ReadOptions given, List<TableRow> models) {
    return models.stream()
        .filter(fit -> !FitStatus.failed(fit))
        .findFirst()
        .map(
            first -> {
              ReadOptions options = given.inheriting(first.text(Fits.WHEN), first.text(Fits.RATE));
              if (first.has(Fits.INPUTS) && given.get(ReadOptions.Key.U).isEmpty()) {
                options =
                    options.with(ReadOptions.Key.U, String.join(",", first.texts(Fits.INPUTS)));
              }
              if (first.has(Fits.OUTPUT) && given.get(ReadOptions.Key.Y).isEmpty()) {
                options =
                    options.with(
                        ReadOptions.Key.Y,
                        models.stream()
                            .map(fit -> fit.text(Fits.OUTPUT))
                            .distinct()
                            .collect(Collectors.joining(",")));
              }
              return options;
            });
  }
}
