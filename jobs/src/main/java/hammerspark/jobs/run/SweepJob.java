package hammerspark.jobs.run;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.fitting.HandedBack;
import hammerspark.jobs.fitting.Portraits;
import hammerspark.jobs.fitting.StudyFitter;
import hammerspark.jobs.report.Report;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.summary.Summariser;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.terminal.SweepAnswers;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;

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
  private static final int FIGURES_COST = 5;
  private static final int BLIND_COST = 400;

  private SweepJob() {}

  /**
   * Runs the job, and returns whether any experiment was fitted.
   *
   * @param estimates the tables that a user hands back
   */
  public static boolean run(Environment environment, StudyRun run, List<String> estimates) {
    Study study = run.study();
    Map<String, String> settings = run.settings();
    HandedBack handed =
        HandedBack.check(
            environment::storage, estimates, study, run.range().from(), run.range().to());
    List<String> estimators =
        Stream.concat(study.estimators().stream(), handed.estimators().stream()).toList();
    if (!estimates.isEmpty()) {
      settings.put("estimators", String.join(",", estimators));
      settings.put("estimates", handed.fingerprint());
    }
    try (ResultStore store = run.open(environment, NAME, settings)) {
      ResultFolder folder = store.folder();
      List<Batch> missing = run.missing(folder, SweepFits.TABLE);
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
          handed.files(),
          (batch, given) -> {
            StudyFitter trials = new StudyFitter(study);
            committer.commit(
                SweepFits.TABLE,
                batch.name(),
                Lazily.flatMap(
                    batch.indices(),
                    index -> trials.fit(index, given.getOrDefault(index, List.of())).iterator()));
          });
      if (!finished) {
        if (!run.missing(folder, SweepFits.TABLE).isEmpty()) {
          throw new UsageException(
              "batches are missing from "
                  + folder
                  + "; the driver and the executors must share that folder");
        }
        long fitted =
            new Summariser(
                    Summariser.OF_SWEEP,
                    estimators,
                    study.cells().stream().map(Cell::keys).toList())
                .write(environment.spark(), committer);
        List<TableRow> curves =
            Portraits.of(
                folder,
                study,
                run.replay() == null ? OptionalLong.empty() : OptionalLong.of(run.range().from()));
        if (!curves.isEmpty()) {
          committer.commit(Accuracy.CURVES, "0", curves.iterator());
        }
        store.finish(record, environment.software(), fitted);
      }
      Report.ofSweep(folder, folder.file(ResultFolder.REPORT));
      SweepAnswers.print(environment.out(), folder);
      return folder.record().fitted() > 0;
    }
  }

  private static long largestBatch(Study study) {
    double size =
        study.cells().stream()
            .mapToDouble(
                cell ->
                    Math.max(1, cell.bench().samples() / 1000.0)
                        * Math.max(
                            1,
                            Math.pow(
                                cell.told().get(0).taps()
                                    * cell.told().get(0).basis().terms()
                                    / 150.0,
                                2)))
            .average()
            .orElseThrow();
    int extra =
        study.cells().stream()
            .mapToInt(cell -> cell.blind() ? BLIND_COST : cell.figures() ? FIGURES_COST : 0)
            .max()
            .orElseThrow();
    return Math.max(
        1,
        (long)
            (BATCH_COST
                / size
                / study.entrants().stream()
                    .mapToInt(
                        entrant -> COSTS.getOrDefault(entrant.estimator(), UNKNOWN_COST) + extra)
                    .sum()));
  }
}
