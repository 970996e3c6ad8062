package hammerspark.jobs.run;

import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.fitting.Outlook;
import hammerspark.jobs.fitting.Pool;
import hammerspark.jobs.fitting.Predictor;
import hammerspark.jobs.history.ModelChoice;
import hammerspark.jobs.input.InputPlan;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.Recordings;
import hammerspark.jobs.input.formats.SampleReader;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.time.Times;
import hammerspark.jobs.report.Report;
import hammerspark.jobs.report.Scoreboard;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.results.StoredFits;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.terminal.Terminal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.Optional;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Runs stored models on new input.
 *
 * @param model the stored experiment whose models run on every input, or null to match by name
 */
public record PredictJob(
    ResultFolder result,
    List<String> inputs,
    ReadOptions options,
    @Nullable String model,
    ModelChoice choice,
    Outlook outlook,
    Destination destination) {
  private static final String NAME = "predict";
  private static final long BATCH_BYTES = 16 << 20;

  /** Runs the job, and returns its scores. */
  public Scoreboard run(Environment environment) {
    RunRecord source = result.recordOfFits();
    if (!source.complete()) {
      environment
          .err()
          .println("warning: " + result + " is not complete, so some models may be missing");
    }
    InputPlan plan = plan(environment, source);
    FileJobs.count(environment, plan);
    List<TableRow> shared = sharedModels(source);
    Map<String, String> settings = new LinkedHashMap<>(plan.reader().options().describe());
    settings.putAll(
        new TreeMap<>(
            Map.of(
                "result",
                result.toString(),
                "model",
                Objects.toString(model, "by name"),
                "warm-up",
                Integer.toString(outlook.warmUp()))));
    // It follows from the result, and a stored prediction of an earlier format does not note it.
    settings.remove("stored_when");
    if (outlook.horizon() > 0) {
      settings.put("horizon", Integer.toString(outlook.horizon()));
    }
    if (!choice.equals(ModelChoice.CURRENT)) {
      settings.put("window", Times.text(choice.time()));
    }
    ResultFolder folder =
        destination.folder(
            environment,
            NAME,
            FileJobs.subject(environment, inputs),
            List.of(settings, plan.inputs().stamps()));
    if (folder.path().equals(result.path())) {
      throw new UsageException(
          "--output is the result that holds the models; choose another folder");
    }
    // Nothing of a stored prediction is kept, so one of an earlier format, whose tables lack
    // columns, starts afresh.
    boolean older =
        folder
            .findRecord()
            .filter(
                stored ->
                    stored.job().equals(NAME)
                        && stored.settings().equals(settings)
                        && stored.format() < RunRecord.FORMAT)
            .isPresent();
    try (ResultStore store =
        ResultStore.open(folder, NAME, settings, destination.overwrite() || older)) {
      InputStamps.requireUnchanged(store, plan.inputs(), "");
      RunRecord record = RunRecord.starting(NAME, settings, Map.of());
      store.begin(record);
      InputStamps.save(folder, inputs, plan.inputs());
      // The models may have been fitted again, so nothing is kept.
      List.of(SignalTables.PREDICTIONS, SignalTables.SCORES).forEach(store::clear);
      JavaRDD<Recording> recordings =
          Recordings.read(
              environment.spark(),
              plan,
              FileJobs.batchesFor(environment, plan, BATCH_BYTES),
              key -> true);
      predict(
          environment,
          shared.isEmpty()
              ? matched(environment, recordings)
              : recordings.map(recording -> new Tuple2<>(recording, shared)),
          store.committer(),
          outlook);
      Scoreboard board = Scoreboard.of(folder);
      Terminal.scores(environment.out(), environment.err(), board);
      store.finish(record, environment.software(), board.predicted());
      Report.ofScores(folder, folder.file(ResultFolder.REPORT), board);
      Terminal.files(environment.out(), folder);
      return board;
    }
  }

  /**
   * Returns the plan, with the models' own condition and totals. Files of one signal each can hold
   * no condition.
   */
  private InputPlan plan(Environment environment, RunRecord source) {
    TableRow first = firstModel();
    InputPlan plain = plan(environment, source, first);
    return plain.paired() || plain.reader().options().get(ReadOptions.Key.LOOPS).isPresent()
        ? plain
        : new InputPlan(
            plain.inputs(),
            new SampleReader(
                environment.storage(),
                plain
                    .reader()
                    .options()
                    .inheriting(
                        first.has(Fits.WHEN) ? first.text(Fits.WHEN) : source.value("when"),
                        first.text(Fits.RATE))),
            0);
  }

  /**
   * With no columns given, those of the identification are tried first. Its rows and grid are its
   * own.
   */
  private InputPlan plan(Environment environment, RunRecord source, TableRow first) {
    if (options.get(ReadOptions.Key.U).isEmpty() && options.get(ReadOptions.Key.Y).isEmpty()) {
      Map<String, String> inherited =
          new HashMap<>(
              ReadOptions.from(
                      source.job().equals("identify") ? source.settings() : Map.of(), false)
                  .with(ReadOptions.Key.FROM, null)
                  .with(ReadOptions.Key.TO, null)
                  .with(ReadOptions.Key.WHEN, null)
                  .with(ReadOptions.Key.RESAMPLE, null)
                  .describe());
      inherited.putAll(options.describe());
      try {
        return InputPlan.of(
            environment.storage(),
            inputs,
            ReadOptions.from(
                    inherited,
                    inputs.size() == 2
                        && inherited.isEmpty()
                        && first.text(Fits.SOURCE).contains("+"))
                .knowing(namesOf(first)));
      } catch (UsageException otherColumns) {
        if (first.texts(Fits.INPUTS).size() > 1) {
          throw otherColumns;
        }
      }
    }
    return InputPlan.of(environment.storage(), inputs, options);
  }

  private TableRow firstModel() {
    List<TableRow> found = new ArrayList<>();
    result.scan(
        Fits.NAME,
        List.of(Fits.EXPERIMENT, Fits.STATUS, Fits.SOURCE, Fits.INPUTS, Fits.WHEN, Fits.RATE),
        row -> FitStatus.failed(row) || !found.add(row));
    return found.isEmpty() ? new TableRow() : found.get(0);
  }

  /** Several signals are found by their stored names, wherever their columns stand. */
  private ReadOptions.Known namesOf(TableRow first) {
    Set<String> outputs = new LinkedHashSet<>();
    result.scan(
        Fits.NAME,
        List.of(Fits.EXPERIMENT, Fits.OUTPUT),
        row ->
            row.text(Fits.EXPERIMENT).equals(first.text(Fits.EXPERIMENT))
                ? outputs.add(row.text(Fits.OUTPUT)) || !outputs.isEmpty()
                : outputs.isEmpty());
    List<String> names = first.texts(Fits.INPUTS);
    return names.size() + outputs.size() > 2
        ? new ReadOptions.Known(names, List.copyOf(outputs))
        : ReadOptions.Known.NOTHING;
  }

  /** Returns the models for every input: those named, those of a pool, or the only ones. */
  private List<TableRow> sharedModels(RunRecord source) {
    Set<String> names = new HashSet<>();
    if (model != null || source.value("pool").equals("on")) {
      names.add(Objects.toString(model, Pool.NAME));
    } else {
      result.scan(
          Fits.NAME,
          List.of(Fits.EXPERIMENT),
          row -> !names.add(row.text(Fits.EXPERIMENT)) || names.size() < 2);
    }
    if (model == null && source.settings().containsKey("loops")) {
      return List.of();
    }
    List<TableRow> models =
        names.size() > 1 ? List.of() : choice.apply(StoredFits.of(result, names));
    if (names.size() < 2 && models.isEmpty()) {
      throw new UsageException(
          result
              + " has no model"
              + (model == null ? "" : " of an experiment named '" + model + "'")
              + (choice.equals(ModelChoice.CURRENT)
                  ? ""
                  : " in a window at " + Times.text(choice.time())));
    }
    return models;
  }

  private JavaRDD<Tuple2<Recording, List<TableRow>>> matched(
      Environment environment, JavaRDD<Recording> recordings) {
    JavaPairRDD<String, List<TableRow>> models =
        StoredFits.byExperiment(environment.spark(), result, recordings.getNumPartitions())
            .mapValues(choice::apply);
    JavaRDD<Tuple2<Recording, Optional<List<TableRow>>>> joined =
        recordings
            .keyBy(Recording::name)
            .leftOuterJoin(models, recordings.getNumPartitions())
            .values();
    return joined.map(pair -> new Tuple2<>(pair._1(), pair._2().orElse(List.of())));
  }

  private static void predict(
      Environment environment,
      JavaRDD<Tuple2<Recording, List<TableRow>>> work,
      Committer committer,
      Outlook outlook) {
    Progress.overBatches(
        environment,
        work,
        batch -> {
          List<TableRow> scores = new ArrayList<>();
          FileJobs.commit(
              committer,
              SignalTables.PREDICTIONS,
              Lazily.flatMap(
                  Lazily.flatMap(batch, pair -> Predictor.run(pair._2(), pair._1(), outlook)),
                  outcome -> {
                    scores.add(outcome.score());
                    return outcome.predictions();
                  }));
          FileJobs.commit(committer, SignalTables.SCORES, scores.iterator());
        });
  }
}
