package hammerspark.jobs.run;

import hammerspark.jobs.fitting.Answers;
import hammerspark.jobs.fitting.StudyTables;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.terminal.Terminal;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/** Writes the experiments of a study, and the systems behind them. */
public final class SimulateJob {
  private static final String NAME = "simulate";
  private static final long BATCH_ROWS = 4_000_000;

  private SimulateJob() {}

  public static void run(Environment environment, StudyRun run, boolean csv) {
    Study study = run.study();
    Answers.requireNoFunction(study);
    Map<String, String> settings = run.settings();
    settings.remove("estimators");
    settings.put("format", csv ? "csv" : "parquet");
    try (ResultStore store = run.open(environment, NAME, settings)) {
      ResultFolder folder = store.folder();
      RunRecord record = run.record(NAME, settings);
      store.begin(record);
      // A batch is done once its samples are there. Truth without them is from a batch that died.
      Set<String> done =
          folder.parts(SignalTables.SAMPLES.name()).stream()
              .map(Path::getName)
              .collect(Collectors.toSet());
      folder.parts(SignalTables.TRUTH.name()).stream()
          .filter(part -> !done.contains(part.getName()))
          .forEach(part -> folder.storage().delete(part, false));
      Committer committer = store.committer();
      long longest =
          study.cells().stream().mapToLong(cell -> cell.bench().samples()).max().orElseThrow();
      run.complete(
          environment,
          run.missing(folder, SignalTables.SAMPLES),
          Math.max(1, BATCH_ROWS / longest),
          List.of(),
          (batch, unused) -> {
            BiConsumer<Table, Iterator<TableRow>> commit =
                csv
                    ? (table, rows) -> committer.commitCsv(table, batch.name(), rows)
                    : (table, rows) -> committer.commit(table, batch.name(), rows);
            commit.accept(
                SignalTables.TRUTH,
                Lazily.flatMap(batch.indices(), index -> StudyTables.truth(study, index)));
            commit.accept(
                SignalTables.samples(study.inputs()),
                Lazily.flatMap(batch.indices(), index -> StudyTables.samples(study, index)));
          });
      store.finish(record, environment.software(), 0);
      Terminal.files(environment.out(), folder);
    }
  }
}
