package hammerspark.jobs.results;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/** A folder of results, for reading. Any process may do so at any time. */
public record ResultFolder(Storage storage, Path path) implements Serializable {
  /** The name of the report in a folder. */
  public static final String REPORT = "report.html";

  static final String RUN = "run.json";

  /** Holds the record while run.json is replaced, on file systems that take two steps for it. */
  static final String NEXT_RUN = "_run.json.next";

  private static final Pattern PART =
      Pattern.compile("part-\\d+(-\\d+)?(\\.next)?\\.(parquet|csv)");

  /** Returns the stored record, if a job has started here. */
  public Optional<RunRecord> findRecord() {
    return Stream.of(RUN, NEXT_RUN)
        .map(this::file)
        .filter(storage::exists)
        .findFirst()
        .map(file -> RunRecord.read(storage, file));
  }

  /** Returns the stored record, which must be there. */
  public RunRecord record() {
    return findRecord()
        .or(this::recordOfSavedFits)
        .orElseThrow(
            () ->
                new UsageException(
                    this
                        + " is not a Hammerspark result: it has no "
                        + RUN
                        + ", and no table of fits"));
  }

  /**
   * Returns the files of fits that a program has written through Spark: in the folder fits, or in
   * this one.
   */
  private List<Path> savedFits() {
    return findRecord().isPresent()
        ? List.of()
        : storage.list(storage.exists(file(Fits.NAME)) ? file(Fits.NAME) : path).stream()
            .map(FileStatus::getPath)
            .filter(file -> file.getName().matches("[^._].*\\.parquet"))
            .toList();
  }

  /** Such fits are a result too. Their rows say what a job would have noted. */
  private Optional<RunRecord> recordOfSavedFits() {
    Set<String> estimators = new LinkedHashSet<>();
    Map<String, String> settings = new LinkedHashMap<>();
    scan(
        Fits.NAME,
        List.of(
            Fits.ESTIMATOR,
            Fits.INPUTS,
            Fits.OUTPUT,
            Fits.LAGS,
            Fits.WINDOW_START,
            Fits.WINDOW_END),
        row -> {
          if (row.has(Fits.LAGS) && row.has(Fits.OUTPUT)) {
            estimators.add(row.text(Fits.ESTIMATOR));
            settings.putIfAbsent("u", String.join(",", row.texts(Fits.INPUTS)));
            settings.putIfAbsent("y", row.text(Fits.OUTPUT));
            if (row.has(Fits.WINDOW_START)) {
              settings.putIfAbsent(
                  "window",
                  Double.toString(row.number(Fits.WINDOW_END) - row.number(Fits.WINDOW_START)));
            }
          }
          return true;
        });
    settings.put("estimators", String.join(",", estimators));
    return Optional.of(new RunRecord(RunRecord.FORMAT, "identify", settings, Map.of(), true))
        .filter(unused -> !estimators.isEmpty());
  }

  /**
   * Returns the place for a report or an export. In a bare table it gets a name that Spark and
   * Arrow pass over.
   */
  public Path beside(String name) {
    return file(findRecord().isPresent() || storage.exists(file(Fits.NAME)) ? name : "_" + name);
  }

  /** Returns the stored record of a sweep or an identification. */
  public RunRecord recordOfFits() {
    RunRecord record = record();
    if (!List.of("sweep", "identify", "tune").contains(record.job())) {
      throw new UsageException(
          this
              + " holds no models: it was written by "
              + record.job()
              + ", not by sweep or identify");
    }
    return record;
  }

  public Path file(String name) {
    return new Path(path, name);
  }

  /** Returns the committed files of a table, in order. */
  public List<Path> parts(String table) {
    List<Path> files = partsAndHeirs(table);
    Set<Path> outdated =
        files.stream()
            .filter(Succession::isHeir)
            .map(Succession::partOf)
            .collect(Collectors.toSet());
    return files.isEmpty() && table.equals(Fits.NAME)
        ? savedFits()
        : files.stream().filter(file -> !outdated.contains(file)).toList();
  }

  List<Path> partsAndHeirs(String table) {
    return storage.list(file(table)).stream()
        .map(FileStatus::getPath)
        .filter(part -> PART.matcher(part.getName()).matches())
        .toList();
  }

  /** Counts the rows of a table, by one of its columns. */
  public long count(String table, Column column) {
    long[] rows = {0};
    scan(table, List.of(column), row -> ++rows[0] > 0);
    return rows[0];
  }

  /** Hands some columns of each row to a visitor, for as long as that returns true. */
  public void scan(String table, List<Column> columns, Predicate<TableRow> visitor) {
    for (Path part : parts(table)) {
      if (!ParquetInput.scan(storage, part, columns, visitor)) {
        return;
      }
    }
  }

  /** Returns all rows of a table that is known to be small. */
  public List<TableRow> read(Table table) {
    List<TableRow> rows = new ArrayList<>();
    scan(table.name(), table.columns(), rows::add);
    return rows;
  }

  @Override
  public String toString() {
    return Storage.display(path);
  }
}
