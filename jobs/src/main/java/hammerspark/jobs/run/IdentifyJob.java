package hammerspark.jobs.run;

import hammerspark.estimators.Estimators;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.jobs.fitting.Knowledge;
import hammerspark.jobs.fitting.Pool;
import hammerspark.jobs.fitting.RecordFitter;
import hammerspark.jobs.history.CurrentModels;
import hammerspark.jobs.history.Span;
import hammerspark.jobs.input.InputPlan;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.Recordings;
import hammerspark.jobs.input.formats.InputFile;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.report.Ranking;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.results.ResultStore;
import hammerspark.jobs.results.RunRecord;
import hammerspark.jobs.results.StoredFits;
import hammerspark.jobs.summary.Summariser;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.TableRow;
import hammerspark.jobs.terminal.Terminal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.util.LongAccumulator;

/**
 * Fits every experiment in some files.
 *
 * @param structureGiven whether the user has named the structure. If not, a stored run keeps its
 *     own.
 * @param refresh whether a stored run whose files have changed is brought up to date, not refused
 * @param forget whether the windows whose rows have left the input are dropped
 * @param window the span of each model, if it is not the whole experiment
 */
public record IdentifyJob(
    List<String> inputs,
    ReadOptions options,
    RecordFitter fitter,
    boolean structureGiven,
    Optional<Span> window,
    boolean pool,
    boolean refresh,
    boolean forget,
    Destination destination) {
  private static final String NAME = "identify";
  private static final String BATCHES = "batches";
  private static final String ROWS = "rows";
  private static final String STRUCTURE = "structure";

  /** The detail that marks a run which began when the default structure was auto. */
  private static final String DEFAULT_STRUCTURE = "default_structure";

  /** The input behind one batch. A search for the structure costs some hundred plain fits. */
  private static final long BATCH_BYTES = 32 << 20;

  private static final long SEARCH_BATCH_BYTES = 2 << 20;

  /** Runs the job, and returns whether any experiment was fitted. */
  public boolean run(Environment environment) {
    InputPlan plan = InputPlan.of(environment.storage(), inputs, options);
    return storedStructure(environment, plan)
        .map(this::withStructure)
        .orElse(this)
        .run(environment, plan);
  }

  private IdentifyJob withStructure(Blocks blocks) {
    return new IdentifyJob(
        inputs,
        options,
        fitter.withBlocks(blocks),
        structureGiven,
        window,
        pool,
        refresh,
        forget,
        destination);
  }

  private ResultFolder folder(Environment environment, InputPlan plan) {
    return destination.folder(
        environment,
        NAME,
        FileJobs.subject(environment, inputs),
        List.of(settings(), refresh ? given(environment, plan) : plan.inputs().stamps()));
  }

  /**
   * Returns the structure of the stored run that this call goes on with. Without --output the
   * settings name the folder, so it is that of a Hammerstein run which began while that was the
   * default.
   */
  private Optional<Blocks> storedStructure(Environment environment, InputPlan plan) {
    return structureGiven || destination.overwrite()
        ? Optional.empty()
        : withStructure(Blocks.HAMMERSTEIN)
            .folder(environment, plan)
            .findRecord()
            .filter(
                stored -> stored.job().equals(NAME) && !(stored.complete() && stored.fitted() == 0))
            .filter(
                stored -> destination.output() != null || stored.value(DEFAULT_STRUCTURE).isEmpty())
            .map(
                stored ->
                    Knowledge.blocksOf(
                        stored.settings().getOrDefault(STRUCTURE, Blocks.HAMMERSTEIN.label())));
  }

  private boolean run(Environment environment, InputPlan plan) {
    Map<String, String> settings = settings();
    ResultFolder folder = folder(environment, plan);
    // A run that fitted nothing holds nothing to lose, and the user is trying other options.
    boolean empty =
        folder
            .findRecord()
            .filter(
                stored ->
                    stored.job().equals(NAME)
                        && !(refresh && window.isPresent() && stored.settings().equals(settings))
                        && (stored.complete()
                            ? stored.fitted() == 0
                            : folder.parts(Fits.NAME).isEmpty()))
            .isPresent();
    try (ResultStore store =
        ResultStore.open(folder, NAME, settings, destination.overwrite() || empty)) {
      if (!refresh) {
        InputStamps.requireUnchanged(
            store, plan.inputs(), "; --refresh would fit what has changed");
      }
      FileJobs.count(environment, plan);
      boolean finished =
          store
              .previous()
              .filter(
                  stored ->
                      stored.complete()
                          && !forget
                          && InputStamps.changes(folder, plan.inputs()).isEmpty()
                          && isWhole(stored, folder))
              .isPresent();
      Ranking ranking = finished ? Ranking.of(folder) : compute(environment, store, plan, settings);
      ReportJob.ofRecords(
          environment, folder, folder.file(ResultFolder.REPORT), ranking, List.of());
      if (settings.containsKey("trace")) {
        Terminal.searches(environment.out(), folder);
      }
      Terminal.records(environment.out(), environment.err(), folder, ranking);
      return folder.record().fitted() > 0;
    }
  }

  /**
   * A result that does not say how many rows it must have is looked through by the next refresh.
   */
  private boolean isWhole(RunRecord stored, ResultFolder folder) {
    return stored.value(ROWS).isEmpty()
        ? !refresh && stored.value("parts").equals(Integer.toString(folder.parts(Fits.NAME).size()))
        : stored.value(ROWS).equals(Long.toString(folder.count(Fits.NAME, Fits.EXPERIMENT)));
  }

  private List<String> given(Environment environment, InputPlan plan) {
    return (plan.paired()
            ? plan.inputs().files().stream().map(InputFile::path)
            : inputs.stream().map(environment.storage()::resolve))
        .map(Path::toString)
        .toList();
  }

  private Map<String, String> settings() {
    Map<String, String> settings =
        new LinkedHashMap<>(Map.of("estimators", String.join(",", fitter.estimators())));
    settings.putAll(options.describe());
    settings.putAll(fitter.settings().describe());
    settings.putAll(fitter.knowledge().options());
    settings.put("train", fitter.training().toString());
    window.ifPresent(span -> settings.put("window", span.toString()));
    settings.put("pool", pool ? "on" : "off");
    return settings;
  }

  /** Fits and summarises what is missing, and returns the ranking of all fits. */
  private Ranking compute(
      Environment environment, ResultStore store, InputPlan plan, Map<String, String> settings) {
    ResultFolder folder = store.folder();
    boolean searches =
        !fitter.settings().fixesStructure()
            || fitter.estimators().stream()
                .map(Estimators::named)
                .anyMatch(Estimators::choosesBlocks);
    int batches =
        store
            .previous()
            .map(stored -> Integer.parseInt(stored.value(BATCHES)))
            .orElseGet(
                () ->
                    FileJobs.batchesFor(
                        environment, plan, searches ? SEARCH_BATCH_BYTES : BATCH_BYTES));
    Map<String, String> beginning = new LinkedHashMap<>(Map.of(BATCHES, Integer.toString(batches)));
    if (store.previous().filter(stored -> stored.value(DEFAULT_STRUCTURE).isEmpty()).isEmpty()) {
      beginning.put(DEFAULT_STRUCTURE, Blocks.AUTO.label());
    }
    RunRecord record = RunRecord.starting(NAME, settings, beginning);
    store.begin(record);
    store.clear(SignalTables.TRACES);
    Committer committer = store.committer();
    List<String> given = given(environment, plan);
    long rows;
    if (store.previous().isEmpty()) {
      InputStamps.save(folder, given, plan.inputs());
      rows =
          window
              .map(span -> WindowRun.run(environment, store, plan, fitter, span, batches, forget))
              .orElseGet(() -> fitAll(environment, committer, plan, batches));
    } else {
      InputStamps.saveUnsettled(folder, given, plan.inputs());
      if (window.isPresent()) {
        rows = WindowRun.run(environment, store, plan, fitter, window.get(), batches, forget);
      } else if (pool || plan.paired()) {
        // Every file of a pool, or of one experiment, has a part in all its rows.
        rows = fitAll(environment, committer.ofSuccessors(), plan, batches);
        ResultFolder waiting = new ResultFolder(folder.storage(), committer.ofSuccessors().home());
        requireRows(waiting, rows);
        store.promote(Fits.OF_RECORDS, /* whole= */ true);
      } else {
        rows = Refresh.run(environment, store, plan, fitter, batches);
      }
      InputStamps.save(folder, given, plan.inputs());
    }
    requireRows(folder, rows);
    long fitted =
        new Summariser(Summariser.OF_RECORDS, fitter.estimators(), List.of(new TableRow()))
            .write(environment.spark(), committer);
    Ranking ranking = Ranking.of(folder);
    if (!pool) {
      committer.commit(
          SignalTables.TRACES,
          "0",
          ReportJob.traces(
                  environment,
                  plan,
                  CurrentModels.of(StoredFits.of(folder, ranking.roles().keySet())),
                  fitter.training())
              .iterator());
    }
    Map<String, String> details = environment.software();
    details.put("parts", Integer.toString(folder.parts(Fits.NAME).size()));
    details.put(ROWS, Long.toString(rows));
    store.finish(record, details, fitted);
    return ranking;
  }

  private static void requireRows(ResultFolder folder, long rows) {
    long stored = folder.count(Fits.NAME, Fits.EXPERIMENT);
    if (stored != rows) {
      throw FileJobs.incomplete(folder, stored + " of " + rows + " rows");
    }
  }

  /** Fits every experiment, and returns the number of rows that were made. */
  private long fitAll(Environment environment, Committer committer, InputPlan plan, int batches) {
    LongAccumulator made = environment.spark().sc().longAccumulator();
    JavaRDD<Recording> recordings =
        Recordings.read(environment.spark(), plan, batches, key -> true);
    // Tasks must not hold this job.
    RecordFitter own = fitter;
    if (pool) {
      environment.err().println("pooling");
      List<TableRow> rows =
          Pool.fit(
              recordings,
              own,
              leftOut ->
                  leftOut.foreachPartition(
                      failures ->
                          FileJobs.commit(
                              committer, Fits.OF_RECORDS, Lazily.counted(failures, made))));
      committer.commit(Fits.OF_RECORDS, "0-0", rows.iterator());
      made.add(rows.size());
    } else {
      Progress.overBatches(
          environment,
          recordings,
          batch ->
              FileJobs.commit(
                  committer,
                  Fits.OF_RECORDS,
                  Lazily.counted(
                      Lazily.flatMap(batch, recording -> own.fit(recording).iterator()), made)));
    }
    return made.value();
  }
}
