package hammerspark.jobs.report;

import hammerspark.estimators.model.Verdict;
import hammerspark.jobs.history.Wear;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.TableRow;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BinaryOperator;

/**
 * The fits of recorded experiments that deserve a look, found in one pass with bounded memory.
 *
 * @param worstFirst at most {@link #TABLE_ROWS} rows, without their models
 * @param verdicts how many fits have each verdict, the best first; empty in formats 1 and 2
 * @param counts how many fits have each finding, the commonest first
 * @param roles the experiments to draw, each with the reason, which may be empty
 * @param wear the logs of a result with windows, by how much they have changed
 */
public record Ranking(
    List<TableRow> worstFirst,
    long total,
    Map<Verdict, Long> verdicts,
    Map<String, Long> counts,
    Map<String, String> roles,
    List<Wear> wear) {
  /** The report's table holds this many fits. */
  static final int TABLE_ROWS = 1000;

  /** Up to this many experiments are all drawn. */
  private static final int DRAW_ALL = 24;

  private static final List<Column> COLUMNS =
      List.of(
          Fits.EXPERIMENT,
          Fits.WINDOW_START,
          Fits.ESTIMATOR,
          Fits.CHOSEN,
          Fits.STATUS,
          Fits.VERDICT,
          Fits.FIT_EXPECTED,
          Fits.GAIN_FROM,
          Fits.GAIN_TO,
          Fits.MESSAGE,
          Fits.OUTPUT,
          Fits.INPUTS,
          Fits.STRUCTURE,
          Fits.FINDINGS,
          Fits.IMPORTANCE,
          Fits.GAIN,
          Fits.TIME_CONSTANT,
          Fits.DEAD_TIME,
          Fits.FIT_Y,
          Fits.FIT_HELD_OUT,
          Fits.FIT_VALIDATION,
          Fits.RMSE_VALIDATION);
  private static final Comparator<TableRow> BY_SCORE =
      Comparator.comparing((TableRow row) -> FitStatus.verdict(row).orElse(Verdict.UNUSABLE))
          .reversed()
          .thenComparingDouble(Ranking::score)
          .thenComparing(row -> row.text(Fits.EXPERIMENT))
          .thenComparingDouble(row -> row.number(Fits.WINDOW_START))
          .thenComparing(row -> row.text(Fits.OUTPUT))
          .thenComparing(row -> row.text(Fits.ESTIMATOR));

  /** Returns the ranking with other experiments to draw. */
  public Ranking drawing(Map<String, String> others) {
    return new Ranking(worstFirst, total, verdicts, counts, others, wear);
  }

  private static double score(TableRow row) {
    return row.has(Fits.FIT_VALIDATION)
        ? row.number(Fits.FIT_VALIDATION)
        : row.has(Fits.FIT_Y) ? row.number(Fits.FIT_Y) : Double.NEGATIVE_INFINITY;
  }

  /**
   * Ranks by verdict, and then by validation FIT, or else by training FIT. The first estimator with
   * models sets roles.
   */
  public static Ranking of(ResultFolder folder) {
    List<TableRow> scores =
        folder.read(Summaries.SUMMARY).stream()
            .filter(
                row -> row.has(Summaries.MEDIAN) && row.text(Summaries.METRIC).startsWith("fit_"))
            .toList();
    String lead = scores.isEmpty() ? "" : scores.get(0).text(Fits.ESTIMATOR);
    double median =
        scores.stream()
            .filter(row -> row.text(Fits.ESTIMATOR).equals(lead))
            .mapToDouble(row -> row.number(Summaries.MEDIAN))
            .reduce((training, validation) -> validation)
            .orElse(0);
    Map<String, Comparator<TableRow>> orders =
        Map.of(
            "worst",
            BY_SCORE,
            "best",
            BY_SCORE.reversed(),
            "typical",
            Comparator.<TableRow>comparingDouble(row -> Math.abs(score(row) - median))
                .thenComparing(BY_SCORE));
    Map<String, TableRow> holders = new HashMap<>();
    Set<String> fitted = new TreeSet<>();
    PriorityQueue<TableRow> worst = new PriorityQueue<>(BY_SCORE.reversed());
    AtomicLong total = new AtomicLong();
    Map<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
    Map<String, Long> counts = new TreeMap<>();
    folder.scan(
        Fits.NAME,
        COLUMNS,
        row -> {
          total.incrementAndGet();
          FitStatus.verdict(row).ifPresent(verdict -> verdicts.merge(verdict, 1L, Long::sum));
          FitStatus.codes(row).forEach(code -> counts.merge(code, 1L, Long::sum));
          worst.add(row);
          if (worst.size() > TABLE_ROWS) {
            worst.remove();
          }
          if (!FitStatus.failed(row) && fitted.size() <= DRAW_ALL) {
            fitted.add(row.text(Fits.EXPERIMENT));
          }
          if (!FitStatus.failed(row) && (lead.isEmpty() || row.text(Fits.ESTIMATOR).equals(lead))) {
            orders.forEach((role, order) -> holders.merge(role, row, BinaryOperator.minBy(order)));
          }
          return true;
        });
    Map<String, String> roles = new LinkedHashMap<>();
    for (String role : List.of("typical", "best", "worst")) {
      Optional.ofNullable(holders.get(role))
          .ifPresent(
              row ->
                  roles.merge(
                      row.text(Fits.EXPERIMENT),
                      fitted.size() == 1 ? "" : role,
                      (first, second) -> first.isEmpty() ? "" : first + ", " + second));
    }
    fitted.stream()
        .limit(fitted.size() <= DRAW_ALL ? DRAW_ALL : 0)
        .forEach(name -> roles.putIfAbsent(name, ""));
    List<Wear> wear = Wear.of(folder);
    if (wear.stream().anyMatch(log -> log.usable() > 0)) {
      roles.clear();
      wear.stream()
          .filter(log -> log.usable() > 0)
          .limit(DRAW_ALL)
          .forEach(log -> roles.put(log.experiment(), log.changes().isEmpty() ? "" : "changed"));
    }
    Map<String, Long> commonestFirst = new LinkedHashMap<>();
    counts.entrySet().stream()
        .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
        .forEach(entry -> commonestFirst.put(entry.getKey(), entry.getValue()));
    return new Ranking(
        worst.stream().sorted(BY_SCORE).toList(),
        total.get(),
        verdicts,
        commonestFirst,
        roles,
        wear);
  }
}
