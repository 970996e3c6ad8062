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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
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
    undecided(out, folder);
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
            "within %");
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
          TextTable.number(
              "%.1f",
              100
                  * Scores.BAND
                  * row.number(Accuracy.RMSE)
                  / Math.abs(row.number(Accuracy.TRUTH))));
    }
    out.println();
    table.print(out);
    out.println(
        "The last column is 1.96 times the RMSE, as a share of the gain: about 19 runs of 20 lie"
            + " within it.");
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
