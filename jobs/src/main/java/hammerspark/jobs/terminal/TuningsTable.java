package hammerspark.jobs.terminal;

import hammerspark.jobs.report.TunedFleet;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.tables.Tunings;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Prints the settings of the loops with most to gain. */
public final class TuningsTable {
  private TuningsTable() {}

  public static void print(PrintWriter out, PrintWriter err, TunedFleet fleet) {
    List<TableRow> shown =
        fleet.ranked().subList(0, Math.min(Terminal.MOST_ROWS, fleet.ranked().size()));
    Terminal.verdicts(out, fleet.verdicts());
    Messages.print(err, fleet.ranked());
    List<Column> figures =
        List.of(
            Tunings.KP,
            Tunings.TI,
            Tunings.TD,
            Tunings.PEAK,
            Fits.CURRENT_KP,
            Fits.CURRENT_TI,
            Tunings.CURRENT_PEAK,
            Tunings.IMPROVEMENT);
    boolean outputs = FitsTable.severalOutputs(shown);
    TextTable table =
        new TextTable(
            4,
            Stream.concat(
                    Stream.of("experiment", "output", "input", "verdict"),
                    figures.stream().map(Column::name))
                .toArray(String[]::new));
    for (TableRow row : shown) {
      table.add(
          Stream.concat(
                  Stream.of(
                      row.text(Fits.EXPERIMENT),
                      outputs ? row.text(Fits.OUTPUT) : "",
                      row.text(Tunings.INPUT),
                      row.text(Fits.VERDICT)),
                  figures.stream()
                      .map(
                          column ->
                              row.number(column) == 0
                                  ? ""
                                  : TextTable.number("%.3g", row.number(column))))
              .toArray(String[]::new));
    }
    table.printNarrowed(out, List.of());
    if (fleet.total() > shown.size()) {
      out.printf(Locale.ROOT, "These are the first %d of %,d rows.%n", shown.size(), fleet.total());
    }
  }
}
