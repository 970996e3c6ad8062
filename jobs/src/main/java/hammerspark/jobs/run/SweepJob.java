package hammerspark.jobs.run;

import hammerspark.estimators.Estimators;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.fitting.StudyFitter;
import hammerspark.jobs.report.Report;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.summary.Summariser;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.terminal.Terminal;
import java.util.List;
import java.util.Map;

/** Simulates and fits a Monte Carlo study. */
public final class SweepJob {
  private static final String NAME = "sweep";

  /** A batch is about this many of the paper's KOP fits: some seconds, and some megabytes. */
  private static final double BATCH_COST = 25_000;

  /** Rough costs in KOP fits. They only size the batches. */
  private static final Map<String, Integer> COSTS =
      Map.of(
          "kop",
          1,
          "linear",
          1,
          "als",
          1,
          "ls-op",
          2,
          "kop-dc",
          2,
          "nlhw",
          4,
          "kop-robust",
          50,
          "kop-oe",
          200,
          "auto",
          200);

  private static final int UNKNOWN_COST = 15;

  private SweepJob() {}

  /** Runs the job, and returns whether any experiment was fitted. */
  public static boolean run(Environment environment, StudyRun run) {
    Study study = run.study();
    Map<String, String> settings = run.settings();
    try (ResultStore store = run.open(environment, NAME, settings)) {
      ResultFolder folder = store.folder();
      List<Batch> missing = run.missing(folder, Fits.OF_SWEEP);
      Committer committer = store.committer();
      boolean finished =
          missing.isEmpty()
              && store.previous().filter(RunRecord::complete).isPresent()
              && !folder.parts(Summaries.SUMMARY.name()).isEmpty();
      RunRecord record = run.record(NAME, settings);
      if (!finished) {
        store.begin(record);
      }
      run.complete(
          environment,
          missing,
          largestBatch(study),
          batch -> {
            StudyFitter trials =
                new StudyFitter(study, study.estimators().stream().map(Estimators::named).toList());
            committer.commit(
                Fits.OF_SWEEP,
                batch.name(),
                Lazily.flatMap(batch.indices(), index -> trials.fit(index).iterator()));
          });
      if (!finished) {
        if (!run.missing(folder, Fits.OF_SWEEP).isEmpty()) {
          throw new UsageException(
              "batches are missing from "
                  + folder
                  + "; the driver and the executors must share that folder");
        }
        long fitted =
            new Summariser(
                    Summariser.OF_SWEEP,
                    study.estimators(),
                    study.cells().stream().map(Cell::keys).toList())
                .write(environment.spark(), committer);
        store.finish(record, environment.software(), fitted);
      }
      Report.ofSweep(folder, folder.file(ResultFolder.REPORT));
      Terminal.sweep(environment.out(), folder);
      return folder.record().fitted() > 0;
    }
  }

  private static long largestBatch(Study study) {
    double size =
        study.cells().stream()
            .mapToDouble(
                cell ->
                    Math.max(1, cell.scenario().samples() / 1000.0)
                        * Math.max(
                            1,
                            Math.pow(
                                cell.structure().lags() * cell.structure().basis().terms() / 150.0,
                                2)))
            .average()
            .orElseThrow();
    return Math.max(
        1,
        (long)
            (BATCH_COST
                / size
                / study.estimators().stream()
                    .mapToInt(name -> COSTS.getOrDefault(name, UNKNOWN_COST))
                    .sum()));
  }
}
