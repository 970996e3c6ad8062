package hammerspark.jobs.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.apache.spark.HashPartitioner;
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

  /** Returns the batch, and so the partition, of an experiment. */
  public static int batchOf(String key, int batches) {
    return Math.floorMod(key.hashCode(), batches);
  }

  /** Returns the experiments whose keys pass a filter, in name order within each batch. */
  public static JavaRDD<Recording> read(
      JavaSparkContext spark, InputPlan plan, int batches, KeyFilter wanted) {
    List<List<Split>> tasks = plan.tasks(spark.defaultParallelism());
    SampleReader reader = plan.reader();
    JavaRDD<Chunk> chunks =
        spark
            .parallelize(tasks, tasks.size())
            .flatMap(List::iterator)
            .flatMap(split -> reader.read(split).iterator());
    return assemble(chunks.filter(chunk -> wanted.test(chunk.key())), batches);
  }

  /** Returns the experiments of rows that hold a name, a time, u and y, in that order. */
  public static JavaRDD<Recording> ofRows(JavaRDD<Row> rows) {
    return assemble(
        rows.mapPartitions(partition -> chunksOf(partition).iterator()),
        Math.max(rows.getNumPartitions(), 2 * rows.context().defaultParallelism()));
  }

  private static List<Chunk> chunksOf(Iterator<Row> rows) {
    Chunker sink = new Chunker("the table", 0, selection -> {});
    sink.begin(new Selection(Header.of(List.of("experiment", "t", "u", "y")), 2, 3, 1, 0));
    rows.forEachRemaining(
        row -> {
          IntToDoubleFunction cell =
              column -> row.isNullAt(column) ? Double.NaN : row.getDouble(column);
          String key = row.isNullAt(0) ? "" : row.getString(0);
          try {
            if (row.isNullAt(0)) {
              throw new BadInputException("the experiment's name is missing");
            }
            sink.add(key, cell.applyAsDouble(1), cell.applyAsDouble(2), cell.applyAsDouble(3));
          } catch (BadInputException bad) {
            sink.reject(key, () -> "at time " + cell.applyAsDouble(1) + ": " + bad.getMessage());
          }
        });
    return sink.finish();
  }

  private static JavaRDD<Recording> assemble(JavaRDD<Chunk> chunks, int batches) {
    return chunks
        .mapToPair(chunk -> new Tuple2<>(chunk.key(), chunk))
        .repartitionAndSortWithinPartitions(new HashPartitioner(batches))
        .values()
        .mapPartitions(Groups::new)
        .flatMap(group -> Recording.assemble(group).iterator());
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
