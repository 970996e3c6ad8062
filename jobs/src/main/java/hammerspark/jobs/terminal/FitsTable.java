package hammerspark.jobs.terminal;

import static hammerspark.jobs.terminal.TextTable.number;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.io.PrintWriter;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints fits of recorded experiments, with a line for each input. */
final class FitsTable {
  /** Where the terminal is too narrow, the columns go in this order. */
  private static final List<String> SPARE =
      List.of(
          "rmse_validation",
          "fit_held_out",
          "importance",
          "fit_y",
          "structure",
          "fit_validation",
          "dead_time",
          "time_constant");

  private FitsTable() {}

  /** Tells whether some experiment has more than one output. */
  static boolean severalOutputs(List<TableRow> rows) {
    return rows.stream()
        .collect(Collectors.groupingBy(row -> row.text(Fits.EXPERIMENT)))
        .values()
        .stream()
        .anyMatch(own -> differ(own, Fits.OUTPUT));
  }

  private static boolean differ(List<TableRow> rows, Column column) {
    return rows.stream()
            .filter(row -> row.has(column))
            .map(row -> row.text(column))
            .distinct()
            .count()
        > 1;
  }

  static void print(PrintWriter out, List<TableRow> rows) {
    boolean outputs = severalOutputs(rows);
    boolean estimators = differ(rows, Fits.ESTIMATOR);
    boolean structures =
        rows.stream()
            .anyMatch(
                row ->
                    row.has(Fits.STRUCTURE)
                        && !row.text(Fits.STRUCTURE).equals(Blocks.HAMMERSTEIN.label()));
    TextTable table =
        new TextTable(
            7,
            "experiment",
            "output",
            "estimator",
            "structure",
            "verdict",
            "status",
            "input",
            "gain",
            "span of u",
            "time_constant",
            "dead_time",
            "importance",
            "fit_expected",
            "fit_y",
            "fit_held_out",
            "fit_validation",
            "rmse_validation");
    for (TableRow row : rows) {
      List<String> names =
          List.of(
              row.text(Fits.EXPERIMENT),
              outputs ? row.text(Fits.OUTPUT) : "",
              estimators ? row.text(Fits.ESTIMATOR) : "",
              structures ? row.text(Fits.STRUCTURE) : "",
              row.text(Fits.VERDICT),
              row.has(Fits.VERDICT) ? "" : row.text(Fits.STATUS));
      List<String> scores =
          List.of(
              number("%.1f", row.number(Fits.FIT_EXPECTED)),
              number("%.1f", row.number(Fits.FIT_Y)),
              number("%.1f", row.number(Fits.FIT_HELD_OUT)),
              number("%.1f", row.number(Fits.FIT_VALIDATION)),
              number("%.4g", row.number(Fits.RMSE_VALIDATION)));
      for (int input = 0; input < Math.max(1, row.numbers(Fits.GAIN).length); input++) {
        table.add(
            Stream.of(once(names, input), figures(row, input), once(scores, input))
                .flatMap(List::stream)
                .toArray(String[]::new));
      }
    }
    table.printNarrowed(out, SPARE);
  }

  private static List<String> once(List<String> cells, int input) {
    return input == 0 ? cells : Collections.nCopies(cells.size(), "");
  }

  /** A lone input needs no name. Formats 1 and 2 have no columns for the span. */
  private static List<String> figures(TableRow row, int input) {
    boolean several = row.numbers(Fits.GAIN).length > 1;
    ToDoubleFunction<Column> figure =
        column -> row.has(column) ? row.numbers(column)[input] : Double.NaN;
    return List.of(
        several
            ? row.texts(Fits.INPUTS).get(input)
                + (figure.applyAsDouble(Fits.IMPORTANCE) == 0 ? " (idle)" : "")
            : "",
        number("%.4g", figure.applyAsDouble(Fits.GAIN)),
        row.has(Fits.GAIN_FROM)
            ? span(figure.applyAsDouble(Fits.GAIN_FROM), figure.applyAsDouble(Fits.GAIN_TO))
            : "",
        number("%.3g", figure.applyAsDouble(Fits.TIME_CONSTANT)),
        number("%.3g", figure.applyAsDouble(Fits.DEAD_TIME)),
        several ? number("%.3f", figure.applyAsDouble(Fits.IMPORTANCE)) : "");
  }

  /** The ends get as many digits as it takes to show their distance to two. */
  private static String span(double from, double to) {
    double apart = Math.log10(Math.max(Math.abs(from), Math.abs(to)) / (to - from));
    String format =
        "%." + (Double.isFinite(apart) ? Math.max(3, 2 + (int) Math.ceil(apart)) : 3) + "g";
    return number(format, from) + " to " + number(format, to);
  }
}
