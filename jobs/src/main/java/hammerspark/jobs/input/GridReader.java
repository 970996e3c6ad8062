package hammerspark.jobs.input;

import java.util.Locale;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns the rows of a text file or a sheet into samples. */
final class GridReader {
  private final GridLayout layout;
  private final boolean loose;
  private final Selection selection;
  private final Chunker sink;
  private final LongFunction<String> place;
  private final Numbers.Mark[] marks;
  private final Clock clock;
  private long emptyRow;
  private boolean warned;
  private boolean warnedOfComment;

  /**
   * Chooses the columns and their decimal marks.
   *
   * @param usual the mark to assume where the cells prove none
   * @param place names a row for a message
   */
  GridReader(
      GridLayout layout,
      boolean loose,
      Numbers.Mark usual,
      ReadOptions options,
      Chunker sink,
      LongFunction<String> place) {
    this.layout = layout;
    this.loose = loose;
    this.sink = sink;
    this.place = place;
    selection = Selection.of(layout.header(), options);
    sink.begin(selection);
    clock = new Clock(cells(selection.time()));
    Numbers.Mark ofFile =
        proven(layout.data().stream().limit(100).flatMap(row -> row.cells().stream()))
            .orElse(usual);
    marks =
        IntStream.of(selection.time(), selection.u(), selection.y())
            .mapToObj(
                column ->
                    options.decimal() != null
                        ? Numbers.Mark.valueOf(options.decimal().toUpperCase(Locale.ROOT))
                        : proven(cells(column)).orElseGet(() -> unproven(column, ofFile)))
            .toArray(Numbers.Mark[]::new);
  }

  private Stream<String> cells(int column) {
    return layout.data().stream().map(row -> row.cell(column));
  }

  private static Optional<Numbers.Mark> proven(Stream<String> cells) {
    return cells.map(Numbers::markOf).filter(mark -> mark != Numbers.Mark.UNKNOWN).findFirst();
  }

  /**
   * Where 1.234 is all that a column shows, and no cell of the file has a comma, it is a decimal.
   */
  private Numbers.Mark unproven(int column, Numbers.Mark ofFile) {
    boolean commas =
        layout.data().stream()
            .anyMatch(
                row ->
                    row.cells().stream()
                        .anyMatch(cell -> cell.contains(",") && Numbers.numeric(cell)));
    return commas
        ? ofFile
        : cells(column).anyMatch(cell -> cell.contains("."))
            ? Numbers.Mark.POINT
            : Numbers.Mark.UNKNOWN;
  }

  void accept(GridRow row) {
    int filled = row.filled();
    if (row.comment()
        && !warnedOfComment
        && filled >= layout.width()
        && Numbers.numeric(row.cell(selection.u()))
        && (selection.time() == Selection.ABSENT || selection.experiment() == 0)) {
      sink.warn(
          place.apply(row.number())
              + " looks like data, but starts with a comment mark and was skipped");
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
    if (emptyRow > 0 && !warned && selection.time() == Selection.ABSENT) {
      sink.warn(
          place.apply(emptyRow)
              + " is empty and was skipped; if a sample is missing there, write NaN");
      warned = true;
    }
    String key =
        selection.experiment() == Selection.ABSENT
            ? sink.source()
            : row.cell(selection.experiment());
    if (key.isEmpty()) {
      throw new BadInputException("the experiment's name is missing").at(place.apply(row.number()));
    }
    try {
      checkWidth(row, filled);
      sink.add(
          key,
          value(row, selection.time(), 0),
          value(row, selection.u(), 1),
          value(row, selection.y(), 2));
    } catch (BadInputException bad) {
      Supplier<String> problem = () -> place.apply(row.number()) + ": " + bad.getMessage();
      if (selection.experiment() == Selection.ABSENT) {
        throw new BadInputException(problem.get());
      }
      sink.reject(key, problem);
    }
  }

  /** A row with cells too many or too few may have its values in the wrong columns. */
  private void checkWidth(GridRow row, int filled) {
    int needed =
        1
            + IntStream.of(selection.time(), selection.u(), selection.y(), selection.experiment())
                .max()
                .orElseThrow();
    if (filled > layout.header().size()
        || row.cells().size() < (loose ? layout.width() : Math.min(layout.width(), needed))) {
      throw new BadInputException(
          "it has "
              + filled
              + (filled == 1 ? " cell" : " cells")
              + " where the table has "
              + layout.header().size()
              + ": "
              + BadInputException.quote(String.join(" ", row.cells())));
    }
  }

  private double value(GridRow row, int column, int part) {
    if (column == Selection.ABSENT) {
      return Double.NaN;
    }
    try {
      return part == 0
          ? clock.parse(row.cell(column), marks[part])
          : Numbers.parse(row.cell(column), marks[part]);
    } catch (BadInputException bad) {
      throw bad.at(selection.label(column));
    }
  }
}
