package hammerspark.jobs.run;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.fitting.Trace;
import hammerspark.jobs.fitting.Training;
import hammerspark.jobs.history.CurrentModels;
import hammerspark.jobs.history.Window;
import hammerspark.jobs.input.InputPlan;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.Recordings;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.report.Ranking;
import hammerspark.jobs.report.Report;
import hammerspark.jobs.report.Scoreboard;
import hammerspark.jobs.report.TunedFleet;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.results.StoredFits;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.TableRow;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Makes the report of a stored result. */
public final class ReportJob {
  private static final int MOST_NAMED = 100;

  private ReportJob() {}

  /**
   * Writes the report and returns its path.
   *
   * @param output a folder or an HTML file, or null for the result's own folder
   * @param named the experiments to draw, or none for the best, the typical and the worst
   */
  public static Path run(
      Environment environment, ResultFolder folder, @Nullable String output, List<String> named) {
    RunRecord record =
        folder.record().job().equals("predict") ? folder.record() : folder.recordOfFits();
    if (!record.complete()) {
      throw new UsageException(
          folder + " is not complete; run the command that made it again, and it will go on");
    }
    Path place =
        output == null ? folder.beside(ResultFolder.REPORT) : environment.storage().resolve(output);
    Path target = place.getName().endsWith(".html") ? place : new Path(place, ResultFolder.REPORT);
    if (named.size() > (record.job().equals("identify") ? MOST_NAMED : 0)) {
      throw new UsageException(
          "--experiments takes up to "
              + MOST_NAMED
              + " names from a result of identify; for one of a sweep, use simulate --replay and"
              + " then identify");
    }
    if (record.job().equals("sweep")) {
      Report.ofSweep(folder, target);
    } else if (record.job().equals("tune")) {
      Report.ofTunings(folder, target, TunedFleet.of(folder));
    } else if (record.job().equals("predict")) {
      Report.ofScores(folder, target, Scoreboard.of(folder));
    } else {
      ofRecords(environment, folder, target, Ranking.of(folder), named);
    }
    return target;
  }

  static void ofRecords(
      Environment environment,
      ResultFolder folder,
      Path target,
      Ranking ranking,
      List<String> named) {
    if (!named.isEmpty()) {
      ranking =
          ranking.drawing(
              named.stream()
                  .collect(
                      Collectors.toMap(
                          name -> name, name -> "", (first, second) -> first, LinkedHashMap::new)));
    }
    List<TableRow> models = StoredFits.of(folder, ranking.roles().keySet());
    named.stream()
        .filter(name -> models.stream().noneMatch(fit -> fit.text(Fits.EXPERIMENT).equals(name)))
        .findFirst()
        .ifPresent(
            name -> {
              throw new UsageException(
                  folder + " has no model of an experiment named '" + name + "'");
            });
    List<TableRow> traces = folder.read(SignalTables.TRACES);
    Set<String> traced =
        traces.stream().map(trace -> trace.text(Fits.EXPERIMENT)).collect(Collectors.toSet());
    List<TableRow> untraced =
        CurrentModels.of(models).stream()
            .filter(fit -> !traced.contains(fit.text(Fits.EXPERIMENT)))
            .toList();
    if (!named.isEmpty() && !untraced.isEmpty() && folder.record().value("pool").equals("off")) {
      traces.addAll(tracesFromInput(environment, folder, untraced));
    }
    Report.ofRecords(folder, target, ranking, models, traces);
  }

  private static List<TableRow> tracesFromInput(
      Environment environment, ResultFolder folder, List<TableRow> models) {
    RunRecord record = folder.record();
    try {
      InputPlan plan =
          InputPlan.of(
              environment.storage(),
              InputStamps.given(folder),
              ReadOptions.from(record.settings(), true));
      InputStamps.changes(folder, plan.inputs())
          .ifPresent(
              changes -> {
                throw new UsageException(changes);
              });
      return traces(environment, plan, models, Training.parse(record.value("train")));
    } catch (UsageException gone) {
      environment
          .err()
          .println("warning: the measured output cannot be drawn: " + gone.getMessage());
      return List.of();
    }
  }

  /** Reads the experiments of some models again, and returns their traces. */
  static List<TableRow> traces(
      Environment environment, InputPlan plan, List<TableRow> models, Training training) {
    Set<String> names =
        models.stream().map(fit -> fit.text(Fits.EXPERIMENT)).collect(Collectors.toSet());
    if (names.isEmpty()) {
      return List.of();
    }
    return Recordings.read(
            environment.spark(),
            plan.narrowedTo(names),
            environment.spark().defaultParallelism(),
            key -> names.stream().anyMatch(name -> name.equals(key) || name.endsWith("/" + key)))
        .filter(recording -> recording instanceof Recording.Usable)
        .flatMap(
            recording ->
                models.stream()
                    .filter(fit -> fit.text(Fits.EXPERIMENT).equals(recording.name()))
                    .flatMap(
                        fit ->
                            Window.recordingOf(fit, (Recording.Usable) recording)
                                    instanceof Recording.Usable rows
                                ? Stream.of(Trace.of(fit, rows, training))
                                : Stream.<TableRow>empty())
                    .iterator())
        .collect();
  }
}
