package hammerspark.jobs.terminal;

import static hammerspark.jobs.terminal.TextTable.number;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Verdict;
import hammerspark.jobs.history.Wear;
import hammerspark.jobs.report.Ranking;
import hammerspark.jobs.report.Scoreboard;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.TableRow;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints the results of a job in short. */
public final class Terminal {
  static final int MOST_ROWS = 40;

  private Terminal() {}

  /** Prints the medians of each scenario and estimator. */
  static void medians(PrintWriter out, ResultFolder folder, List<Column> metrics) {
    TextTable table =
        new TextTable(
            2,
            Stream.of(
                    Stream.of("scenario", "estimator", "fits", "warned", "failed"),
                    metrics.stream().map(Column::name),
                    Stream.of("coverage_g", "ms"))
                .flatMap(part -> part)
                .toArray(String[]::new));
    Collection<Map<String, TableRow>> groups = Summaries.byGroup(folder.read(Summaries.SUMMARY));
    groups.stream()
        .limit(2 * MOST_ROWS)
        .forEach(
            group -> {
              Function<Column, TableRow> of =
                  metric -> group.getOrDefault(metric.name(), new TableRow());
              TableRow time = of.apply(Fits.SECONDS);
              table.add(
                  Stream.of(
                          Stream.of(Fits.SCENARIO, Fits.ESTIMATOR).map(time::text),
                          Stream.of(
                              of.apply(Fits.FIT_Y).text(Summaries.COUNT),
                              time.text(Summaries.WARNED),
                              time.text(Summaries.FAILED)),
                          metrics.stream()
                              .map(
                                  metric ->
                                      number("%.2f", of.apply(metric).number(Summaries.MEDIAN))),
                          Stream.of(
                              number("%.3f", of.apply(Fits.COVERAGE_G).number(Summaries.MEAN)),
                              number("%.2f", 1000 * time.number(Summaries.MEDIAN))))
                      .flatMap(part -> part)
                      .toArray(String[]::new));
            });
    table.print(out);
    out.println(
        groups.size() > 2 * MOST_ROWS
            ? "... and " + (groups.size() - 2 * MOST_ROWS) + " more in summary/"
            : "FIT in percent and time are medians; coverage is a mean.");
  }

  /** Prints what the search tried for each model. Estimators of one record share their search. */
  public static void searches(PrintWriter out, ResultFolder folder) {
    Set<String> shown = new HashSet<>();
    folder.scan(
        Fits.NAME,
        Fits.OF_RECORDS.columns(),
        row -> {
          String title =
              "The search for "
                  + row.text(Fits.EXPERIMENT)
                  + ", output "
                  + row.text(Fits.OUTPUT)
                  + ":";
          if (!FitStatus.failed(row) && shown.add(title)) {
            out.println(TextTable.printable(title));
            List<String> lines = StoredModel.of(row).trace();
            (lines.isEmpty() ? List.of("none was needed, for the structure is given") : lines)
                .forEach(line -> out.println("  " + line));
            out.println();
          }
          return true;
        });
  }

  /** Prints the counts by verdict, the first messages, and the worst fits. */
  public static void records(
      PrintWriter out, PrintWriter err, ResultFolder folder, Ranking ranking) {
    List<TableRow> shown =
        ranking.worstFirst().subList(0, Math.min(MOST_ROWS, ranking.worstFirst().size()));
    verdicts(out, ranking.verdicts());
    if (ranking.wear().stream().anyMatch(log -> log.usable() > 0)) {
      wear(out, ranking.wear());
    } else {
      Messages.print(err, ranking.worstFirst());
      FitsTable.print(out, shown);
    }
    if (!ranking.counts().isEmpty()) {
      TextTable.printWrapped(
          out,
          "Fits by finding: "
              + ranking.counts().entrySet().stream()
                  .map(entry -> entry.getKey() + " " + entry.getValue())
                  .collect(Collectors.joining(", ")));
    }
    if (ranking.total() > shown.size() && ranking.wear().isEmpty()) {
      out.printf(
          Locale.ROOT,
          "These are the worst %d of %,d fits. Over all of them:%n%n",
          shown.size(),
          ranking.total());
      medians(out, folder, List.of(Fits.FIT_Y, Fits.FIT_VALIDATION));
    }
    files(out, folder);
  }

