package hammerspark.jobs.run;

import static java.util.Objects.requireNonNull;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.history.Archive;
import hammerspark.jobs.history.CurrentModels;
import hammerspark.jobs.history.Span;
import hammerspark.jobs.history.Window;
import hammerspark.jobs.input.Assembly;
import hammerspark.jobs.input.Batches;
import hammerspark.jobs.input.InputPlan;
import hammerspark.jobs.input.Pieces;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.Recordings;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.util.LongAccumulator;
import scala.Tuple2;

/**
 * Fits logs window by window. The new windows are spread over the cluster, and their rows then meet
 * the stored ones in the batch of their log. There its changes are found, and its current model is
 * fitted.
 *
 * @param forget whether the windows whose rows have left the input are dropped
 */
record WindowRun(
    Committer committer, RecordFitter fitter, Span span, Assembly assembly, boolean forget)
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
   * A window on its way to its fit.
   *
   * @param batch that of its log, counted within the round
   */
  @DefaultSerializer(JavaSerializer.class)
  private record Work(int batch, Window window) implements Serializable {}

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
      int batches,
      boolean forget) {
    JavaSparkContext spark = environment.spark();
    WindowRun run =
        new WindowRun(
            store.committer(), fitter, span, Assembly.of(plan.reader().options()), forget);
    Set<String> stored =
        store.folder().parts(Fits.NAME).stream()
            .map(Path::getName)
            .collect(Collectors.toCollection(HashSet::new));
    // A log goes by its name alone, so that it stays in its batch however the files grow.
    JavaRDD<Pieces> logs = Recordings.pieces(spark, plan, new Batches(batches, List.of()));
    LongAccumulator rows = spark.sc().longAccumulator();
    int size = ROUND * spark.defaultParallelism();
    int tasks = TASKS * spark.defaultParallelism();
    long fitted;
    try (Progress progress =
        new Progress(environment, (long) tasks * ((batches + size - 1) / size) + batches)) {
      Progress.Counter counter = progress.counter();
      for (int first = 0; first < batches; first += size) {
        Round round = new Round(first, Math.min(size, batches - first));
        JavaRDD<Pieces> own = logs.wrapRDD(PartitionPruningRDD.create(logs.rdd(), round));
        own.mapPartitionsToPair(
                batch -> run.cut(round.first + TaskContext.getPartitionId(), batch, stored))
            .partitionBy(new HashPartitioner(tasks))
            .values()
            .mapPartitionsToPair(share -> run.fit(share, counter))
            .partitionBy(new HashPartitioner(round.size))
            .values()
            .zipPartitions(
                own,
                (fresh, batch) ->
                    List.of(run.commit(round.first + TaskContext.getPartitionId(), batch, fresh))
                        .iterator())
            .foreach(
                count -> {
                  rows.add(count);
                  counter.work().add(1);
                });
        // A current model counts only beside the windows that it came from, so either table may go
        // first.
        store.promote(Fits.OF_RECORDS, /* whole= */ false);
        store.promote(Fits.CURRENT, /* whole= */ false);
      }
      fitted = counter.experiments().value();
    }
    if (!stored.isEmpty()) {
      environment
          .err()
          .printf(
              Locale.ROOT,
              "%,d fitted; the other stored windows are kept%s%n",
              fitted,
              forget ? ", unless their rows are gone" : "");
    }
    return rows.value();
  }

  /** Returns the rows that a batch has in a table, by their log. */
  private SortedMap<String, List<TableRow>> stored(Table table, int batch) {
    Path part = committer.part(table, FileJobs.batchName(batch));
    Storage storage = committer.folder().storage();
    return (storage.exists(part)
            ? ParquetInput.read(storage, part, table.columns())
            : List.<TableRow>of())
        .stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.text(Fits.EXPERIMENT), TreeMap::new, Collectors.toList()));
  }

  /** Deals out the windows that need a fit, in turn. */
  private Iterator<Tuple2<Integer, Work>> cut(
      int batch, Iterator<Pieces> logs, Set<String> listed) {
    Map<String, List<TableRow>> stored = stored(Fits.OF_RECORDS, batch);
    Path part = committer.part(Fits.OF_RECORDS, FileJobs.batchName(batch));
    if (listed.contains(part.getName()) && !committer.folder().storage().exists(part)) {
      throw FileJobs.incomplete(committer.folder(), "a part of the stored windows");
    }
    int place = TaskContext.getPartitionId();
    AtomicInteger turn = new AtomicInteger(place);
    return Lazily.flatMap(
        logs,
        pieces -> {
          Archive archive = new Archive(stored.getOrDefault(pieces.name(), List.of()), forget);
          return archive
              .windows(assembly.join(pieces), span)
              .filter(archive::lacks)
              .map(window -> new Tuple2<>(turn.getAndIncrement(), new Work(place, window)))
              .iterator();
        });
  }

  private Iterator<Tuple2<Integer, TableRow>> fit(Iterator<Work> share, Progress.Counter counter) {
    counter.work().add(1);
    return Lazily.flatMap(
        share,
        work -> {
          counter.experiments().add(1);
          return work.window().fit(fitter).stream()
              .map(row -> new Tuple2<>(work.batch(), row))
              .iterator();
        });
  }

  /** Writes what has changed of a batch, and returns how many fits it must have. */
  private long commit(int batch, Iterator<Pieces> logs, Iterator<TableRow> fitted) {
    Map<String, List<TableRow>> fresh = new HashMap<>();
    fitted.forEachRemaining(
        row ->
            fresh.computeIfAbsent(row.text(Fits.EXPERIMENT), unused -> new ArrayList<>()).add(row));
    SortedMap<String, List<TableRow>> windows = stored(Fits.OF_RECORDS, batch);
    SortedMap<String, List<TableRow>> current = stored(Fits.CURRENT, batch);
    List<Object> before = List.of(hashes(windows), hashes(current));
    Set<String> gone = new HashSet<>(windows.keySet());
    while (logs.hasNext()) {
      Pieces pieces = logs.next();
      String name = pieces.name();
      gone.remove(name);
      Recording log = assembly.join(pieces);
      windows.put(
          name,
          new Archive(windows.getOrDefault(name, List.of()), forget)
              .with(fresh.getOrDefault(name, List.of()), log, span));
      if (committer.format() >= Fits.WINDOW_ROWS.since()) {
        current.put(
            name,
            CurrentModels.fitted(
                requireNonNull(windows.get(name)),
                forget ? List.of() : current.getOrDefault(name, List.of()),
                log,
                fitter));
      }
    }
    for (String name : gone) {
      windows.computeIfPresent(
          name,
          (unused, rows) ->
              rows.stream().filter(row -> !forget && row.has(Fits.WINDOW_START)).toList());
      current.computeIfPresent(name, (unused, rows) -> forget ? List.of() : rows);
    }
    if (!hashes(windows).equals(before.get(0))) {
      write(Fits.OF_RECORDS, batch, windows);
    }
    if (!hashes(current).equals(before.get(1))) {
      write(Fits.CURRENT, batch, current);
    }
    return hashes(windows).size();
  }

  private static List<String> hashes(Map<String, List<TableRow>> logs) {
    return logs.values().stream()
        .flatMap(List::stream)
        .map(row -> row.text(Fits.WINDOW_HASH))
        .toList();
  }

  private void write(Table table, int batch, Map<String, List<TableRow>> logs) {
    String name = FileJobs.batchName(batch);
    (committer.folder().storage().exists(committer.part(table, name))
            ? committer.ofSuccessors()
            : committer)
        .commit(table, name, logs.values().stream().flatMap(List::stream).iterator());
  }
}
