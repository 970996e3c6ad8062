package hammerspark.jobs.input;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.StampReader;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.Chunker;
import hammerspark.jobs.input.layout.ColumnFinder;
import hammerspark.jobs.input.layout.ColumnRoles;
import hammerspark.jobs.input.layout.GridLayout;
import hammerspark.jobs.input.layout.Header;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.layout.RowOrder;
import hammerspark.jobs.input.layout.RowReader;
import hammerspark.jobs.input.time.ClockRepair;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.DataTypes;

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
    ReadOptions single = options.with(ReadOptions.Key.EXPERIMENT, ReadOptions.NONE);
    List<String> names = List.of(rows.get(0).schema().fieldNames());
    int time = usable(() -> ColumnFinder.namedClock(Header.of(names, column -> List.of()), single));
    if (time == ColumnRoles.ABSENT) {
      throw new UsageException(
          "the rows of a table have no order, so give --time; the columns are " + names);
    }
    // Nothing may depend on the rows' order, so they are sorted before their cells have a say.
    List<FrameCells> sorted =
        rows.stream()
            .map(FrameCells::new)
            .sorted(Comparator.comparingDouble(cells -> place(cells, time)))
            .toList();
    Header header =
        Header.of(
            names,
            column ->
                sorted.stream()
                    .limit(GridLayout.SAMPLE_ROWS)
                    .map(cells -> cells.text(column))
                    .toList());
    ColumnRoles selection =
        usable(
            () -> ColumnFinder.select(header, single.with(ReadOptions.Key.TIME, names.get(time))));
    Chunker sink = new Chunker(SOURCE, 0, unused -> {});
    sink.name(name);
    sink.order(RowOrder.NONE);
    RowReader reader = new RowReader(selection, sink);
    try {
      sorted.forEach(cells -> reader.accept(cells, () -> "at time " + cells.text(time)));
    } catch (BadInputException bad) {
      sink.rejectAll(String.valueOf(bad.getMessage()));
    }
    List<Chunk> chunks = sink.finish();
    if (chunks.isEmpty()) {
      sink.rejectAll("it has no rows with a time");
      chunks = sink.finish();
    }
    boolean zoned = rows.get(0).schema().fields()[time].dataType().equals(DataTypes.TimestampType);
    return Assembly.of(zoned ? inSessionZone(options) : options).join(new Pieces(name, chunks));
  }

  private static double place(FrameCells cells, int time) {
    try {
      return cells.time(time);
    } catch (BadInputException reportedLater) {
      return Double.NaN;
    }
  }

  /**
   * Spark shows and parses timestamps in its session's zone, so bounds without one are meant in it.
   */
  private static ReadOptions inSessionZone(ReadOptions options) {
    ZoneId zone = DateTimeUtils.getZoneId(SQLConf.get().sessionLocalTimeZone());
    ReadOptions shifted = options;
    for (ReadOptions.Key key : List.of(ReadOptions.Key.FROM, ReadOptions.Key.TO)) {
      String bound = options.get(key).orElse("");
      if (StampReader.isStamp(bound) && !StampReader.hasZone(bound)) {
        double seconds = new StampReader(Stream.of(bound)).parse(bound, Numbers.Mark.POINT);
        if (seconds < ClockRepair.STAMPED) {
          throw new UsageException(
              "among timestamps, " + BadInputException.quote(bound) + " needs its date");
        }
        int offset =
            LocalDateTime.ofEpochSecond((long) seconds, 0, ZoneOffset.UTC)
                .atZone(zone)
                .getOffset()
                .getTotalSeconds();
        shifted = shifted.with(key, Double.toString(seconds - offset));
      }
    }
    return shifted;
  }

  private static <T> T usable(Supplier<T> finding) {
    try {
      return finding.get();
    } catch (BadInputException bad) {
      throw new UsageException(String.valueOf(bad.getMessage()), bad);
    }
  }
}
