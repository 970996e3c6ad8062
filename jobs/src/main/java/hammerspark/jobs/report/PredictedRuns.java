package hammerspark.jobs.report;

import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** The measured and the predicted output of the worst scores, thinned for a plot. */
final class PredictedRuns {
  private static final int DRAWN = 24;
  private static final int POINTS = 1500;
  private static final List<Column> NAMES = List.of(Fits.EXPERIMENT, Fits.OUTPUT, Fits.ESTIMATOR);
  private static final List<Column> SIGNALS =
      List.of(
          SignalTables.T,
          SignalTables.Y,
          SignalTables.Y_PREDICTED,
          SignalTables.Y_LOW,
          SignalTables.Y_HIGH);

  private PredictedRuns() {}

  private static List<String> key(TableRow row) {
    return NAMES.stream().map(row::text).toList();
  }

  /**
   * Returns each such score with its signals. The scores of a batch have the name of its
   * predictions, so only those are read.
   */
  static List<Map<String, Object>> of(ResultFolder folder, Scoreboard board) {
    Map<List<String>, TableRow> scores = new LinkedHashMap<>();
    board.worstFirst().stream()
        .filter(row -> row.whole(SignalTables.ROWS) > 0)
        .limit(DRAWN)
        .forEach(row -> scores.put(key(row), row));
    Map<List<String>, List<TableRow>> points = new HashMap<>();
    Map<List<String>, Long> seen = new HashMap<>();
    for (Path part : folder.parts(SignalTables.SCORES.name())) {
      if (!ParquetInput.scan(folder.storage(), part, NAMES, row -> !scores.containsKey(key(row)))) {
        ParquetInput.scan(
            folder.storage(),
            new Path(folder.file(SignalTables.PREDICTIONS.name()), part.getName()),
            Stream.concat(NAMES.stream(), SIGNALS.stream()).toList(),
            row -> {
              List<String> key = key(row);
              TableRow score = scores.get(key);
              if (score != null
                  && seen.merge(key, 1L, Long::sum) % (1 + score.whole(SignalTables.ROWS) / POINTS)
                      == 0) {
                points.computeIfAbsent(key, unused -> new ArrayList<>()).add(row);
              }
              return true;
            });
      }
    }
    return scores.entrySet().stream()
        .map(
            entry -> {
              Map<String, Object> drawn = entry.getValue().asMap();
              List<TableRow> own = points.getOrDefault(entry.getKey(), List.of());
              double origin = own.isEmpty() ? 0 : own.get(0).number(SignalTables.T);
              drawn.put("origin", origin);
              SIGNALS.forEach(
                  column ->
                      drawn.put(
                          column.name(),
                          own.stream()
                              .mapToDouble(
                                  row ->
                                      row.number(column)
                                          - (column.equals(SignalTables.T) ? origin : 0))
                              .toArray()));
              return drawn;
            })
        .toList();
  }
}
