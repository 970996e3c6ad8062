package hammerspark.jobs.history;

import hammerspark.jobs.input.time.Times;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.TableRow;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/**
 * How much the plant of one log has changed.
 *
 * @param change the sum of the column of that name, for the output and estimator with the largest
 * @param changes when and how, in order
 */
public record Wear(
    String experiment, int windows, int usable, double change, List<String> changes) {
  /** So many logs are listed. */
  private static final int LISTED = 1000;

  private static final Comparator<Wear> MOST_FIRST =
      Comparator.comparingDouble(Wear::change).reversed().thenComparing(Wear::experiment);
  private static final List<Column> COLUMNS =
      List.of(
          Fits.EXPERIMENT,
          Fits.OUTPUT,
          Fits.ESTIMATOR,
          Fits.VERDICT,
          Fits.MESSAGE,
          Fits.WINDOW_START,
          Fits.CHANGE);

  /**
   * Returns the logs of a result that have changed most, or none if it has no windows. All rows of
   * a log are in one part.
   */
  public static List<Wear> of(ResultFolder folder) {
    List<Wear> most = List.of();
    for (Path part :
        folder.record().value("window").isEmpty() ? List.<Path>of() : folder.parts(Fits.NAME)) {
      Collection<Wear> own =
          Windows.series(ParquetInput.read(folder.storage(), part, COLUMNS)).stream()
              .map(Wear::of)
              .collect(
                  Collectors.toMap(Wear::experiment, one -> one, BinaryOperator.minBy(MOST_FIRST)))
              .values();
      most = Stream.concat(most.stream(), own.stream()).sorted(MOST_FIRST).limit(LISTED).toList();
    }
    return most;
  }

  private static Wear of(List<TableRow> series) {
    List<TableRow> changed = series.stream().filter(row -> row.has(Fits.CHANGE)).toList();
    return new Wear(
        series.get(0).text(Fits.EXPERIMENT),
        (int) series.stream().filter(row -> row.has(Fits.WINDOW_START)).count(),
        (int) series.stream().filter(FitStatus::usable).count(),
        changed.stream().mapToDouble(row -> row.number(Fits.CHANGE)).sum(),
        changed.stream()
            .flatMap(
                row ->
                    Changes.messages(row).stream()
                        .map(message -> Times.text(row.number(Fits.WINDOW_START)) + ": " + message))
            .toList());
  }
}
