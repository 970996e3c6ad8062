package hammerspark.jobs.run;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.input.Assembly;
import hammerspark.jobs.input.Batches;
import hammerspark.jobs.input.InputPlan;
import hammerspark.jobs.input.Pieces;
import hammerspark.jobs.input.Recordings;
import hammerspark.jobs.input.formats.InputFile;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;

/**
 * Completes stored fits, and brings them up to date with their input. An experiment keeps its rows
 * if none of its files has changed and it has lost none, which its {@code source} shows. Each batch
 * that changes commits a successor to its file. The files are replaced once all batches are done,
 * so a task that is repeated, or runs twice at once, reads what the first attempt read.
 *
 * @param changed the names of the files that are new or have changed
 * @param settled the names of unchanged files that are one stored experiment each, and are not read
 */
record Refresh(
    Committer committer,
    RecordFitter fitter,
    Assembly assembly,
    Broadcast<Set<String>> changed,
    Broadcast<Set<String>> settled)
    implements Serializable {

  /** What the batches add up. */
  private record Counts(
      LongAccumulator fitted,
      LongAccumulator dropped,
      LongAccumulator settled,
      LongAccumulator successors,
      LongAccumulator rows)
      implements Serializable {}

  /**
   * Fits what is missing or stale, drops what is gone, and says how many of each there were.
   *
   * @return the number of rows that the table must now have
   */
  static long run(
      Environment environment,
      ResultStore store,
      InputPlan plan,
      RecordFitter fitter,
      int batches) {
    ResultFolder folder = store.folder();
    Set<String> changed = names(InputStamps.changed(folder, plan.inputs()));
    Set<String> present = names(plan.inputs().files());
    Set<String> settled = new HashSet<>();
    Map<String, Integer> homes = new HashMap<>();
    for (Path part : folder.parts(Fits.NAME)) {
      for (TableRow row :
          ParquetInput.read(folder.storage(), part, List.of(Fits.EXPERIMENT, Fits.SOURCE))) {
        String source = row.text(Fits.SOURCE);
        if (source.equals(row.text(Fits.EXPERIMENT)) && changed.contains(source)) {
          homes.put(source, Integer.parseInt(part.getName().replaceAll("\\D", "")));
        } else if (source.equals(row.text(Fits.EXPERIMENT)) && present.contains(source)) {
          settled.add(source);
        }
      }
    }
    JavaSparkContext spark = environment.spark();
    Refresh refresh =
        new Refresh(
            store.committer(),
            fitter,
            Assembly.of(plan.reader().options()),
            spark.broadcast(changed),
            spark.broadcast(settled));
    Supplier<LongAccumulator> counter = spark.sc()::longAccumulator;
    Counts counts =
        new Counts(counter.get(), counter.get(), counter.get(), counter.get(), counter.get());
    Progress.overBatches(
        environment,
        Recordings.pieces(
            spark,
            plan.without(settled),
            new Batches(batches, plan.inputs().files()).keeping(homes)),
        batch -> refresh.update(batch, counts));
    if (counts.settled().value() < settled.size()) {
      throw FileJobs.incomplete(
          folder, counts.settled().value() + " of " + settled.size() + " unchanged experiments");
    }
    int promoted = store.promote(Fits.OF_RECORDS, /* whole= */ false);
    if (promoted < counts.successors().value()) {
      throw FileJobs.incomplete(
          folder, promoted + " of " + counts.successors().value() + " new parts");
    }
    environment
        .err()
        .printf(
            Locale.ROOT,
            "%,d fitted and %,d dropped; the other stored experiments are kept%n",
            counts.fitted().value(),
            counts.dropped().value());
    return counts.rows().value();
  }

  private static Set<String> names(List<InputFile> files) {
    return files.stream().map(InputFile::name).collect(Collectors.toCollection(HashSet::new));
  }

  private void update(Iterator<Pieces> batch, Counts counts) {
    String name = FileJobs.runningBatch();
    Storage storage = committer.folder().storage();
    Path part = committer.part(Fits.OF_RECORDS, name);
    boolean exists = storage.exists(part);
    Map<String, List<TableRow>> rows =
        (exists ? ParquetInput.read(storage, part, Fits.OF_RECORDS.columns()) : List.<TableRow>of())
            .stream()
                .collect(
                    Collectors.groupingBy(
                        row -> row.text(Fits.EXPERIMENT), TreeMap::new, Collectors.toList()));
    Set<String> gone = new HashSet<>(rows.keySet());
    gone.removeIf(settled.value()::contains);
    counts.settled().add(rows.size() - gone.size());
    long fits = 0;
    while (batch.hasNext()) {
      Pieces pieces = batch.next();
      gone.remove(pieces.name());
      List<TableRow> stored = rows.get(pieces.name());
      if (stored == null
          || !stored.get(0).text(Fits.SOURCE).equals(pieces.source())
          || pieces.files().stream().anyMatch(changed.value()::contains)) {
        rows.put(pieces.name(), fitter.fit(assembly.join(pieces)));
        fits++;
      }
    }
    if (fits > 0 || !gone.isEmpty()) {
      rows.keySet().removeAll(gone);
      counts.successors().add(exists ? 1 : 0);
      (exists ? committer.ofSuccessors() : committer)
          .commit(Fits.OF_RECORDS, name, rows.values().stream().flatMap(List::stream).iterator());
    }
    counts.fitted().add(fits);
    counts.dropped().add(gone.size());
    counts.rows().add(rows.values().stream().mapToLong(List::size).sum());
  }
}