  private static void wear(PrintWriter out, List<Wear> logs) {
    TextTable table = new TextTable(1, "experiment", "windows", "usable", "changes", "change in %");
    List<Wear> shown = logs.subList(0, Math.min(MOST_ROWS, logs.size()));
    shown.forEach(
        log ->
            table.add(
                log.experiment(),
                Integer.toString(log.windows()),
                Integer.toString(log.usable()),
                Integer.toString(log.changes().size()),
                Long.toString(Math.round(100 * log.change()))));
    table.printNarrowed(out, List.of());
    shown.stream()
        .flatMap(log -> log.changes().stream().map(change -> log.experiment() + ", " + change))
        .limit(MOST_ROWS)
        .forEach(line -> TextTable.printWrapped(out, line));
  }

  static void verdicts(PrintWriter out, Map<Verdict, Long> counts) {
    if (!counts.isEmpty()) {
      out.println(
          Arrays.stream(Verdict.values())
              .map(
                  verdict ->
                      String.format(
                          Locale.ROOT, "%,d %s", counts.getOrDefault(verdict, 0L), verdict.label()))
              .collect(Collectors.joining(", ", "Verdicts: ", "")));
    }
  }

  /** Says which models are unusable, and whether they were written as code even so. */
  public static void unusableCode(PrintWriter err, List<TableRow> models, boolean written) {
    if (!models.isEmpty()) {
      err.printf(
          Locale.ROOT,
          "warning: the verdict on %,d of these models is unusable. %s%n",
          models.size(),
          written ? "Do not use their code." : "They were left out; --model writes one even so.");
      Messages.print(err, models);
    }
  }

  /** Prints the worst scores, with the plants that have left their models first. */
  public static void scores(PrintWriter out, PrintWriter err, Scoreboard board) {
    List<TableRow> shown =
        board.worstFirst().subList(0, Math.min(MOST_ROWS, board.worstFirst().size()));
    verdicts(out, board.verdicts());
    if (board.degraded() > 0) {
      out.printf(Locale.ROOT, "Degraded: %,d of %,d%n", board.degraded(), board.total());
    }
    shown.stream()
        .filter(row -> row.has(SignalTables.DEGRADED_AT))
        .forEach(
            row ->
                TextTable.printWrapped(
                    out, row.text(Fits.EXPERIMENT) + ": " + FitStatus.messages(row).get(0)));
    Messages.print(
        err,
        board.worstFirst().stream().filter(row -> !row.has(SignalTables.DEGRADED_AT)).toList());
    TextTable table =
        new TextTable(
            5,
            "experiment",
            "output",
            "estimator",
            "verdict",
            "status",
            "rows",
            "fit_y",
            "rmse",
            "expected",
            "coverage_y");
    boolean outputs = shown.stream().map(row -> row.text(Fits.OUTPUT)).distinct().count() > 1;
    shown.forEach(
        row ->
            table.add(
                row.text(Fits.EXPERIMENT),
                outputs ? row.text(Fits.OUTPUT) : "",
                row.text(Fits.ESTIMATOR),
                row.text(Fits.VERDICT),
                row.has(SignalTables.DEGRADED_AT) ? Code.DEGRADED.label() : row.text(Fits.STATUS),
                row.text(SignalTables.ROWS),
                number("%.2f", row.number(SignalTables.SCORE_FIT)),
                number("%.4g", row.number(SignalTables.RMSE)),
                number("%.4g", row.number(SignalTables.RMSE_EXPECTED)),
                number("%.3f", row.number(SignalTables.COVERAGE_Y))));
    table.printNarrowed(out, List.of());
    if (board.total() > shown.size()) {
      out.printf(
          Locale.ROOT,
          "These are the worst %d of %,d rows, of which %,d failed.%n",
          shown.size(),
          board.total(),
          board.total() - board.predicted());
    }
  }

  public static void files(PrintWriter out, ResultFolder folder) {
    List<String> names =
        folder.storage().list(folder.path()).stream()
            .filter(status -> !status.getPath().getName().matches("[._].*"))
            .map(status -> status.getPath().getName() + (status.isDirectory() ? "/" : ""))
            .toList();
    out.println();
    out.println("Results: " + folder);
    out.println("  " + String.join("  ", names));
  }
}
