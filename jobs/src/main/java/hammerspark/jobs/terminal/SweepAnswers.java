package hammerspark.jobs.terminal;

import hammerspark.estimators.model.Scores;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.TableRow;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** Prints what a sweep has found. */
public final class SweepAnswers {
  private SweepAnswers() {}

  public static void print(PrintWriter out, ResultFolder folder) {
    Terminal.medians(
        out,
        folder,
        List.of(
            Fits.FIT_SIMULATION, Fits.FIT_G, Fits.FIT_F, Fits.FIT_G_ALIGNED, Fits.FIT_F_CENTRED));
    List<TableRow> groups =
        folder.read(Summaries.SUMMARY).stream()
            .filter(row -> row.text(Summaries.METRIC).equals(Fits.FIT_Y.name()))
            .toList();
    gains(out, folder);
    totals(out, groups, "Verdicts", Summaries.VERDICTS);
    totals(
        out,
        groups,
        "Runs whose g has the wrong sign, which spoils the means of fit_g and fit_f",
        List.of(Summaries.FLIPPED));
    gross(out, folder);
    undecided(out, folder);
    lost(out, folder, groups);
    Terminal.files(out, folder);
  }

  private static void gains(PrintWriter out, ResultFolder folder) {
    List<TableRow> rows =
        folder.read(Accuracy.TABLE).stream()
            .filter(row -> row.text(Accuracy.QUANTITY).equals(Fits.GAIN.name()))
            // One run, as in a replay, has no spread to report.
            .filter(row -> row.whole(Accuracy.RUNS) > 1)
            .toList();
    if (rows.isEmpty()) {
      return;
    }
    TextTable table =
        new TextTable(
            2,
            "scenario",
            "estimator",
            "true gain",
            "bias",
            "rmse",
            "bound",
            "coverage",
            "within %",
            "its interval");
    for (TableRow row : rows.subList(0, Math.min(rows.size(), 2 * Terminal.MOST_ROWS))) {
      Function<Column, String> figure = column -> TextTable.number("%.3g", row.number(column));
      table.add(
          row.text(Fits.SCENARIO),
          row.text(Fits.ESTIMATOR),
          figure.apply(Accuracy.TRUTH),
          figure.apply(Accuracy.BIAS),
          figure.apply(Accuracy.RMSE),
          figure.apply(Accuracy.BOUND),
          figure.apply(Accuracy.COVERAGE),
          percent(row, Accuracy.WITHIN),
          percent(row, Accuracy.WITHIN_LOW) + " to " + percent(row, Accuracy.WITHIN_HIGH));
    }
    out.println();
    table.print(out);
    out.println(
        "19 runs of 20 have a gain within that share of the true one. The interval holds 95 %.");
  }

  private static String percent(TableRow row, Column share) {
    return TextTable.number("%.3g", 100 * row.number(share));
  }

  /** Says where a few runs decide an RMSE. */
  private static void gross(PrintWriter out, ResultFolder folder) {
    List<TableRow> decided =
        folder.read(Accuracy.TABLE).stream()
            .filter(row -> row.number(Accuracy.GROSS_SHARE) > 0.5)
            .toList();
    if (!decided.isEmpty()) {
      TableRow first = decided.get(0);
      TextTable.printWrapped(
          out,
          TextTable.printable(
              String.format(
                  Locale.ROOT,
                  "Gross failures decide the RMSE in %d of the rows of accuracy, as for %s of %s at"
                      + " %s, where they are %d of %d runs. Read the quantiles there.",
                  decided.size(),
                  first.text(Accuracy.QUANTITY),
                  first.text(Fits.ESTIMATOR),
                  first.text(Fits.SCENARIO),
                  first.whole(Accuracy.GROSS),
                  first.whole(Accuracy.RUNS))));
    }
  }

  /** Names the scenarios in which every fit has failed, each with its first reason. */
  private static void lost(PrintWriter out, ResultFolder folder, List<TableRow> groups) {
    Set<String> lost = new HashSet<>(groups.stream().map(row -> row.text(Fits.SCENARIO)).toList());
    groups.stream()
        .filter(row -> row.whole(Summaries.COUNT) > 0)
        .forEach(row -> lost.remove(row.text(Fits.SCENARIO)));
    if (!lost.isEmpty()) {
      folder.scan(
          Fits.NAME,
          List.of(Fits.SCENARIO, Fits.MESSAGE),
          row -> {
            if (lost.remove(row.text(Fits.SCENARIO))) {
              TextTable.printWrapped(
                  out,
                  TextTable.printable(
                      "The scenario "
                          + row.text(Fits.SCENARIO)
                          + " gave no model: "
                          + row.text(Fits.MESSAGE)
                          + "."));
            }
            return !lost.isEmpty();
          });
    }
  }

  /** Prints some counts for each estimator that has any. */
  private static void totals(
      PrintWriter out, List<TableRow> groups, String title, List<Column> counts) {
    List<String> parts = new ArrayList<>();
    groups.stream()
        .collect(
            Collectors.groupingBy(
                row -> row.text(Fits.ESTIMATOR), LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (estimator, rows) -> {
              ToLongFunction<Column> total =
                  count -> rows.stream().mapToLong(row -> row.whole(count)).sum();
              if (counts.stream().anyMatch(count -> total.applyAsLong(count) > 0)) {
                parts.add(
                    estimator
                        + " "
                        + counts.stream()
                            .map(
                                count ->
                                    total.applyAsLong(count)
                                        + (counts.size() > 1 ? " " + count.name() : ""))
                            .collect(Collectors.joining(", ")));
              }
            });
    if (!parts.isEmpty()) {
      TextTable.printWrapped(
          out, TextTable.printable(title + ": " + String.join("; ", parts) + "."));
    }
  }

  /** A standard error falls with the root of the runs, so four times as many halve it. */
  private static void undecided(PrintWriter out, ResultFolder folder) {
    List<TableRow> close =
        folder.read(Summaries.COMPARISONS).stream()
            .filter(row -> row.text(Summaries.METRIC).equals(Fits.FIT_SIMULATION.name()))
            .filter(
                row ->
                    Math.abs(row.number(Summaries.MEDIAN_DIFFERENCE))
                        < Scores.BAND * row.number(Summaries.MEDIAN_DIFFERENCE_SE))
            .toList();
    if (!close.isEmpty()) {
      TableRow first = close.get(0);
      TextTable.printWrapped(
          out,
          TextTable.printable(
              String.format(
                  Locale.ROOT,
                  "These runs cannot tell %s from %s at %s%s. --runs %d would halve the standard"
                      + " errors.",
                  first.text(Fits.ESTIMATOR),
                  first.text(Summaries.BASELINE),
                  first.text(Fits.SCENARIO),
                  close.size() > 1 ? ", nor " + (close.size() - 1) + " more of the pairs" : "",
                  4 * Long.parseLong(folder.record().value("runs")))));
    }
  }
}
