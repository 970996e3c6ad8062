package hammerspark.jobs.run;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.history.CurrentModels;
import hammerspark.jobs.report.Report;
import hammerspark.jobs.report.TunedFleet;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.results.StoredFits;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.tables.Tunings;
import hammerspark.jobs.terminal.Terminal;
import hammerspark.jobs.terminal.TuningsTable;
import hammerspark.jobs.tuning.LoopTuner;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.LongAccumulator;

/**
 * Gives controller settings for the stored models of a result. It keeps those models beside them,
 * so that its folder stands alone.
 */
public record TuneJob(ResultFolder result, LoopTuner tuner, Destination destination) {
  private static final String NAME = "tune";

  /** Runs the job, and returns whether any loop got settings. */
  public boolean run(Environment environment) {
    RunRecord source = result.recordOfFits();
    if (!source.complete()) {
      environment
          .err()
          .println("warning: " + result + " is not complete, so some models may be missing");
    }
    Map<String, String> settings =
        new TreeMap<>(
            Map.of(
                "result", result.toString(),
                "controller", tuner.goal().derivative() ? "pid" : "pi",
                "robustness", Double.toString(tuner.goal().robustness()),
                "linearise", tuner.goal().linearise() ? "on" : "off",
                "input", Objects.toString(tuner.input(), "each"),
                "estimators", source.value("estimators")));
    ResultFolder folder = destination.folder(environment, NAME, result.path().getName(), settings);
    if (folder.path().equals(result.path())) {
      throw new UsageException(
          "--output is the result that holds the models; choose another folder");
    }
    try (ResultStore store = ResultStore.open(folder, NAME, settings, destination.overwrite())) {
      RunRecord record = RunRecord.starting(NAME, settings, Map.of());
      store.begin(record);
      // The models may have been fitted again, so nothing is kept.
      List.of(Fits.OF_RECORDS, Tunings.TABLE).forEach(store::clear);
      int batches =
          Math.max(2 * environment.spark().defaultParallelism(), result.parts(Fits.NAME).size());
      long rows =
          tune(
              environment,
              StoredFits.byExperiment(environment.spark(), result, batches)
                  .repartitionAndSortWithinPartitions(new HashPartitioner(batches))
                  .values(),
              store.committer(),
              tuner);
      if (folder.count(Tunings.TABLE.name(), Fits.EXPERIMENT) != rows) {
        throw FileJobs.incomplete(folder, "a part of its " + rows + " rows");
      }
      TunedFleet fleet = TunedFleet.of(folder);
      store.finish(record, environment.software(), fleet.tuned());
      Report.ofTunings(folder, folder.file(ResultFolder.REPORT), fleet);
      TuningsTable.print(environment.out(), environment.err(), fleet);
      Terminal.files(environment.out(), folder);
      return fleet.tuned() > 0;
    }
  }

  private static long tune(
      Environment environment, JavaRDD<List<TableRow>> logs, Committer committer, LoopTuner tuner) {
    LongAccumulator rows = environment.spark().sc().longAccumulator();
    Progress.overBatches(
        environment,
        logs,
        batch -> {
          List<TableRow> models = new ArrayList<>();
          batch.forEachRemaining(log -> models.addAll(CurrentModels.of(log)));
          FileJobs.commit(committer, Fits.OF_RECORDS, models.iterator());
          FileJobs.commit(
              committer,
              Tunings.TABLE,
              Lazily.counted(
                  Lazily.flatMap(models.iterator(), fit -> tuner.tune(fit).iterator()), rows));
        });
    return rows.value();
  }
}
