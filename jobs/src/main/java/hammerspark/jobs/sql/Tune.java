package hammerspark.jobs.sql;

import hammerspark.jobs.cli.FunctionOptions;
import hammerspark.jobs.history.CurrentModels;
import hammerspark.jobs.results.StoredFits;
import hammerspark.jobs.tables.SparkRows;
import hammerspark.jobs.tables.Tunings;
import hammerspark.jobs.tuning.LoopTuner;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.jspecify.annotations.Nullable;

/**
 * {@code tune(collect_list(struct(*)), options)} gives an array of tunings for the fits of one
 * experiment.
 */
public final class Tune implements UDF2<Object, Object, Row[]> {
  private static final long serialVersionUID = 1;

  /**
   * Tunes for each current model.
   *
   * @param options those of the job {@code tune}, as one text or as an array of words
   */
  @Override
  public Row[] call(@Nullable Object fits, @Nullable Object options) {
    LoopTuner tuner = Arguments.checked(() -> FunctionOptions.ofTune(Arguments.words(options)));
    return CurrentModels.of(Arguments.rows(StoredFits.TABLE, fits)).stream()
        .flatMap(fit -> tuner.tune(fit).stream())
        .map(row -> SparkRows.of(Tunings.TABLE, row))
        .toArray(Row[]::new);
  }
}
