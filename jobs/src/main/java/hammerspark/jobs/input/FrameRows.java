package hammerspark.jobs.input;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.Chunker;
import hammerspark.jobs.input.layout.ColumnFinder;
import hammerspark.jobs.input.layout.ColumnRoles;
import hammerspark.jobs.input.layout.Header;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.layout.RowReader;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.sql.Row;

/**
 * The rows of one experiment, as SQL's collect_list gives them: with named fields, in any order.
 */
public final class FrameRows {
  /** What stands for the file in messages and in the column {@code source}. */
  static final String SOURCE = "the table";

  private FrameRows() {}

  /**
   * Returns the experiment. Its columns are found as a file's are.
   *
   * @param rows at least one
   * @throws UsageException if the columns are not there, which holds for every experiment
   */
  public static Recording recording(String name, List<Row> rows, ReadOptions options) {
    ColumnRoles selection =
        select(rows, options.with(ReadOptions.Key.EXPERIMENT, ReadOptions.NONE));
    Chunker sink = new Chunker(SOURCE, 0, unused -> {});
    sink.name(name);
    RowReader reader = new RowReader(selection, sink);
    try {
      rows.stream()
          .map(FrameCells::new)
          .sorted(Comparator.comparingDouble(cells -> cells.time(selection.time())))
          .forEach(cells -> reader.accept(cells, () -> "at time " + cells.text(selection.time())));
    } catch (BadInputException bad) {
      sink.rejectAll(String.valueOf(bad.getMessage()));
    }
    List<Chunk> chunks = sink.finish();
    if (chunks.isEmpty()) {
      sink.rejectAll("it has no rows with a time");
      chunks = sink.finish();
    }
    return Assembly.of(options).join(new Pieces(name, chunks));
  }

  private static ColumnRoles select(List<Row> rows, ReadOptions options) {
    List<String> names = List.of(rows.get(0).schema().fieldNames());
    // Nothing may depend on the rows' order, so their cells have no say in what a column is.
    try {
      ColumnRoles selection = ColumnFinder.select(Header.of(names, column -> List.of()), options);
      if (selection.time() == ColumnRoles.ABSENT) {
        throw new UsageException(
            "the rows of a table have no order, so give --time; the columns are " + names);
      }
      return selection;
    } catch (BadInputException bad) {
      throw new UsageException(String.valueOf(bad.getMessage()), bad);
    }
  }
}
