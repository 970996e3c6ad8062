package hammerspark.jobs.terminal;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;

/** Rows of text in aligned columns. Columns that are empty throughout are left out. */
final class TextTable {
  private static final int WIDTH = 120;

  /** A text is cut to this length before a column is given up for it. */
  private static final int ROOMY = 32;

  /** It is never cut below this one. */
  private static final int TIGHT = 10;

  private static final String GAP = "  ";

  private final List<String> headings;
  private final int textColumns;
  private final List<List<String>> rows = new ArrayList<>();

  /** Starts a table whose first columns hold text. The others are set to the right. */
  TextTable(int textColumns, String... headings) {
    this.textColumns = textColumns;
    this.headings = List.of(headings);
  }

  void add(String... cells) {
    rows.add(Arrays.stream(cells).map(TextTable::printable).toList());
  }

  /** Keeps a user's text from moving the cursor or breaking a line. */
  static String printable(String text) {
    return text.replaceAll("\\p{Cc}", "?");
  }

  static String number(String format, double value) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, format, value);
  }

  /** Prints a text in lines that fit the terminal. A word, such as a path, is never cut. */
  static void printWrapped(PrintWriter out, String text) {
    out.println(
        WordUtils.wrap(printable(text), WIDTH - GAP.length(), System.lineSeparator() + GAP, false));
  }

  void print(PrintWriter out) {
    print(out, widths());
  }

  /**
   * Prints the table within the terminal's width. Long texts lose their middle.
   *
   * @param spare the headings of the columns that can go, in that order
   */
  void printNarrowed(PrintWriter out, List<String> spare) {
    int[] widths = widths();
    for (String heading : spare) {
      if (total(narrowed(widths, ROOMY)) > WIDTH) {
        widths[headings.indexOf(heading)] = 0;
      }
    }
    int most = WIDTH;
    while (most > TIGHT && total(narrowed(widths, most)) > WIDTH) {
      most--;
    }
    print(out, narrowed(widths, most));
  }

  private int[] narrowed(int[] widths, int most) {
    return IntStream.range(0, widths.length)
        .map(column -> column < textColumns ? Math.min(most, widths[column]) : widths[column])
        .toArray();
  }

  private static int total(int[] widths) {
    return Arrays.stream(widths).filter(width -> width > 0).map(width -> width + GAP.length()).sum()
        - GAP.length();
  }

  private int[] widths() {
    return IntStream.range(0, headings.size())
        .map(
            column -> {
              int widest = rows.stream().mapToInt(row -> row.get(column).length()).max().orElse(0);
              return widest == 0 ? 0 : Math.max(widest, headings.get(column).length());
            })
        .toArray();
  }

  private void print(PrintWriter out, int[] widths) {
    Stream.concat(Stream.of(headings), rows.stream())
        .forEach(
            row ->
                out.println(
                    IntStream.range(0, widths.length)
                        .filter(column -> widths[column] > 0)
                        .mapToObj(
                            column ->
                                String.format(
                                    "%" + (column < textColumns ? "-" : "") + widths[column] + "s",
                                    StringUtils.abbreviateMiddle(
                                        row.get(column), "...", widths[column])))
                        .collect(Collectors.joining(GAP))
                        .stripTrailing()));
  }
}
