package hammerspark.jobs.summary;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import scala.Tuple2;

/**
 * Reads the fits, on the executors, and writes the summary, the comparisons and the accuracy. The
 * rows of an experiment stand together in one file, so pairing them needs no join.
 *
 * @param scenarios the key columns of each scenario, in order; one empty row for recorded data
 */
public record Summariser(List<Column> metrics, List<String> estimators, List<TableRow> scenarios) {
  public static final List<Column> OF_SWEEP =
      List.of(
          Fits.FIT_G,
          Fits.FIT_F,
          Fits.FIT_G_ALIGNED,
          Fits.FIT_F_CENTRED,
          Fits.COVERAGE_G,
          Fits.FIT_Y,
          Fits.FIT_SIMULATION,
          Fits.OBJECTIVE,
          Fits.SECONDS);
  public static final List<Column> OF_RECORDS =
      List.of(Fits.FIT_Y, Fits.FIT_VALIDATION, Fits.RMSE_VALIDATION, Fits.SECONDS);

  private static final Set<Column> LOWER_IS_BETTER = Set.of(Fits.OBJECTIVE, Fits.RMSE_VALIDATION);
  private static final Set<Column> NOT_COMPARED = Set.of(Fits.COVERAGE_G, Fits.SECONDS);
  private static final int FILES_PER_TASK = 8;

  /** A file of a sweep has up to 25,000 rows, whose sums take some 4 MB. */
  private static final int FILES_ON_DRIVER = 8;

  private static final int CENSUS = -1;

  /** One estimator against itself stands for its own values. */
  private record Group(String scenario, int estimator, int baseline) implements Serializable {
    boolean own() {
      return estimator == baseline;
    }
  }

  /** The place is that of a metric, of a quantity after those, or {@link #CENSUS}. */
  private record Key(Group group, int place) implements Serializable {}

  /** Writes the tables, and returns the number of fits that have a model. */
  public long write(JavaSparkContext spark, Committer committer) {
    ResultFolder folder = committer.folder();
    List<Path> parts = folder.parts(Fits.NAME);
    // Sweeps of earlier formats lack the columns of each run's errors.
    int quantities =
        metrics.equals(OF_SWEEP) && committer.format() >= SweepFits.G.rmse().since()
            ? SweepFits.ALL.size()
            : 0;
    JavaRDD<Path> files =
        spark.parallelize(
            parts, Math.max(spark.defaultParallelism(), parts.size() / FILES_PER_TASK));
    boolean onePlant =
        scenarios.stream().anyMatch(keys -> keys.has(Fits.SYSTEM_B) || keys.has(Fits.SYSTEM_MODEL));
    FileTally tally =
        new FileTally(
            folder.storage(),
            metrics,
            quantities,
            estimators,
            onePlant ? MeanErrors.of(files, folder.storage()) : MeanErrors.NONE);
    Map<Key, TableRow> found = rows(files.flatMapToPair(tally::of), tally, parts.size());
    List<TableRow> summary = new ArrayList<>();
    List<TableRow> comparisons = new ArrayList<>();
    List<TableRow> accuracy = new ArrayList<>();
    long fitted = 0;
    for (TableRow scenario : scenarios) {
      for (int pair = 0; pair < estimators.size() * estimators.size(); pair++) {
        Group group =
            new Group(
                scenario.text(Fits.SCENARIO), pair / estimators.size(), pair % estimators.size());
        TableRow census = found.getOrDefault(new Key(group, CENSUS), new TableRow());
        fitted += census.whole(Summaries.COUNT);
        for (int place = 0; place < metrics.size() + quantities; place++) {
          TableRow row = found.get(new Key(group, place));
          if (row == null) {
            continue;
          }
          row.fillFrom(scenario).set(Fits.ESTIMATOR, estimators.get(group.estimator()));
          if (place >= metrics.size()) {
            accuracy.add(
                row.set(Accuracy.QUANTITY, SweepFits.ALL.get(place - metrics.size()).name()));
          } else {
            row.fillFrom(census)
                .set(Summaries.BASELINE, estimators.get(group.baseline()))
                .set(Summaries.METRIC, metrics.get(place).name());
            (group.own() ? summary : comparisons).add(row);
          }
        }
      }
    }
    Stream.of(comparisons, accuracy)
        .forEach(rows -> rows.removeIf(row -> row.whole(Summaries.COUNT) == 0));
    committer.commit(Summaries.SUMMARY, "0", summary.iterator());
    committer.commit(Summaries.COMPARISONS, "0", comparisons.iterator());
    if (quantities > 0) {
      committer.commit(Accuracy.TABLE, "0", accuracy.iterator());
    }
    return fitted;
  }

