package hammerspark.jobs.input.formats;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.layout.GridLayout;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How the lines of a text are cut into cells. */
final class Dialect {
  private static final char BLANKS = ' ';

  /** A delimiter that no line holds, for a single column of decimal commas. */
  private static final char WHOLE_LINE = '\0';

  private static final int MAX_COLUMNS = 10_000;
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|[^\\s\u00a0]+");
  private static final Pattern COMMENT =
      Pattern.compile("\\s*(?:#(?!N/A|NV\\b|[A-Z/0]+[!?])|%(?![,;\\t])|//)+");
  private static final Pattern EDGES =
      Pattern.compile("^[\\s\\p{Z}\ufeff\u200b\u001a]+|[\\s\\p{Z}\ufeff\u200b\u001a]+$");

  private final char delimiter;

  /** It is slow to set up, and most files have no quote to need it for. */
  private @Nullable CsvParser parser;

  private Dialect(char delimiter) {
    this.delimiter = delimiter;
  }

  private CsvParser parser() {
    if (parser != null) {
      return parser;
    }
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter == WHOLE_LINE ? '\u001f' : delimiter);
    settings.getFormat().setComment('\0');
    settings.getFormat().setLineSeparator("\n");
    settings.setMaxColumns(MAX_COLUMNS + 1);
    settings.setMaxCharsPerColumn(-1);
    settings.setNullValue("");
    settings.setEmptyValue("");
    parser = new CsvParser(settings);
    return parser;
  }

  /**
   * Returns the dialect that makes most of the text into rows of numbers of one width.
   *
   * @param commaIsDecimal whether the user has said so
   */
  static Dialect detect(List<String> lines, boolean commaIsDecimal) {
    List<String> content =
        lines.stream()
            .filter(line -> !line.isBlank() && !COMMENT.matcher(line).lookingAt())
            .toList();
    List<String> tail =
        content.subList(Math.max(content.size() / 2, content.size() - 100), content.size());
    Dialect best = new Dialect(WHOLE_LINE);
    long bestScore = 0;
    for (char delimiter : new char[] {'\t', ';', ',', '|', BLANKS}) {
      Dialect candidate = new Dialect(delimiter);
      long score = candidate.score(tail);
      if (score > bestScore) {
        best = candidate;
        bestScore = score;
      }
    }
    boolean wholeLinesAreNumbers =
        tail.stream()
            .allMatch(line -> Numbers.numeric(line.strip()) || Numbers.missing(line.strip()));
    if (wholeLinesAreNumbers && best.delimiter == ',') {
      // 1,5 is one number if some line, be it the header, has no comma, or if 1,05 turns up.
      boolean named =
          content.stream().anyMatch(line -> line.contains(",") && !Numbers.numeric(line.strip()));
      boolean decimal =
          content.stream().anyMatch(line -> !line.contains(",") || line.matches(".*,0\\d+\\s*"));
      return commaIsDecimal || (!named && decimal) ? new Dialect(WHOLE_LINE) : best;
    }
    return best;
  }

  /** Returns the dialect of a table of words, given its line of names. */
  static Dialect ofNames(String line) {
    return new Dialect(line.contains("\t") ? '\t' : line.contains(";") ? ';' : ',');
  }

  /** Counts the characters of the values in rows of the commonest width, if that is above one. */
  private long score(List<String> lines) {
    List<GridRow> rows = new ArrayList<>();
    for (String line : lines) {
      try {
        rows.add(cut(0, line));
      } catch (BadInputException tooWide) {
        // The reader must meet this fault, and name its line.
        return delimiter == BLANKS ? 1 : Long.MAX_VALUE;
      }
    }
    int width =
        rows.isEmpty() ? 0 : GridLayout.commonest(rows.stream().map(row -> row.cells().size()));
    // Blanks hide empty cells, so a delimiter needs only to be in every row, unless it is a tab.
    return width < 2
        ? 0
        : rows.stream()
            .filter(
                row ->
                    (delimiter == '\t' || delimiter == BLANKS)
                        ? (row.filled() <= width && row.cells().size() >= width)
                        : row.cells().size() > 1)
            .flatMap(row -> row.cells().stream())
            .filter(cell -> GridRow.value(cell) || Numbers.quantity(cell).isPresent())
            .mapToLong(String::length)
            .sum();
  }

  /** Tells whether cells are told apart by blanks. */
  boolean loose() {
    return delimiter == BLANKS;
  }

  /** Returns the mark that goes with the delimiter. */
  Numbers.Mark usualMark() {
    return delimiter == ';' ? Numbers.Mark.COMMA : Numbers.Mark.UNKNOWN;
  }

  GridRow cut(long number, String line) {
    Matcher mark =
        line.isEmpty() || Character.isLetterOrDigit(line.charAt(0)) || line.charAt(0) == '-'
            ? null
            : COMMENT.matcher(line);
    boolean comment = mark != null && mark.lookingAt();
    String text = mark != null && comment ? line.substring(mark.end()) : line;
    List<String> cells = new ArrayList<>();
    if (delimiter == BLANKS) {
      for (Matcher word = WORD.matcher(text); word.find(); ) {
        cells.add(trim(word.group(1) == null ? word.group() : word.group(1)));
      }
    } else if (text.indexOf('"') < 0 && !text.isBlank()) {
      // The parser takes longer to start than a line without quotes takes to cut.
      for (int from = 0, to; from <= text.length(); from = to + 1) {
        to = text.indexOf(delimiter, from);
        to = to < 0 ? text.length() : to;
        cells.add(trim(text.substring(from, to).trim()));
      }
    } else if (!text.isBlank()) {
      try {
        for (String cell : Objects.requireNonNullElse(parser().parseLine(text), new String[0])) {
          cells.add(trim(cell));
        }
      } catch (TextParsingException overflow) {
        throw tooWide();
      }
    }
    if (cells.size() > MAX_COLUMNS) {
      throw tooWide();
    }
    return new GridRow(number, cells, comment);
  }

  private static BadInputException tooWide() {
    return new BadInputException(
        "it has more than "
            + MAX_COLUMNS
            + " cells, which is the limit; keep fewer columns, or put each sample on its own line");
  }

  static String trim(String cell) {
    boolean clean =
        cell.isEmpty() || (plain(cell.charAt(0)) && plain(cell.charAt(cell.length() - 1)));
    return clean ? cell : EDGES.matcher(cell).replaceAll("");
  }

  private static boolean plain(char c) {
    return c > ' ' && c < 127;
  }
}
