package hammerspark.jobs.report;

import hammerspark.estimators.control.ClosedLoop;
import hammerspark.estimators.control.Controller;
import hammerspark.estimators.control.Straightener;
import hammerspark.estimators.control.Valve;
import hammerspark.estimators.model.Verdict;
import hammerspark.jobs.fitting.RunningController;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.StoredFits;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.tables.Tunings;
import hammerspark.jobs.tuning.LoopTuner;
import hammerspark.jobs.tuning.Valves;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The tunings that deserve a look, found in one pass with bounded memory.
 *
 * @param ranked those whose running controller is unstable somewhere, and then the others by their
 *     improvement
 * @param tuned how many rows have settings
 */
public record TunedFleet(
    List<TableRow> ranked, long total, long tuned, Map<Verdict, Long> verdicts) {
  private static final Comparator<TableRow> FIRST =
      Comparator.comparing((TableRow row) -> !row.has(Tunings.KP))
          .thenComparing(row -> !(row.has(Fits.CURRENT_KP) && !row.has(Tunings.CURRENT_PEAK)))
          .thenComparingDouble(row -> -row.number(Tunings.IMPROVEMENT))
          .thenComparing(row -> row.text(Fits.VERDICT))
          .thenComparing(row -> row.text(Fits.EXPERIMENT))
          .thenComparing(row -> row.text(Fits.OUTPUT))
          .thenComparing(row -> row.text(Tunings.INPUT));

  /** So many loops are drawn, each curve with up to so many points. */
  private static final int DRAWN = 100;

  private static final int POINTS = 500;

  /** Reads the table of tunings. */
  public static TunedFleet of(ResultFolder folder) {
    PriorityQueue<TableRow> first = new PriorityQueue<>(FIRST.reversed());
    long[] tuned = {0};
    Map<Verdict, Long> verdicts = new EnumMap<>(Verdict.class);
    folder.scan(
        Tunings.TABLE.name(),
        Tunings.TABLE.columns(),
        row -> {
          tuned[0] += row.has(Tunings.KP) ? 1 : 0;
          verdicts.merge(FitStatus.verdict(row).orElseThrow(), 1L, Long::sum);
          first.add(row);
          if (first.size() > Ranking.TABLE_ROWS) {
            first.remove();
          }
          return true;
        });
    return new TunedFleet(
        first.stream().sorted(FIRST).toList(),
        verdicts.values().stream().mapToLong(Long::longValue).sum(),
        tuned[0],
        verdicts);
  }

  /** Returns the first loops with settings, each with its answers at both ends of its span. */
  List<Map<String, Object>> drawn(ResultFolder folder) {
    List<TableRow> rows = ranked.stream().filter(row -> row.has(Tunings.KP)).limit(DRAWN).toList();
    List<TableRow> models =
        StoredFits.of(
            folder,
            rows.stream().map(row -> row.text(Fits.EXPERIMENT)).collect(Collectors.toSet()));
    return rows.stream()
        .map(
            row ->
                drawn(
                    row,
                    models.stream()
                        .filter(fit -> LoopTuner.isOf(row, fit))
                        .findFirst()
                        .orElseThrow()))
        .toList();
  }

  private static Map<String, Object> drawn(TableRow row, TableRow fit) {
    int input = Valves.names(fit).indexOf(row.text(Tunings.INPUT));
    Valve valve = Valves.of(fit, input);
    Controller controller = LoopTuner.controllerOf(row);
    Straightener table = LoopTuner.tableOf(row, valve);
    int rows = ClosedLoop.rows(valve, controller);
    int every = 1 + 2 * rows / POINTS;
    UnaryOperator<double[]> thinned =
        signal ->
            IntStream.iterate(0, t -> t < signal.length, t -> t + every)
                .mapToDouble(t -> signal[t])
                .toArray();
    Map<String, Object> drawn = row.asMap();
    Stream.of(Fits.U_COLUMN, Fits.Y_COLUMN, Fits.TIME_COLUMN)
        .filter(fit::has)
        .forEach(column -> drawn.put(column.name(), fit.text(column)));
    drawn.putAll(
        Map.of(
            "rows",
            rows,
            "every",
            every,
            "low",
            valve.low(),
            "high",
            valve.high(),
            "place",
            input));
    drawn.put(
        "ends",
        Stream.of(false, true)
            .map(
                upper -> {
                  ClosedLoop fresh = ClosedLoop.of(valve, controller, table, upper, rows);
                  Map<String, Object> end =
                      new TreeMap<>(
                          Map.of(
                              "setpoint",
                              thinned.apply(fresh.setpoint()),
                              "y",
                              thinned.apply(fresh.y()),
                              "u",
                              thinned.apply(fresh.u()),
                              "load",
                              fresh.load()));
                  RunningController.of(fit)
                      .filter(unused -> input == 0)
                      .map(old -> ClosedLoop.of(valve, old, Straightener.none(valve), upper, rows))
                      .ifPresent(
                          old ->
                              end.putAll(
                                  Map.of(
                                      "current_y",
                                      thinned.apply(old.y()),
                                      "current_u",
                                      thinned.apply(old.u()))));
                  return end;
                })
            .toList());
    return drawn;
  }
}
