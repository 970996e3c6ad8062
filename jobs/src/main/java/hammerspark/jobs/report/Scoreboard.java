package hammerspark.jobs.report;

import hammerspark.estimators.model.Verdict;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.TableRow;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;

/**
 * The scores of a prediction that deserve a look, found in one pass with bounded memory.
 *
 * @param worstFirst the degraded ones, and then the others by how far their error is above the
 *     expected one
 * @param predicted how many rows did not fail
 */
public record Scoreboard(
    List<TableRow> worstFirst,
    long total,
    long predicted,
    long degraded,
    Map<Verdict, Long> verdicts) {
  private static final Comparator<TableRow> WORST_FIRST =
      Comparator.comparing((TableRow row) -> !row.has(SignalTables.DEGRADED_AT))
          .thenComparing(row -> !FitStatus.failed(row))
          .thenComparingDouble(
              row -> -row.number(SignalTables.RMSE) / row.number(SignalTables.RMSE_EXPECTED))
          .thenComparing(row -> row.text(Fits.EXPERIMENT))
          .thenComparing(row -> row.text(Fits.OUTPUT));

  /** Reads the table of scores. */
  public static Scoreboard of(ResultFolder folder) {
    PriorityQueue<TableRow> worst = new PriorityQueue<>(WORST_FIRST.reversed());
    long[] counts = new long[3];
    Map<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
    folder.scan(
        SignalTables.SCORES.name(),
        SignalTables.SCORES.columns(),
        row -> {
          counts[0]++;
          counts[1] += FitStatus.failed(row) ? 0 : 1;
          counts[2] += row.has(SignalTables.DEGRADED_AT) ? 1 : 0;
          FitStatus.verdict(row).ifPresent(verdict -> verdicts.merge(verdict, 1L, Long::sum));
          worst.add(row);
          if (worst.size() > Ranking.TABLE_ROWS) {
            worst.remove();
          }
          return true;
        });
    return new Scoreboard(
        worst.stream().sorted(WORST_FIRST).toList(), counts[0], counts[1], counts[2], verdicts);
  }
}
