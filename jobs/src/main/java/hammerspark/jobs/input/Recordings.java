package hammerspark.jobs.input;

import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Cells;
import hammerspark.jobs.input.formats.SampleReader;
import hammerspark.jobs.input.formats.Split;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.Chunker;
import hammerspark.jobs.input.layout.ColumnRoles;
import hammerspark.jobs.input.layout.Header;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.layout.RowOrder;
import hammerspark.jobs.input.layout.RowReader;
import hammerspark.jobs.input.layout.TimeColumns;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Reads experiments on the executors. One shuffle of compact chunks brings each together. */
public final class Recordings {
  private Recordings() {}

  /** A test on the names of experiments, which travels to the executors. */
  @FunctionalInterface
  public interface KeyFilter extends Predicate<String>, Serializable {}

  /** Returns the experiments whose keys pass a filter, in name order within each batch. */
  public static JavaRDD<Recording> read(
      JavaSparkContext spark, InputPlan plan, int batches, KeyFilter wanted) {
    return assemble(
        chunks(spark, plan).filter(chunk -> wanted.test(chunk.key())),
        new Batches(batches, plan.inputs().files()),
        Assembly.of(plan.reader().options()));
  }

  /** Returns the pieces of every experiment, for a job that needs only some put together. */
  public static JavaRDD<Pieces> pieces(JavaSparkContext spark, InputPlan plan, Batches batches) {
    return grouped(chunks(spark, plan), batches)
        .flatMap(group -> Grouping.experiments(group).iterator());
  }

  private static JavaRDD<Chunk> chunks(JavaSparkContext spark, InputPlan plan) {
    SampleReader reader = plan.reader();
    if (plan.paired()) {
      return spark
          .parallelize(List.of(plan.signalFiles()), 1)
          .flatMap(files -> files.read(reader).iterator());
    }
    List<List<Split>> tasks = plan.tasks(spark.defaultParallelism());
    return spark
        .parallelize(tasks, Math.max(1, tasks.size()))
        .flatMap(List::iterator)
        .flatMap(split -> reader.read(split).iterator());
  }

  /**
   * Returns the experiments of rows that hold a name, a time, the inputs and the outputs, in that
   * order.
   *
   * @param stamped whether the times are timestamps, dates or times of day
   */
  public static JavaRDD<Recording> ofRows(
      JavaRDD<Row> rows, List<String> inputs, List<String> outputs, boolean stamped) {
    Function<List<String>, List<Labels.Label>> labelled =
        names -> names.stream().map(name -> new Labels.Label(name, name)).toList();
    Labels labels = new Labels(labelled.apply(inputs), labelled.apply(outputs), "t", stamped);
    return assemble(
        rows.mapPartitions(partition -> chunksOf(partition, labels).iterator()),
        new Batches(
            Math.max(rows.getNumPartitions(), 2 * rows.context().defaultParallelism()), List.of()),
        Assembly.ALL);
  }

  private static List<Chunk> chunksOf(Iterator<Row> rows, Labels labels) {
    Chunker sink = new Chunker(FrameRows.SOURCE, 0, selection -> {});
    sink.order(RowOrder.NONE);
    List<String> names =
        Stream.concat(
                Stream.of("experiment", "t"),
                IntStream.range(0, labels.signals())
                    .mapToObj(signal -> labels.signal(signal).name()))
            .toList();
    RowReader reader =
        new RowReader(
            new ColumnRoles(
                Header.of(names, column -> List.of()),
                labels,
                IntStream.range(2, names.size()).toArray(),
                TimeColumns.of(1, labels.stamped()),
                0,
                ColumnRoles.ABSENT),
            sink);
    rows.forEachRemaining(
        row -> {
          Cells cells = new FrameCells(row);
          try {
            reader.accept(cells, () -> "at time " + cells.time(1));
          } catch (BadInputException nameless) {
            sink.reject("", () -> String.valueOf(nameless.getMessage()));
          }
        });
    return sink.finish();
  }

  private static JavaRDD<Recording> assemble(
      JavaRDD<Chunk> chunks, Batches batches, Assembly assembly) {
    return grouped(chunks, batches).flatMap(group -> assembly.apply(group).iterator());
  }

  private static JavaRDD<List<Chunk>> grouped(JavaRDD<Chunk> chunks, Batches batches) {
    return chunks
        .mapToPair(chunk -> new Tuple2<>(chunk.key(), chunk))
        .repartitionAndSortWithinPartitions(batches)
        .values()
        .mapPartitions(Groups::new);
  }

  /** Runs of chunks with one key, so that only one experiment is in memory at a time. */
  private static final class Groups implements Iterator<List<Chunk>> {
    private final Iterator<Chunk> chunks;
    private @Nullable Chunk waiting;

    Groups(Iterator<Chunk> chunks) {
      this.chunks = chunks;
    }

    @Override
    public boolean hasNext() {
      return waiting != null || chunks.hasNext();
    }

    @Override
    public List<Chunk> next() {
      List<Chunk> group = new ArrayList<>(List.of(waiting == null ? chunks.next() : waiting));
      waiting = null;
      while (waiting == null && chunks.hasNext()) {
        Chunk chunk = chunks.next();
        if (chunk.key().equals(group.get(0).key())) {
          group.add(chunk);
        } else {
          waiting = chunk;
        }
      }
      return group;
    }
  }
}
