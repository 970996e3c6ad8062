package hammerspark.jobs.terminal;

import hammerspark.estimators.model.Verdict;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Prints the first few warnings and failures, each once, with the experiments that have it. */
final class Messages {
  private static final int MOST = 5;

  private record Message(String label, String text) {}

  private Messages() {}

  /** Every row's first message, which is the reason for its verdict, goes ahead of the others. */
  static void print(PrintWriter err, List<TableRow> rows) {
    Map<Message, Set<String>> holders = new LinkedHashMap<>();
    boolean outputs = FitsTable.severalOutputs(rows);
    for (boolean leading : List.of(true, false)) {
      for (TableRow row : rows) {
        String name = row.text(Fits.EXPERIMENT);
        FitStatus.messages(row).stream()
            .skip(leading ? 0 : 1)
            .limit(leading ? 1 : Long.MAX_VALUE)
            .map(text -> text.startsWith(name + ": ") ? text.substring(name.length() + 2) : text)
            .forEach(
                text ->
                    holders
                        .computeIfAbsent(
                            new Message(leading ? label(row) : status(row), text),
                            unused -> new LinkedHashSet<>())
                        .add(
                            outputs && row.has(Fits.OUTPUT)
                                ? name + " (" + row.text(Fits.OUTPUT) + ")"
                                : name));
      }
    }
    holders.entrySet().stream()
        .limit(MOST)
        .forEach(entry -> print(err, entry.getKey(), entry.getValue()));
    if (holders.size() > MOST) {
      err.println("... and more, in the column message of the result.");
    }
  }

  private static void print(PrintWriter err, Message message, Set<String> names) {
    TextTable.printWrapped(
        err,
        message.label()
            + ": "
            + names.iterator().next()
            + (names.size() > 1 ? " and " + (names.size() - 1) + " more" : "")
            + ": "
            + message.text());
  }

  private static String label(TableRow row) {
    return FitStatus.verdict(row)
        .filter(verdict -> verdict != Verdict.GOOD && !FitStatus.failed(row))
        .map(Verdict::label)
        .orElse(status(row));
  }

  private static String status(TableRow row) {
    return row.text(Fits.STATUS).equals(FitStatus.OK) ? "note" : row.text(Fits.STATUS);
  }
}
