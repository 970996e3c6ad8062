package hammerspark.jobs.export;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import hammerspark.estimators.model.Verdict;
import hammerspark.jobs.files.Resources;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.history.CurrentModels;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.results.StoredFits;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.CsvOutput;
import hammerspark.jobs.tables.FitRow;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.tables.Tunings;
import hammerspark.jobs.tuning.LoopTuner;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/**
 * Streams a result into files of another format.
 *
 * @param experiment the only one whose rows are written, or null for all
 * @param current whether a log with windows gives only its current model
 */
public record Export(
    ResultFolder folder, Path target, @Nullable String experiment, boolean current) {
  private static final String SIMULATE = "hammerspark_simulate.m";
  private static final List<Table> PLAIN_TABLES =
      List.of(
          Summaries.SUMMARY,
          Summaries.COMPARISONS,
          Accuracy.TABLE,
          Accuracy.CURVES,
          SignalTables.TRUTH,
          SignalTables.PREDICTIONS,
          SignalTables.SCORES,
          Tunings.TABLE);

  private Table fits() {
    return (folder.record().job().equals("sweep") ? SweepFits.TABLE : Fits.OF_RECORDS)
        .inFormat(folder.record().format());
  }

  private Stream<Table> tables() {
    RunRecord record = folder.record();
    int[] most = {1};
    folder.parts(SignalTables.TRUTH.name()).stream()
        .filter(part -> part.getName().endsWith(".parquet"))
        .forEach(
            part ->
                ParquetInput.read(
                        folder.storage(), part, List.of(Fits.EXPERIMENT, SignalTables.CHANNEL))
                    .forEach(
                        row -> most[0] = Math.max(most[0], (int) row.whole(SignalTables.CHANNEL))));
    int inputs = most[0];
    return Stream.concat(Stream.of(fits(), SignalTables.samples(inputs)), PLAIN_TABLES.stream())
        .map(table -> table.inFormat(record.format()));
  }

  /** Writes one file for each table, and returns them. */
  public List<Path> csv() {
    List<Path> written = new ArrayList<>();
    for (Table table :
        tables()
            .filter(
                table ->
                    folder.parts(table.name()).stream()
                        .anyMatch(part -> part.getName().endsWith(".parquet")))
            .toList()) {
      Path file = new Path(target, table.name() + ".csv");
      folder
          .storage()
          .replace(
              file,
              out -> {
                CsvOutput csv = new CsvOutput(out, table);
                each(table, csv::write);
                csv.finish();
              });
      written.add(file);
    }
    return written;
  }

  /** Writes the models as one JSON array, and returns the file. */
  public List<Path> json() {
    Path file = new Path(target, "models.json");
    Table fits = fits();
    folder
        .storage()
        .replace(
            file,
            out -> {
              try (JsonGenerator json =
                  new ObjectMapper()
                      .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
                      .getFactory()
                      .createGenerator(out)
                      .disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET)
                      .useDefaultPrettyPrinter()) {
                json.writeStartArray();
                eachModel(
                    row -> {
                      Map<String, @Nullable Object> cells = new LinkedHashMap<>();
                      fits.columns().forEach(column -> cells.put(column.name(), row.boxed(column)));
                      json.writeObject(cells);
                    });
                json.writeEndArray();
              }
            });
    return List.of(file);
  }

  /**
   * Writes the models as struct arrays, with the function that runs them, and returns the files.
   */
  public List<Path> mat() {
    MatModels models =
        new MatModels(
            folder.storage(),
            target,
            Stream.concat(fits().columns().stream(), Stream.of(Fits.MODEL)).distinct().toList());
    eachModel(
        row -> models.add(row.has(Fits.MODEL) ? row : row.set(Fits.MODEL, FitRow.modelOf(row))));
    return Stream.concat(
            models.finish().stream(),
            Stream.of(
                write(
                    SIMULATE,
                    out ->
                        out.write(
                            Resources.text(Export.class, SIMULATE)
                                .getBytes(StandardCharsets.UTF_8)))))
        .toList();
  }

  /** Writes booktabs tables, and a document that shows them all. */
  public List<Path> latex() {
    List<Path> written = new ArrayList<>();
    new LatexTables(folder, this::wanted)
        .files()
        .forEach(
            (name, text) ->
                written.add(write(name, out -> out.write(text.getBytes(StandardCharsets.UTF_8)))));
    return written;
  }

  /**
   * Writes a header and a source for each model, and for each controller that was tuned for it, and
   * returns them.
   */
  public List<Path> c() {
    Map<String, List<TableRow>> tunings =
        folder.read(Tunings.TABLE).stream()
            .filter(row -> row.has(Tunings.KP))
            .collect(Collectors.groupingBy(row -> row.text(Fits.EXPERIMENT)));
    List<Path> written = new ArrayList<>();
    eachNamed(
        model ->
            Stream.concat(
                    Stream.of(new CModel(model).files()),
                    tunings.getOrDefault(model.row().text(Fits.EXPERIMENT), List.of()).stream()
                        .filter(row -> LoopTuner.isOf(row, model.row()))
                        .map(row -> new CController(model, row).files()))
                .forEach(
                    files ->
                        files.forEach(
                            (name, text) ->
                                written.add(
                                    write(
                                        name,
                                        out ->
                                            out.write(text.getBytes(StandardCharsets.UTF_8)))))));
    return written;
  }

  /** Writes the figures by operating point and the step responses, and returns both files. */
  public List<Path> tables(Optional<Double> period, Optional<Double> horizon) {
    return List.of(
        plain(PlainTables.GAINS, PlainTables::gains),
        plain(PlainTables.STEPS, model -> PlainTables.steps(model, period, horizon)));
  }

  private Path plain(Table table, Function<NamedModel, Stream<TableRow>> rows) {
    return write(
        table.name() + ".csv",
        out -> {
          CsvOutput csv = new CsvOutput(out, table);
          eachNamed(
              model -> {
                for (TableRow row : rows.apply(model).toList()) {
                  csv.write(row);
                }
              });
          csv.finish();
        });
  }

  /** Writes a co-simulation unit for each model, and returns them. */
  public List<Path> fmu(Optional<Double> clockUnit) {
    // A refusal must come before the first file.
    eachNamed(
        model -> {
          var unused = model.seconds(clockUnit);
        });
    List<Path> written = new ArrayList<>();
    eachNamed(
        model ->
            written.add(
                write(model.name() + ".fmu", new Fmu(model, model.seconds(clockUnit))::writeTo)));
    return written;
  }

  private Path write(String name, Storage.Content content) {
    Path file = new Path(target, name);
    folder.storage().replace(file, content);
    return file;
  }

  private void eachNamed(Visitor<NamedModel> visitor) {
    boolean severalEstimators = folder.record().value("estimators").contains(",");
    boolean dated = !current && !folder.record().job().equals("tune");
    Set<String> taken = new HashSet<>();
    eachModel(
        row -> {
          // A model that is left out keeps its name, so that no other's changes.
          NamedModel model = NamedModel.of(row, severalEstimators, dated, taken);
          if (experiment != null || !FitStatus.verdict(row).equals(Optional.of(Verdict.UNUSABLE))) {
            visitor.accept(model);
          }
        });
  }

  /** Tells whether there is a model to write. */
  public boolean hasModel() {
    List<TableRow> found = new ArrayList<>();
    folder.scan(
        Fits.NAME,
        List.of(Fits.EXPERIMENT, Fits.STATUS),
        row -> FitStatus.failed(row) || !wanted(row) || !found.add(row));
    return !found.isEmpty();
  }

  /** Returns the names and messages of the models to write that are unusable. */
  public List<TableRow> unusable() {
    List<TableRow> found = new ArrayList<>();
    scan(
        new Table(
            Fits.NAME,
            List.of(Fits.EXPERIMENT, Fits.OUTPUT, Fits.STATUS, Fits.VERDICT, Fits.MESSAGE)),
        row ->
            FitStatus.failed(row)
                || !wanted(row)
                || !FitStatus.verdict(row).equals(Optional.of(Verdict.UNUSABLE))
                || found.add(row));
    return found;
  }

  /** The rows of a summary belong to no experiment, and stay. */
  private boolean wanted(TableRow row) {
    return experiment == null
        || !row.has(Fits.EXPERIMENT)
        || experiment.equals(row.text(Fits.EXPERIMENT));
  }

  private interface Visitor<T> {
    void accept(T item) throws IOException;
  }

  /**
   * Every exported model that has g has b and a too, so that one line of code simulates them all.
   */
  private void eachModel(Visitor<TableRow> visitor) {
    each(
        fits(),
        row -> {
          if (!FitStatus.failed(row)) {
            visitor.accept(
                row.has(Fits.A) || !row.has(Fits.G)
                    ? row
                    : row.set(Fits.B, row.numbers(Fits.G)).set(Fits.A, new double[] {1}));
          }
        });
  }

  private void scan(Table table, Predicate<TableRow> visitor) {
    if (!current || !table.name().equals(Fits.NAME)) {
      folder.scan(table.name(), table.columns(), visitor);
      return;
    }
    // In the order of their names, so that two which share one keep their numbers from night to
    // night.
    SortedMap<String, List<TableRow>> logs = new TreeMap<>();
    for (Path part : StoredFits.parts(folder)) {
      StoredFits.read(folder, part).stream()
          .filter(this::wanted)
          .forEach(
              row ->
                  logs.computeIfAbsent(row.text(Fits.EXPERIMENT), name -> new ArrayList<>())
                      .add(row));
    }
    var unused =
        logs.values().stream().flatMap(rows -> CurrentModels.of(rows).stream()).allMatch(visitor);
  }

  private void each(Table table, Visitor<TableRow> visitor) {
    scan(
        table,
        row -> {
          try {
            if (wanted(row)) {
              visitor.accept(row);
            }
            return true;
          } catch (IOException failure) {
            throw new StorageException("write to", target, failure);
          }
        });
  }
}
