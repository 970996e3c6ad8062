package hammerspark.jobs.sql;

import hammerspark.jobs.cli.FunctionOptions;
import hammerspark.jobs.history.Changes;
import hammerspark.jobs.history.Window;
import hammerspark.jobs.input.FrameRows;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SparkRows;
import java.util.List;
import java.util.Objects;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF3;
import org.jspecify.annotations.Nullable;

/** {@code identify(experiment, collect_list(struct(t, u, y)), options)} gives an array of fits. */
public final class Identify implements UDF3<String, Object, Object, Row[]> {
  private static final long serialVersionUID = 1;

  /**
   * Fits one experiment. With no rows, it only checks the options.
   *
   * @param options those of the job {@code identify}, as one text or as an array of words
   */
  @Override
  public Row[] call(
      @Nullable String experiment, @Nullable Object samples, @Nullable Object options) {
    return Arguments.checked(() -> fits(experiment, samples, options));
  }

  private static Row[] fits(
      @Nullable String experiment, @Nullable Object samples, @Nullable Object options) {
    FunctionOptions.Identify asked = FunctionOptions.ofIdentify(Arguments.words(options));
    List<Row> rows = Arguments.list(samples);
    if (rows.isEmpty()) {
      return new Row[0];
    }
    Recording recording = FrameRows.recording(Objects.toString(experiment), rows, asked.reading());
    return asked
        .window()
        .map(
            span ->
                Changes.marked(
                    Window.of(recording, span)
                        .flatMap(window -> window.fit(asked.fitter()).stream())
                        .toList(),
                    recording,
                    Double.NEGATIVE_INFINITY))
        .orElseGet(() -> asked.fitter().fit(recording))
        .stream()
        .map(fit -> SparkRows.of(Fits.OF_RECORDS, fit))
        .toArray(Row[]::new);
  }
}
