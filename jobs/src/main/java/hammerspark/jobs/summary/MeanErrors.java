package hammerspark.jobs.summary;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * The direction of each mean error curve of a sweep. Along it, the runs' errors have the size of
 * that curve as their mean, so a curve's bias and spread follow as a single number's do.
 *
 * @param directions of unit norm, by scenario, estimator and column
 */
record MeanErrors(Map<List<String>, double[]> directions) implements Serializable {
  static final MeanErrors NONE = new MeanErrors(Map.of());

  private static final List<Column> CURVES =
      List.of(SweepFits.G.errors().orElseThrow(), SweepFits.F.errors().orElseThrow());

  /** Reads the errors on the executors. */
  static MeanErrors of(JavaRDD<Path> parts, Storage storage) {
    return new MeanErrors(
        new HashMap<>(
            parts
                .flatMapToPair(part -> sums(storage, part))
                .reduceByKey(ExactSums::absorb)
                .mapValues(
                    sums ->
                        Vectors.scaled(
                            1 / (Vectors.norm(sums.totals()) + Double.MIN_NORMAL), sums.totals()))
                .collectAsMap()));
  }

  private static Iterator<Tuple2<List<String>, ExactSums>> sums(Storage storage, Path part) {
    Map<List<String>, ExactSums> sums = new HashMap<>();
    ParquetInput.scan(
        storage,
        part,
        Stream.concat(Stream.of(Fits.SCENARIO, Fits.ESTIMATOR), CURVES.stream()).toList(),
        row -> {
          CURVES.stream()
              .filter(row::has)
              .forEach(
                  curve ->
                      sums.computeIfAbsent(key(row, curve), unused -> new ExactSums())
                          .add(0, row.numbers(curve)));
          return true;
        });
    return sums.entrySet().stream()
        .map(entry -> new Tuple2<>(entry.getKey(), entry.getValue()))
        .iterator();
  }

  private static List<String> key(TableRow row, Column curve) {
    return List.of(row.text(Fits.SCENARIO), row.text(Fits.ESTIMATOR), curve.name());
  }

  /** Returns a run's error along the mean one, or NaN if the runs have none in common. */
  double along(TableRow row, SweepFits.CurveColumns quantity) {
    return quantity
        .errors()
        .filter(row::has)
        .map(
            curve -> {
              double[] direction = requireNonNull(directions.get(key(row, curve)));
              return Vectors.dot(direction, Arrays.copyOf(row.numbers(curve), direction.length));
            })
        .orElse(Double.NaN);
  }
}
