package hammerspark.jobs.export;

import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A result's figures as tables for a paper. They need the package booktabs, and no other.
 *
 * @param wanted picks the rows of the fits
 */
record LatexTables(ResultFolder folder, Predicate<TableRow> wanted) {
  /** A longer table would run off its page, so it is cut into several. */
  private static final int ROWS_ON_A_PAGE = 36;

  /** No paper lists more models than this. */
  private static final int MOST_MODELS = 10 * ROWS_ON_A_PAGE;

  private static final String PREAMBLE =
      """
      \\documentclass{article}
      \\usepackage[landscape,margin=15mm]{geometry}
      \\usepackage{booktabs}
      \\begin{document}
      """;

  private static final List<String> NAMES = List.of("scenario", "estimator");

  /** Returns the text of each file by its name, with a whole document as the last. */
  Map<String, String> files() {
    Map<String, String> files = new LinkedHashMap<>();
    if (folder.record().job().equals("sweep")) {
      files.put("summary.tex", summary());
      files.put("comparisons.tex", comparisons());
      folder.read(Accuracy.TABLE).stream()
          .collect(
              Collectors.groupingBy(
                  row -> row.text(Accuracy.QUANTITY), LinkedHashMap::new, Collectors.toList()))
          .forEach(
              (quantity, rows) ->
                  files.put(
                      "accuracy-" + quantity.replace('_', '-') + ".tex", accuracy(quantity, rows)));
    } else {
      files.put("models.tex", models());
    }
    files.values().removeIf(String::isEmpty);
    files.put(
        "tables.tex",
        files.keySet().stream()
            .map(name -> "\\input{" + name + "}\n\\clearpage\n")
            .collect(Collectors.joining("", PREAMBLE, "\\end{document}\n")));
    return files;
  }

  private String summary() {
    List<Column> metrics = List.of(Fits.FIT_SIMULATION, Fits.FIT_G_ALIGNED, Fits.FIT_F_CENTRED);
    List<List<String>> rows = new ArrayList<>();
    for (Map<String, TableRow> group : Summaries.byGroup(folder.read(Summaries.SUMMARY))) {
      TableRow any = group.values().iterator().next();
      rows.add(
          cells(
              any,
              Stream.concat(
                  metrics.stream()
                      .map(
                          metric ->
                              withError(
                                  group.getOrDefault(metric.name(), new TableRow()),
                                  Summaries.MEDIAN,
                                  Summaries.MEDIAN_SE)),
                  Stream.of(any.text(Summaries.FAILED)))));
    }
    return table(
        "Median FIT in percent, with its Monte Carlo standard error.",
        2,
        headed("fresh record", "$g$, best sign", "$f$, centred", "failed"),
        rows);
  }

  private String comparisons() {
    return table(
        "FIT on a fresh record, estimator minus baseline, with Monte Carlo standard errors.",
        3,
        headed("baseline", "median difference", "share of wins"),
        folder.read(Summaries.COMPARISONS).stream()
            .filter(row -> row.text(Summaries.METRIC).equals(Fits.FIT_SIMULATION.name()))
            .map(
                row ->
                    cells(
                        row,
                        Stream.of(
                            text(row.text(Summaries.BASELINE)),
                            withError(
                                row, Summaries.MEDIAN_DIFFERENCE, Summaries.MEDIAN_DIFFERENCE_SE),
                            withError(row, Summaries.WIN_RATE, Summaries.WIN_RATE_SE))))
            .toList());
  }

  private static String accuracy(String quantity, List<TableRow> rows) {
    return table(
        "Errors of "
            + quantity.replace('_', ' ')
            + ", with Monte Carlo standard errors, and the Cram\\'er-Rao bound on the RMSE.",
        2,
        headed(
            "bias", "spread", "RMSE", "bound", "median", "95\\,\\% quantile", "gross", "coverage"),
        rows.stream()
            .map(
                row ->
                    cells(
                        row,
                        Stream.of(
                            withError(row, Accuracy.BIAS, Accuracy.BIAS_SE),
                            withError(row, Accuracy.SD, Accuracy.SD_SE),
                            withError(row, Accuracy.RMSE, Accuracy.RMSE_SE),
                            number(row.number(Accuracy.BOUND), Double.NaN),
                            number(row.number(Accuracy.MEDIAN_ERROR), Double.NaN),
                            number(row.number(Accuracy.LARGE_ERROR), Double.NaN),
                            row.text(Accuracy.GROSS),
                            withError(row, Accuracy.COVERAGE, Accuracy.COVERAGE_SE))))
            .toList());
  }

