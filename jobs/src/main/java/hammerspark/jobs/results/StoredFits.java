package hammerspark.jobs.results;

import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Reads the rows of a result that hold models: the fits, and the current models with their mark.
 */
public final class StoredFits {
  /** The columns of those rows. */
  public static final Table TABLE =
      new Table(
          Fits.NAME,
          Stream.concat(Fits.OF_RECORDS.columns().stream(), Stream.of(Fits.IS_CURRENT)).toList());

  private StoredFits() {}

  /** Returns the files of both tables. */
  public static List<Path> parts(ResultFolder folder) {
    return Stream.concat(
            folder.parts(Fits.NAME).stream(), folder.parts(Fits.CURRENT.name()).stream())
        .toList();
  }

  /** Returns the rows of one of those files. */
  public static List<TableRow> read(ResultFolder folder, Path part) {
    List<TableRow> rows = ParquetInput.read(folder.storage(), part, Fits.OF_RECORDS.columns());
    if (part.getParent().equals(folder.file(Fits.CURRENT.name()))) {
      rows.forEach(row -> row.set(Fits.IS_CURRENT, true));
    }
    return rows;
  }

  /** Returns the rows of some experiments. A window that has no model may still hold a change. */
  public static List<TableRow> of(ResultFolder folder, Set<String> experiments) {
    return parts(folder).stream()
        .filter(
            part ->
                !ParquetInput.scan(
                    folder.storage(),
                    part,
                    List.of(Fits.EXPERIMENT),
                    row -> !experiments.contains(row.text(Fits.EXPERIMENT))))
        .flatMap(part -> read(folder, part).stream())
        .filter(
            row ->
                experiments.contains(row.text(Fits.EXPERIMENT))
                    && (!FitStatus.failed(row) || row.has(Fits.CHANGE)))
        .toList();
  }

  /** Returns the rows of each experiment, on the executors. */
  public static JavaPairRDD<String, List<TableRow>> byExperiment(
      JavaSparkContext spark, ResultFolder folder, int partitions) {
    List<Path> parts = parts(folder);
    return spark
        .parallelize(parts, Math.max(1, parts.size()))
        .flatMap(part -> read(folder, part).iterator())
        .groupBy(row -> row.text(Fits.EXPERIMENT), partitions)
        .mapValues(rows -> StreamSupport.stream(rows.spliterator(), false).toList());
  }
}
