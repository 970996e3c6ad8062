package hammerspark.jobs.run;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.history.Changes;
import hammerspark.jobs.history.Span;
import hammerspark.jobs.history.Window;
import hammerspark.jobs.input.Assembly;
import hammerspark.jobs.input.Batches;
import hammerspark.jobs.input.InputPlan;
import hammerspark.jobs.input.Pieces;
import hammerspark.jobs.input.Recordings;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Fits logs window by window. The windows are spread over the cluster, and their rows then meet
 * again in the batch of their log, where its changes are found. A window whose checksum is stored
 * keeps its rows.
 *
 * @param known the checksums of the stored windows
 */
record WindowRun(
    Committer committer,
    RecordFitter fitter,
    Span span,
    Assembly assembly,
    Broadcast<Set<String>> known)
    implements Serializable {
  /**
   * Each round commits so many batches for each core, which bounds the work that a killed job
   * loses.
   */
  private static final int ROUND = 8;

  /**
   * A round's windows are dealt to so many tasks for each core, so that no core waits long for the
   * last.
   */
  private static final int TASKS = 8;

  /**
   * One window on its way: with its samples, and then with its rows. One that is stored has
   * neither.
   *
   * @param batch that of its log, counted within the round
   */
  @DefaultSerializer(JavaSerializer.class)
  private record Work(int batch, String hash, @Nullable Window window, List<TableRow> rows)
      implements Serializable {}

  /** Picks the batches of one round. */
  private static final class Round extends scala.runtime.AbstractFunction1<Object, Object>
      implements Serializable {
    private static final long serialVersionUID = 1;
    private final int first;
    private final int size;

    Round(int first, int size) {
      this.first = first;
      this.size = size;
    }

    @Override
    public Object apply(Object batch) {
      return (Integer) batch >= first && (Integer) batch < first + size;
    }
  }

  /** Brings the fits up to date, and returns the number of rows that the table must now have. */
  static long run(
      Environment environment,
      ResultStore store,
      InputPlan plan,
      RecordFitter fitter,
      Span span,
      int batches) {
    Set<String> known = new HashSet<>();
    store
        .folder()
        .scan(
            Fits.NAME,
            List.of(Fits.WINDOW_HASH),
            row -> known.add(row.text(Fits.WINDOW_HASH)) || !known.isEmpty());
    JavaSparkContext spark = environment.spark();
    WindowRun run =
        new WindowRun(
            store.committer(),
            fitter,
            span,
            Assembly.of(plan.reader().options()),
            spark.broadcast(known));
    // A log goes by its name alone, so that it stays in its batch however the files grow.
    JavaRDD<Pieces> logs = Recordings.pieces(spark, plan, new Batches(batches, List.of()));
    LongAccumulator rows = spark.sc().longAccumulator();
    int size = ROUND * spark.defaultParallelism();
    int tasks = TASKS * spark.defaultParallelism();
    long fitted;
    try (Progress progress =
        new Progress(environment, (long) tasks * ((batches + size - 1) / size))) {
      Progress.Counter counter = progress.counter();
      for (int first = 0; first < batches; first += size) {
        Round round = new Round(first, Math.min(size, batches - first));
        logs.wrapRDD(PartitionPruningRDD.create(logs.rdd(), round))
            .mapPartitionsToPair(run::cut)
            .partitionBy(new HashPartitioner(tasks))
            .values()
            .mapPartitionsToPair(share -> run.fit(share, counter))
            .partitionBy(new HashPartitioner(round.size))
            .values()
            .foreachPartition(
                batch -> rows.add(run.commit(round.first + TaskContext.getPartitionId(), batch)));
        store.promote(Fits.OF_RECORDS, /* whole= */ false);
      }
      fitted = counter.experiments().value();
    }
    if (!known.isEmpty()) {
      environment
          .err()
          .printf(Locale.ROOT, "%,d fitted; the other stored windows are kept%n", fitted);
    }
    return rows.value();
  }

  /** The windows that need a fit are dealt out in turn. */
  private Iterator<Tuple2<Integer, Work>> cut(Iterator<Pieces> logs) {
    int batch = TaskContext.getPartitionId();
    AtomicInteger turn = new AtomicInteger(batch);
    return Lazily.flatMap(
        logs,
        pieces ->
            Window.of(assembly.join(pieces), span)
                .map(
                    window -> {
                      String hash = window.hash();
                      boolean stored = known.value().contains(hash);
                      return new Tuple2<>(
                          stored ? batch : turn.getAndIncrement(),
                          new Work(batch, hash, stored ? null : window, List.of()));
                    })
                .iterator());
  }

  private Iterator<Tuple2<Integer, Work>> fit(Iterator<Work> share, Progress.Counter counter) {
    counter.work().add(1);
    return Lazily.flatMap(
        share,
        work -> {
          Window window = work.window();
          counter.experiments().add(window == null ? 0 : 1);
          return List.of(
                  new Tuple2<>(
                      work.batch(),
                      window == null
                          ? work
                          : new Work(work.batch(), work.hash(), null, window.fit(fitter))))
              .iterator();
        });
  }

  /**
   * Writes a batch anew if any of its windows is new or gone, and returns how many rows it must
   * have.
   */
  private long commit(int batch, Iterator<Work> windows) {
    String name = IdentifyJob.batchName(batch);
    Storage storage = committer.folder().storage();
    Path part = committer.part(Fits.OF_RECORDS, name);
    boolean exists = storage.exists(part);
    List<TableRow> before =
        exists ? ParquetInput.read(storage, part, Fits.OF_RECORDS.columns()) : List.of();
    Map<String, List<TableRow>> stored =
        before.stream().collect(Collectors.groupingBy(row -> row.text(Fits.WINDOW_HASH)));
    List<TableRow> rows = new ArrayList<>();
    boolean fresh = false;
    while (windows.hasNext()) {
      Work work = windows.next();
      fresh |= !work.rows().isEmpty();
      if (work.rows().isEmpty() && !stored.containsKey(work.hash())) {
        throw IdentifyJob.incomplete(committer.folder(), "a part of the stored windows");
      }
      rows.addAll(
          work.rows().isEmpty() ? stored.getOrDefault(work.hash(), List.of()) : work.rows());
    }
    if (fresh || rows.size() != before.size()) {
      (exists ? committer.ofSuccessors() : committer)
          .commit(
              Fits.OF_RECORDS,
              name,
              rows.stream()
                  .collect(
                      Collectors.groupingBy(
                          row -> row.text(Fits.EXPERIMENT), TreeMap::new, Collectors.toList()))
                  .values()
                  .stream()
                  .flatMap(log -> Changes.marked(log).stream())
                  .iterator());
    }
    return rows.size();
  }
}
