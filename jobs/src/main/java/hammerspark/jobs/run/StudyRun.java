package hammerspark.jobs.run;

import hammerspark.jobs.fitting.EstimateFile;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * A study on its way into a folder: what sweep and simulate share.
 *
 * @param replay the one experiment to make, or null for all
 * @param batchSize the experiments in a file, or null to suit their cost
 */
public record StudyRun(
    Study study, @Nullable String replay, @Nullable Long batchSize, Destination destination) {
  private static final String RUNS = "runs";

  /**
   * One Spark job holds so many batches for each core. So the driver plans no more than that ahead,
   * and the cores that idle at a job's end lose half a percent.
   */
  private static final int ROUNDS_IN_A_JOB = 100;

  /**
   * Commits one batch on an executor, given the estimates that were handed back for its
   * experiments.
   */
  interface Work extends BiConsumer<Batch, Map<Long, List<TableRow>>>, Serializable {}

  /** Returns the settings that the folder must share. */
  Map<String, String> settings() {
    Map<String, String> settings = new LinkedHashMap<>(study.settings());
    if (replay != null) {
      var unused = range();
      settings.put("replay", replay);
    }
    return settings;
  }

  Batch range() {
    return replay == null
        ? new Batch(0, study.size())
        : new Batch(study.indexOf(replay), study.indexOf(replay) + 1);
  }

  /** Locks the folder. A stored run may be extended, but not cut short. */
  ResultStore open(Environment environment, String job, Map<String, String> settings) {
    ResultFolder folder = destination.folder(environment, job, study.name(), settings);
    if (destination.output() == null && folder.findRecord().filter(this::isLonger).isPresent()) {
      folder = destination.folder(environment, job, study.name(), List.of(settings, study.runs()));
    }
    ResultStore store = ResultStore.open(folder, job, settings, destination.overwrite());
    Optional<RunRecord> longer = store.previous().filter(this::isLonger);
    if (longer.isPresent()) {
      store.close();
      throw store.refusal(
          "runs was "
              + longer.get().value(RUNS)
              + " and is now "
              + study.runs()
              + ", and a study can only grow");
    }
    return store;
  }

  private boolean isLonger(RunRecord stored) {
    return replay == null && Long.parseLong(stored.value(RUNS)) > study.runs();
  }

  /** Returns the record of the run as it starts. */
  RunRecord record(String job, Map<String, String> settings) {
    Map<String, String> details =
        new TreeMap<>(
            Map.of(
                "study",
                study.name(),
                "title",
                study.title(),
                "description",
                study.description(),
                RUNS,
                Long.toString(replay == null ? study.runs() : 1)));
    details.values().removeIf(String::isEmpty);
    return RunRecord.starting(job, settings, details);
  }

  /** Returns the experiments that a table lacks. */
  List<Batch> missing(ResultFolder folder, Table table) {
    return range().without(folder.parts(table.name()));
  }

  /** Does what is missing, in batches of at most some size. */
  void complete(
      Environment environment,
      List<Batch> missing,
      long largest,
      List<EstimateFile> estimates,
      Work work) {
    long total = missing.stream().mapToLong(Batch::size).sum();
    long all = range().size();
    environment
        .err()
        .printf(
            Locale.ROOT,
            "%s: %,d %s%s%n",
            study.name(),
            all,
            all == 1 ? "experiment" : "experiments",
            total < all
                ? String.format(Locale.ROOT, ", of which %,d are stored already", all - total)
                : "");
    if (total == 0) {
      return;
    }
    // A whole number of rounds over the cores, so that none idles at the end.
    long cores = environment.spark().defaultParallelism();
    long pieces = cores * Math.max(2, (total + cores * largest - 1) / (cores * largest));
    long size = batchSize != null ? batchSize : (total + pieces - 1) / pieces;
    Iterator<Batch> waiting =
        Lazily.flatMap(missing.iterator(), batch -> batch.cut(size).iterator());
    try (Progress progress = new Progress(environment, total)) {
      Progress.Counter counter = progress.counter();
      while (waiting.hasNext()) {
        List<Batch> wave = new ArrayList<>();
        while (waiting.hasNext() && wave.size() < ROUNDS_IN_A_JOB * cores) {
          wave.add(waiting.next());
        }
        withEstimates(environment, wave, estimates)
            .foreach(
                pair -> {
                  Batch batch = pair._1();
                  work.accept(batch, pair._2());
                  counter.experiments().add(batch.size());
                  counter.work().add(batch.size());
                });
      }
    }
  }

  /** Returns each batch in a partition of its own, with the estimates of its experiments. */
  private JavaRDD<Tuple2<Batch, Map<Long, List<TableRow>>>> withEstimates(
      Environment environment, List<Batch> batches, List<EstimateFile> files) {
    JavaRDD<Batch> own = environment.spark().parallelize(batches, batches.size());
    if (files.isEmpty()) {
      return own.map(batch -> new Tuple2<>(batch, Map.of()));
    }
    Study known = study;
    long[] starts = batches.stream().mapToLong(Batch::from).toArray();
    long end = batches.get(batches.size() - 1).to();
    JavaRDD<TableRow> rows =
        environment
            .spark()
            .parallelize(files, files.size())
            .flatMapToPair(
                file -> {
                  List<Tuple2<Integer, TableRow>> placed = new ArrayList<>();
                  file.forEach(
                      row -> {
                        long index = known.indexOf(row.text(Fits.EXPERIMENT));
                        int found = Arrays.binarySearch(starts, index);
                        if (index >= starts[0] && index < end) {
                          placed.add(new Tuple2<>(found < 0 ? -found - 2 : found, row));
                        }
                      });
                  return placed.iterator();
                })
            .partitionBy(new HashPartitioner(batches.size()))
            .values();
    return own.zip(
            rows.glom()
                .map(
                    all ->
                        all.stream()
                            .sorted(Comparator.comparing(row -> row.text(Fits.ESTIMATOR)))
                            .collect(
                                Collectors.groupingBy(
                                    row -> known.indexOf(row.text(Fits.EXPERIMENT))))))
        .map(pair -> pair);
  }
}
