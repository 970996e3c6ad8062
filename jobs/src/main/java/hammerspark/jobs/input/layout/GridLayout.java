package hammerspark.jobs.input.layout;

import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.cells.Numbers;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where the data start in the first rows of a table, and what the rows above them say.
 *
 * @param firstRow the number of the first row of data
 * @param width the cells that a row of data usually has
 * @param data the rows of data among the first rows
 */
public record GridLayout(Header header, long firstRow, int width, List<GridRow> data) {
  /** How many rows a layout is judged from. */
  public static final int SAMPLE_ROWS = 1000;

  /** So many rows of numbers above a header are notes on the recording. */
  private static final int NOTE_ROWS = 3;

  /**
   * Finds the layout.
   *
   * @param loose whether cells are told apart by blanks, so that an empty one leaves no trace
   */
  public static GridLayout of(List<GridRow> sample, boolean loose, ReadOptions options) {
    boolean plain = sample.stream().skip(sample.size() / 2).anyMatch(GridRow::hasValue);
    // Where every column has a unit in its cells, only the numbers before them show the data.
    return find(
        plain
            ? sample
            : sample.stream()
                .map(
                    row ->
                        new GridRow(
                            row.number(),
                            row.cells().stream().map(Numbers::bare).toList(),
                            row.comment()))
                .toList(),
        loose,
        options);
  }

  private static GridLayout find(List<GridRow> sample, boolean loose, ReadOptions options) {
    List<GridRow> values = sample.stream().filter(GridRow::hasValue).toList();
    if (values.isEmpty()) {
      throw new BadInputException(
          sample.isEmpty()
              ? "the file is empty"
              : "there are no rows of numbers in its first "
                  + sample.get(sample.size() - 1).number()
                  + " lines");
    }
    List<GridRow> tail = values.subList(values.size() / 2, values.size());
    int width = commonest(tail.stream().map(GridRow::filled));
    int[] numeric =
        IntStream.range(0, width)
            .filter(
                column ->
                    2 * tail.stream().filter(row -> GridRow.value(row.cell(column))).count()
                        > tail.stream().filter(row -> !Numbers.missing(row.cell(column))).count())
            .toArray();
    int first =
        IntStream.range(0, sample.size())
            .filter(
                i -> isData(sample.get(i), width, numeric) && !isSetting(sample.get(i), numeric))
            .findFirst()
            .orElse(sample.indexOf(tail.get(0)));
    // A damaged row just above the data is data too, and is refused rather than taken for a title.
    for (int i = first - 1; i >= 0; i--) {
      GridRow row = sample.get(i);
      if (!row.comment() && row.filled() > 0) {
        if (!mayBeData(row, width, numeric) || isSetting(row, numeric)) {
          break;
        }
        first = i;
      }
    }
    // Rows of numbers above a header are notes on the recording, if they are few or it has known
    // names.
    List<GridRow> above = sample.subList(0, first);
    boolean unnamed = first > 0 && above.stream().noneMatch(row -> isNames(row, width, numeric));
    for (int i = first + 1; i < sample.size() / 2 && unnamed; i++) {
      if (isNames(sample.get(i), width, numeric)
          && (i <= first + NOTE_ROWS || HeaderLines.knownNames(sample.get(i), options) > 1)) {
        return find(sample.subList(i, sample.size()), loose, options);
      }
    }
    List<GridRow> data =
        sample.subList(first, sample.size()).stream()
            .filter(row -> !row.comment() && row.filled() > 0)
            .toList();
    return new GridLayout(
        HeaderLines.read(
            sample.subList(0, first).stream()
                .filter(row -> !isSetting(row, numeric) || HeaderLines.knownNames(row, options) > 0)
                .toList(),
            data,
            width,
            numeric,
            loose,
            options),
        sample.get(first).number(),
        width,
        data);
  }

  public static int commonest(Stream<Integer> counts) {
    return counts
        .collect(Collectors.groupingBy(count -> count, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .orElseThrow()
        .getKey();
  }

  private static boolean isData(GridRow row, int width, int[] numeric) {
    return row.hasValue()
        && row.cells().size() >= width
        && Arrays.stream(numeric)
            .mapToObj(row::cell)
            .allMatch(cell -> GridRow.value(cell) || Numbers.missing(cell))
        && Arrays.stream(numeric).mapToObj(row::cell).anyMatch(GridRow::value);
  }

  /** A setting, such as a channel's range, has a label where data have a value, or with a colon. */
  private static boolean isSetting(GridRow row, int[] numeric) {
    String label = row.cell(0);
    return row.hasValue()
        && !Numbers.missing(label)
        && !GridRow.value(label)
        && !Numbers.mayBeNumber(label)
        && (label.endsWith(":") || (numeric.length > 0 && numeric[0] == 0));
  }

  private static boolean isNames(GridRow row, int width, int[] numeric) {
    return !row.comment()
        && numeric.length > 1
        && row.filled() >= width
        && Arrays.stream(numeric)
            .mapToObj(row::cell)
            .noneMatch(cell -> GridRow.value(cell) || Numbers.missing(cell));
  }

  private static boolean mayBeData(GridRow row, int width, int[] numeric) {
    List<String> cells = Arrays.stream(numeric).mapToObj(row::cell).toList();
    boolean allMissing =
        cells.stream().allMatch(Numbers::missing)
            && cells.stream().anyMatch(cell -> cell.length() > 1 && !cell.startsWith("--"));
    boolean allValues = row.cells().subList(0, row.filled()).stream().allMatch(GridRow::value);
    return allMissing
        || (row.cells().size() >= width
            && row.filled() <= width
            && cells.stream().anyMatch(GridRow::value))
        || (allValues && row.filled() > 1);
  }
}