  private String models() {
    List<List<String>> rows = new ArrayList<>();
    folder.scan(
        Fits.NAME,
        Fits.OF_RECORDS.columns(),
        row -> {
          for (int input = 0;
              input < Math.max(1, row.numbers(Fits.GAIN).length) && wanted.test(row);
              input++) {
            int place = input;
            ToDoubleFunction<Column> own =
                column ->
                    place < row.numbers(column).length ? row.numbers(column)[place] : Double.NaN;
            rows.add(
                Stream.concat(
                        Stream.of(
                                row.text(Fits.EXPERIMENT),
                                row.text(Fits.ESTIMATOR),
                                row.texts(Fits.INPUTS).stream().skip(input).findFirst().orElse(""),
                                row.text(Fits.OUTPUT),
                                row.text(row.has(Fits.VERDICT) ? Fits.VERDICT : Fits.STATUS))
                            .map(LatexTables::text),
                        Stream.concat(
                            Stream.of(number(row.number(Fits.FIT_Y), Double.NaN)),
                            SweepFits.FIGURES.stream()
                                .map(
                                    figure ->
                                        number(
                                            own.applyAsDouble(figure.estimate()),
                                            own.applyAsDouble(figure.deviation())))))
                    .toList());
          }
          return rows.size() < MOST_MODELS;
        });
    return table(
        (rows.size() < MOST_MODELS ? "The models" : "The first models")
            + ", with one standard deviation.",
        5,
        List.of(
            "experiment",
            "estimator",
            "input",
            "output",
            "verdict",
            "FIT",
            "gain",
            "time constant",
            "dead time"),
        rows);
  }

  private static List<String> headed(String... figures) {
    return Stream.concat(NAMES.stream(), Stream.of(figures)).toList();
  }

  private static List<String> cells(TableRow row, Stream<String> figures) {
    return Stream.concat(
            Stream.of(
                text(row.text(Fits.SCENARIO).replace(",", ", ")), text(row.text(Fits.ESTIMATOR))),
            figures)
        .toList();
  }

  /** Returns a table whose first columns hold names, or nothing if it has no rows. */
  private static String table(
      String caption, int names, List<String> head, List<List<String>> rows) {
    StringBuilder text = new StringBuilder();
    for (int from = 0; from < rows.size(); from += ROWS_ON_A_PAGE) {
      text.append(from > 0 ? "\\clearpage\n" : "")
          .append(
              "\\begin{table}\n\\centering\\small\n\\caption{"
                  + caption
                  + (from > 0 ? " Continued." : "")
                  + "}\n")
          .append(
              "\\begin{tabular}{"
                  + "l".repeat(names)
                  + "r".repeat(head.size() - names)
                  + "}\n\\toprule\n")
          .append(String.join(" & ", head) + " \\\\\n\\midrule\n");
      rows.subList(from, Math.min(rows.size(), from + ROWS_ON_A_PAGE))
          .forEach(row -> text.append(String.join(" & ", row)).append(" \\\\\n"));
      text.append("\\bottomrule\n\\end{tabular}\n\\end{table}\n");
    }
    return text.toString();
  }

  private static String withError(TableRow row, Column value, Column error) {
    return number(row.number(value), row.number(error));
  }

  /**
   * An error keeps two digits and its number as many places, up to six digits. Without one a number
   * keeps three.
   */
  static String number(double value, double error) {
    if (!Double.isFinite(value)) {
      return "--";
    }
    double size = Math.max(Math.abs(value), error > 0 ? error : 0);
    int leading = size == 0 ? 0 : (int) Math.floor(Math.log10(size));
    int power = leading < -4 || leading > 5 ? leading : 0;
    int places =
        Math.max(
            0,
            power
                - (error > 0
                    ? Math.max(leading - 5, (int) Math.floor(Math.log10(error)) - 1)
                    : leading - 2));
    DoubleFunction<String> digits =
        number -> String.format(Locale.ROOT, "%." + places + "f", number / Math.pow(10, power));
    String both = digits.apply(value) + (error > 0 ? " \\pm " + digits.apply(error) : "");
    return "$"
        + (power == 0 ? both : (error > 0 ? "(" + both + ")" : both) + " \\cdot 10^{" + power + "}")
        + "$";
  }

  /**
   * Returns a user's text as text. A sign that plain LaTeX cannot set becomes its number in
   * Unicode.
   */
  static String text(String text) {
    return CText.printable(text)
        .codePoints()
        .mapToObj(
            sign ->
                switch (sign) {
                  case '&', '%', '$', '#', '_', '{', '}' -> "\\" + (char) sign;
                  case '\\' -> "\\textbackslash{}";
                  case '~' -> "\\textasciitilde{}";
                  case '^' -> "\\textasciicircum{}";
                  case '<', '>', '|', '*' -> "$" + (char) sign + "$";
                  case '"' -> "\\texttt{\"}";
                  case '[', ']', '-', '`' -> "{" + (char) sign + "}";
                  case '°' -> "$^\\circ$";
                  default ->
                      sign < 127 || (sign >= 'À' && sign <= 'ÿ' && "ÐÞðþ×÷".indexOf(sign) < 0)
                          ? Character.toString(sign)
                          : String.format(Locale.ROOT, "{[}U+%04X{]}", sign);
                })
        .collect(Collectors.joining());
  }
}
