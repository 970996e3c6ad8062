package hammerspark.jobs.input.layout;

import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.cells.Numbers;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the names of the columns from their units and descriptions, in the rows above the data. */
final class HeaderLines {
  /** So many rows above the data may be names, descriptions and units. */
  private static final int HEADER_ROWS = 6;

  /** The first cell of a row that a historian puts under its tags. */
  private static final Pattern NOT_NAMES =
      Pattern.compile("(?i)desc(ription)?|comment|(eng(ineering)?\\.? ?)?units?");

  private static final Pattern UNIT =
      Pattern.compile(
          "|\\(.*\\)|\\[.*]|-|%|.*[°/].*|[mµukM]?(s|V|A|W|Pa|m|g|Hz|N|Nm|bar|l|L)|sec|min|h|K|C|F|degC|deg|rad|rpm|psi|cm|(?i:seconds?|volts?|percent|units?|celsius)");

  private HeaderLines() {}

  /** Counts the cells of a row that are names that the user gave, or usual names of a clock. */
  static long knownNames(GridRow row, ReadOptions options) {
    List<String> wanted = new ArrayList<>(ClockFinder.USUAL_NAMES);
    Stream.of(ReadOptions.Key.U, ReadOptions.Key.Y, ReadOptions.Key.TIME, ReadOptions.Key.VALUE)
        .forEach(key -> wanted.addAll(options.list(key)));
    Header header = Header.of(row.cells(), column -> List.of());
    return wanted.stream()
        .filter(name -> !Numbers.numeric(name) && !header.named(List.of(name)).isEmpty())
        .count();
  }

  private static long unitCells(GridRow row) {
    return row.cells().stream()
        .filter(cell -> !cell.isEmpty() && UNIT.matcher(cell).matches())
        .count();
  }

  /**
   * Returns the header.
   *
   * @param numeric the columns that hold values
   * @param loose whether cells are told apart by blanks
   */
  static Header read(
      List<GridRow> above,
      List<GridRow> data,
      int width,
      int[] numeric,
      boolean loose,
      ReadOptions options) {
    List<GridRow> rows =
        above.stream()
            .map(row -> loose ? withUnitsJoined(row, width) : row)
            .filter(
                row ->
                    loose
                        ? row.filled() == width
                            || (row.filled() > width && row.filled() == data.get(0).filled())
                        : row.cells().size() >= width && row.filled() > 0)
            .toList();
    List<GridRow> nearest = rows.subList(Math.max(0, rows.size() - HEADER_ROWS), rows.size());
    rows =
        rows.stream().filter(row -> nearest.contains(row) || knownNames(row, options) > 1).toList();
    // The names are in the fullest row that is not units. Of two such, they are in the one with
    // known names, or with fewer cells that repeat or look like units, or else in the later.
    Comparator<GridRow> likelier =
        Comparator.<GridRow, Boolean>comparing(
                row -> !isUnits(row) && !NOT_NAMES.matcher(row.cell(0)).matches())
            .thenComparing(row -> !row.comment())
            .thenComparingLong(
                row -> Arrays.stream(numeric).filter(column -> !row.cell(column).isEmpty()).count())
            .thenComparingLong(row -> knownNames(row, options))
            .thenComparingLong(
                row ->
                    row.cells().stream().filter(cell -> !cell.isEmpty()).distinct().count()
                        - unitCells(row))
            .thenComparingLong(GridRow::number);
    Optional<GridRow> titles = rows.stream().max(likelier);
    List<GridRow> below =
        above.stream()
            .filter(
                row ->
                    row.number() > titles.map(GridRow::number).orElse(Long.MAX_VALUE)
                        && !row.comment()
                        && row.filled() > 0)
            .filter(
                row -> loose ? row.filled() == width : row.cells().size() >= width || isUnits(row))
            .toList();
    // The units are in the row that looks like them, or else in the last one that is no
    // description.
    Optional<GridRow> units =
        below.stream()
            .filter(row -> !row.cell(0).matches("(?i)desc(ription)?|comment"))
            .max(
                Comparator.comparing(HeaderLines::isUnits)
                    .thenComparingLong(HeaderLines::unitCells)
                    .thenComparingLong(GridRow::number));
    List<GridRow> naming =
        Stream.concat(
                titles.stream(),
                rows.stream()
                    .filter(
                        row ->
                            !isUnits(row)
                                && !units.equals(Optional.of(row))
                                && (!row.comment() || titles.orElseThrow().comment())))
            .toList();
    int size =
        Math.max(
            titles
                .map(GridRow::filled)
                .orElse(data.stream().mapToInt(GridRow::filled).max().orElse(0)),
            width);
    List<String> labels = new ArrayList<>();
    List<List<String>> names = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      int column = i;
      String name = titles.map(row -> row.cell(column)).orElse("");
      String unit =
          units
              .map(row -> row.cell(column).replaceAll("^[(\\[]|[)\\]]$", ""))
              .filter(text -> !text.isEmpty() && !text.equals("-"))
              .map(text -> " (" + text + ")")
              .orElse("");
      labels.add((name.isEmpty() ? "column " + (column + 1) : name) + unit);
      names.add(
          naming.stream()
              .map(row -> row.cell(column))
              .filter(cell -> !cell.isEmpty())
              .distinct()
              .toList());
    }
    return new Header(labels, names, column -> cells(data, column), size);
  }

  /** Returns a view, for most questions about a column need only its first cells. */
  private static List<String> cells(List<GridRow> data, int column) {
    return new AbstractList<>() {
      @Override
      public String get(int row) {
        return data.get(row).cell(column);
      }

      @Override
      public int size() {
        return data.size();
      }
    };
  }

  private static boolean isUnits(GridRow row) {
    return row.cells().stream().allMatch(cell -> UNIT.matcher(cell).matches());
  }

  /** Between blanks, "Time (s)" arrives as two cells. */
  private static GridRow withUnitsJoined(GridRow row, int width) {
    List<String> cells = new ArrayList<>();
    for (String cell : row.cells()) {
      if (row.filled() > width && !cells.isEmpty() && cell.matches("\\(.*\\)|\\[.*]")) {
        cells.set(cells.size() - 1, cells.get(cells.size() - 1) + " " + cell);
      } else {
        cells.add(cell);
      }
    }
    return new GridRow(row.number(), cells, row.comment());
  }
}