  /**
   * The sums of a few files fit on the driver. For them a shuffle would take longer than all else.
   */
  private static Map<Key, TableRow> rows(
      JavaPairRDD<Key, Serializable> shares, FileTally tally, int files) {
    return files <= FILES_ON_DRIVER
        ? shares.reduceByKeyLocally(Summariser::merged).entrySet().parallelStream()
            .collect(
                Collectors.toMap(
                    Map.Entry::getKey, entry -> tally.row(entry.getKey(), entry.getValue())))
        : new HashMap<>(
            shares
                .reduceByKey(Summariser::merged)
                .mapToPair(entry -> new Tuple2<>(entry._1(), tally.row(entry._1(), entry._2())))
                .collectAsMap());
  }

  private static Serializable merged(Serializable first, Serializable second) {
    return first instanceof Tally tally
        ? tally.absorb((Tally) second)
        : first instanceof ErrorSums sums
            ? sums.absorb((ErrorSums) second)
            : ((Census) first).absorb((Census) second);
  }

  /** What one file adds to a group. */
  private record Share(Tally[] tallies, ErrorSums[] errors, Census census) {
    Stream<Tuple2<Key, Serializable>> keyed(Group group) {
      List<Serializable> all = new ArrayList<>(List.of(census));
      all.addAll(List.of(tallies));
      all.addAll(List.of(errors));
      return IntStream.range(0, all.size())
          .mapToObj(i -> new Tuple2<>(new Key(group, CENSUS + i), all.get(i)));
    }
  }

  private record FileTally(
      Storage storage,
      List<Column> metrics,
      int quantities,
      List<String> estimators,
      MeanErrors means)
      implements Serializable {
    TableRow row(Key key, Serializable sums) {
      if (sums instanceof Tally tally) {
        return key.group().own()
            ? tally.summary()
            : tally.comparison(!LOWER_IS_BETTER.contains(metrics.get(key.place())));
      }
      return sums instanceof ErrorSums errors ? errors.row() : ((Census) sums).row();
    }

    Iterator<Tuple2<Key, Serializable>> of(Path part) {
      Map<Group, Share> shares = new HashMap<>();
      List<TableRow> earlier = new ArrayList<>();
      ParquetInput.scanValues(
          storage,
          part,
          Stream.of(
                  List.of(
                      Fits.EXPERIMENT,
                      Fits.OUTPUT,
                      Fits.ESTIMATOR,
                      Fits.STATUS,
                      Fits.VERDICT,
                      Fits.WINDOW_HASH,
                      Fits.SCENARIO),
                  metrics,
                  quantities > 0 ? SweepFits.COLUMNS : List.<Column>of())
              .flatMap(List::stream)
              .toList(),
          row -> {
            earlier.removeIf(
                other ->
                    !other.text(Fits.EXPERIMENT).equals(row.text(Fits.EXPERIMENT))
                        || !other.text(Fits.OUTPUT).equals(row.text(Fits.OUTPUT))
                        || !other.text(Fits.WINDOW_HASH).equals(row.text(Fits.WINDOW_HASH)));
            earlier.add(row);
            byte level = Tally.levelOf(row.text(Fits.EXPERIMENT));
            for (TableRow first : earlier) {
              Group group =
                  new Group(
                      row.text(Fits.SCENARIO),
                      estimators.indexOf(first.text(Fits.ESTIMATOR)),
                      estimators.indexOf(row.text(Fits.ESTIMATOR)));
              add(shares.computeIfAbsent(group, this::empty), first, row, group, level);
            }
            return true;
          });
      return shares.entrySet().stream()
          .flatMap(entry -> entry.getValue().keyed(entry.getKey()))
          .iterator();
    }

    private Share empty(Group group) {
      return new Share(
          Stream.generate(() -> new Tally(Tally.EXACT_LIMIT))
              .limit(metrics.size())
              .toArray(Tally[]::new),
          Stream.generate(ErrorSums::new)
              .limit(group.own() ? quantities : 0)
              .toArray(ErrorSums[]::new),
          new Census());
    }

    private void add(Share share, TableRow first, TableRow second, Group group, byte level) {
      if (group.own()) {
        share.census().add(first);
      }
      for (int i = 0; i < share.errors().length; i++) {
        share.errors()[i].add(SweepFits.ALL.get(i), first, means, level);
      }
      for (int i = 0; i < metrics.size(); i++) {
        Column metric = metrics.get(i);
        if (group.own()) {
          share.tallies()[i].add(first.number(metric), level);
        } else if (!NOT_COMPARED.contains(metric)) {
          share.tallies()[i].add(first.number(metric) - second.number(metric), level);
        }
      }
    }
  }
}
