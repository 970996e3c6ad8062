package hammerspark.jobs.input.layout;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.model.Code;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Cells;
import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.StampReader;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns the rows of a text file or a sheet into samples. */
public final class CellTableReader {
  private static final Pattern TOTALS =
      Pattern.compile(
          "(?i)(grand"
              + " |sub)?(totals?|sum|summe|gesamt|average|avg|mean|mittelwert|min(imum)?|max(imum)?|count):?");

  private final GridLayout layout;
  private final boolean loose;
  private final ColumnRoles selection;
  private final Chunker sink;
  private final RowReader reader;
  private final LongFunction<String> place;
  private final Map<Integer, Numbers.Mark> marks = new HashMap<>();
  private final StampReader clock;
  private final int needed;

  /** The columns that hold no words in the first rows, so that a word there labels the row. */
  private final int[] wordless;

  private long emptyRow;
  private boolean warned;
  private boolean warnedOfComment;

  /**
   * How a table is written.
   *
   * @param loose whether cells are told apart by blanks
   * @param usual the decimal mark to assume where the cells prove none
   * @param later gives the rows after those of the layout, which are read only if dates or tags
   *     leave doubt
   */
  public record Style(boolean loose, Numbers.Mark usual, Supplier<Stream<GridRow>> later) {}

  /**
   * Chooses the columns and their decimal marks.
   *
   * @param place names a row for a message
   */
  public CellTableReader(
      GridLayout layout,
      Style style,
      ReadOptions options,
      Chunker sink,
      LongFunction<String> place) {
    this.layout = layout;
    this.sink = sink;
    this.place = place;
    loose = style.loose();
    selection = ColumnFinder.select(layout.header(), options, style.later());
    reader = new RowReader(selection, sink);
    String title = selection.labels().time();
    StampReader early =
        new StampReader(
            layout.data().stream().map(row -> selection.clock().stamp(row::cell)), title);
    if (early.open() && layout.data().size() > GridLayout.SAMPLE_ROWS / 2) {
      try (Stream<GridRow> later = style.later().get()) {
        early =
            new StampReader(
                later
                    .map(row -> selection.clock().stamp(row::cell))
                    .dropWhile(cell -> !StampReader.isStamp(cell)),
                title);
      }
    }
    clock = early;
    clock.doubt().ifPresent(sink::warn);
    Numbers.Mark ofFile =
        proven(layout.data().stream().limit(100).flatMap(row -> row.cells().stream()))
            .orElse(style.usual());
    for (int column : selection.columns()) {
      marks.put(
          column,
          options
              .get(ReadOptions.Key.DECIMAL)
              .map(mark -> Numbers.Mark.valueOf(mark.toUpperCase(Locale.ROOT)))
              .or(() -> proven(cells(column)))
              .orElseGet(() -> unproven(column, ofFile)));
    }
    needed = 1 + Collections.max(selection.columns());
    wordless =
        IntStream.range(0, Math.min(layout.header().size(), needed + 1))
            .filter(column -> column != selection.experiment() && column != selection.tag())
            .filter(
                column ->
                    cells(column).filter(CellTableReader::isTotal).count()
                        <= 1 + layout.data().size() / 100)
            .toArray();
  }

  private Stream<String> cells(int column) {
    return layout.data().stream().map(row -> Numbers.bare(row.cell(column)));
  }

  private static Optional<Numbers.Mark> proven(Stream<String> cells) {
    return cells.map(Numbers::markOf).filter(mark -> mark != Numbers.Mark.UNKNOWN).findFirst();
  }

  /**
   * Where 1.234 is all that a column shows, and no cell of the file has a comma, it is a decimal.
   */
  private Numbers.Mark unproven(int column, Numbers.Mark ofFile) {
    boolean commas = false;
    for (GridRow row : layout.data()) {
      for (String cell : row.cells()) {
        commas |= cell.indexOf(',') >= 0 && Numbers.numeric(cell);
      }
    }
    return commas
        ? ofFile
        : cells(column).anyMatch(cell -> cell.contains("."))
            ? Numbers.Mark.POINT
            : Numbers.Mark.UNKNOWN;
  }

  /** Reads the next row. */
  public void accept(GridRow row) {
    int filled = row.filled();
    if (row.comment()
        && !warnedOfComment
        && filled >= layout.width()
        && Numbers.numeric(row.cell(selection.signals()[0]))
        && (selection.time() == ColumnRoles.ABSENT || selection.experiment() == 0)) {
      sink.warn(
          Code.SKIPPED_LINE.saying(
              place.apply(row.number())
                  + " looks like data, but starts with a comment mark and was skipped"));
      warnedOfComment = true;
    }
    if (row.comment() || filled == 0) {
      // Among several columns a blank line is layout. A row of empty cells may be a lost sample.
      emptyRow =
          !row.comment() && (row.cells().size() > 1 || layout.header().size() == 1) && emptyRow == 0
              ? row.number()
              : emptyRow;
      return;
    }
    if (emptyRow > 0 && !warned && selection.time() == ColumnRoles.ABSENT) {
      sink.warn(
          Code.SKIPPED_LINE.saying(
              place.apply(emptyRow)
                  + " is empty and was skipped; if a sample is missing there, write NaN"));
      warned = true;
    }
    Supplier<String> where = () -> place.apply(row.number());
    boolean tooWide = filled > layout.header().size();
    if (tooWide
        || row.cells().size() < (loose ? layout.width() : Math.min(layout.width(), needed))) {
      String fault =
          "it has "
              + filled
              + (filled == 1 ? " cell" : " cells")
              + " where the table has "
              + layout.header().size()
              + ": "
              + quoted(row);
      // A decimal comma among commas makes a row of numbers too wide.
      if (tooWide && row.cells().subList(0, filled).stream().allMatch(GridRow::value)) {
        reader.reject(
            selection.experiment() == ColumnRoles.ABSENT
                ? sink.fileKey()
                : row.cell(selection.experiment()),
            new BadInputException(fault),
            where);
      } else {
        reader.skip(sink.lastKey(), () -> where.get() + ": " + fault);
      }
    } else if (isNoSample(row)) {
      reader.skip(sink.lastKey(), () -> where.get() + ": it is no sample: " + quoted(row));
    } else {
      reader.accept(new Row(row), where);
    }
  }

  private static boolean isTotal(String cell) {
    return !cell.isEmpty() && Character.isLetter(cell.charAt(0)) && TOTALS.matcher(cell).matches();
  }

  private static String quoted(GridRow row) {
    return BadInputException.quote(String.join(" ", row.cells()));
  }

  /** Tells whether a row is a total, or the header once more, as a restarted logger writes it. */
  private boolean isNoSample(GridRow row) {
    for (int column : wordless) {
      if (isTotal(row.cell(column))) {
        return true;
      }
    }
    int first = selection.signals()[0];
    return layout.header().names().get(first).contains(row.cell(first))
        && !Numbers.numeric(row.cell(first));
  }

  private final class Row implements Cells {
    private final GridRow row;

    Row(GridRow row) {
      this.row = row;
    }

    @Override
    public String text(int column) {
      return row.cell(column);
    }

    @Override
    public double number(int column) {
      return parse(column, row.cell(column));
    }

    @Override
    public double parse(int column, String number) {
      return Numbers.parse(number, requireNonNull(marks.get(column)));
    }

    @Override
    public double time(int column) {
      return clock.parse(row.cell(column), requireNonNull(marks.get(column)));
    }
  }
}
