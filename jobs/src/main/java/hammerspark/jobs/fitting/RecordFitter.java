package hammerspark.jobs.fitting;

import hammerspark.estimators.Estimators;
import hammerspark.estimators.Identification;
import hammerspark.estimators.PreparedRecords;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.screening.Omissions;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.time.ClockUnit;
import hammerspark.jobs.input.time.Times;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Fits recorded experiments, each on its own, and scores the rows that were kept back. */
public record RecordFitter(
    Identification settings,
    List<String> estimators,
    Training training,
    TableRow reading,
    Knowledge knowledge)
    implements Serializable {
  /** Takes a fitter whose rows say nothing of how the log was read. */
  public RecordFitter(Identification settings, List<String> estimators, Training training) {
    this(settings, estimators, training, new TableRow(), Knowledge.NONE);
  }

  /**
   * Returns the fitter whose rows keep the options that a prediction must read its own rows with.
   */
  public RecordFitter readWith(ReadOptions options) {
    return new RecordFitter(
        settings,
        estimators,
        training,
        new TableRow()
            .set(Fits.WHEN, options.get(ReadOptions.Key.WHEN).orElse(null))
            .set(Fits.RATE, options.get(ReadOptions.Key.RATE).orElse(null)),
        knowledge);
  }

  /** Returns the fitter that keeps to some statements. */
  public RecordFitter knowing(Knowledge known) {
    return new RecordFitter(settings, estimators, training, reading, known);
  }

  /** Returns one row for each output and estimator. */
  public List<TableRow> fit(Recording recording) {
    return IntStream.range(0, Math.max(1, recording.labels().outputs().size()))
        .boxed()
        .flatMap(output -> fit(recording, output).stream())
        .toList();
  }

  private List<TableRow> fit(Recording recording, int output) {
    TableRow shared =
        provenance(recording, output)
            .fillFrom(reading)
            .set(Fits.EXPERIMENT, recording.name())
            .set(Fits.SOURCE, recording.source());
    if (!(recording instanceof Recording.Usable usable)) {
      return FittingStage.failures(shared, estimators, ((Recording.Unusable) recording).reason());
    }
    Experiment experiment = usable.experiments().get(output);
    int split = training.rowsOf(usable);
    List<Finding> findings = new ArrayList<>(usable.findings());
    if (split == experiment.rows() && !training.equals(Training.ALL)) {
      findings.add(
          Code.NO_VALIDATION.saying(
              "--train "
                  + training
                  + " leaves none of the "
                  + usable.positions().length
                  + " rows to validate on"));
    }
    Map<String, String> loop = usable.told().options();
    Stream.of(Map.entry("when", Fits.WHEN), Map.entry("rate", Fits.RATE))
        .filter(entry -> loop.containsKey(entry.getKey()))
        .forEach(entry -> shared.set(entry.getValue(), loop.get(entry.getKey())));
    Stated.Control control = RunningController.recover(usable, experiment, shared, findings);
    List<TableRow> rows =
        knowing(knowledge.with(loop))
            .rows(
                shared,
                control,
                Records.of(experiment.slice(0, split)),
                findings,
                fit -> timed(fit, usable),
                (model, extent) -> validation(model, extent, experiment, split));
    // Bad cells may be why there is too little left to fit.
    findings.stream()
        .filter(finding -> finding.code() == Code.BAD_CELLS)
        .forEach(
            cause ->
                rows.stream()
                    .filter(FitStatus::failed)
                    .forEach(row -> FitStatus.addFinding(row, cause)));
    return rows;
  }

  List<TableRow> rows(
      TableRow shared,
      Stated.Control control,
      Records records,
      List<Finding> findings,
      Function<Fit, List<Finding>> worded,
      BiFunction<OutputModel, Extent, SimulationError> validate) {
    // In a pool a validation is a pass over all records, so the verdict and the row share one.
    Map<OutputModel, SimulationError> errors = new HashMap<>();
    Function<Fit, SimulationError> validation =
        fit -> errors.computeIfAbsent(fit.blocks(), model -> validate.apply(model, fit.extent()));
    return FittingStage.rows(
        shared,
        estimators,
        () -> byName(told(shared, control).prepare(records, shared.texts(Fits.INPUTS)), validation),
        (fit, row) -> {
          SimulationError error = validation.apply(fit);
          FitStatus.withFindings(row, worded.apply(fit.withFindings(findings)))
              .set(Fits.FIT_VALIDATION, error.fit())
              .set(Fits.RMSE_VALIDATION, error.rmse());
        });
  }

  /**
   * Returns the findings of a fit. The estimators know rows alone, so the upsets get their times
   * here.
   */
  private static List<Finding> timed(Fit fit, Recording.Usable recording) {
    String times =
        fit.review().upsets().stream()
            .limit(Omissions.NAMED)
            .map(
                rows ->
                    Times.text(recording.timeAt(rows.from()))
                        + " to "
                        + Times.text(recording.timeAt(rows.to() - 1)))
            .collect(Collectors.joining(", "));
    return fit.findings().stream()
        .map(
            finding ->
                finding.code() == Code.UPSET && !recording.labels().time().isEmpty()
                    ? Code.UPSET.saying(finding.message() + "; their times are " + times)
                    : finding)
        .toList();
  }

  private Identification told(TableRow shared, Stated.Control control) {
    try {
      Stated stated =
          knowledge.stated(shared.number(Fits.SAMPLE_TIME), shared.number(Fits.CLOCK_UNIT));
      int inputs = shared.texts(Fits.INPUTS).size();
      if (!stated.signs().isEmpty() && stated.signs().size() != inputs) {
        throw new IllegalArgumentException(
            "--sign gives " + stated.signs().size() + " signs for " + inputs + " inputs");
      }
      return knowledge.structured(settings).withStated(stated.with(control));
    } catch (IllegalArgumentException wrong) {
      throw new UnidentifiableException(Code.UNSUPPORTED, String.valueOf(wrong.getMessage()));
    }
  }

  /** Each estimator is looked up in the class loader of the calling task. */
  private static Function<String, Fit> byName(
      PreparedRecords prepared, Function<Fit, SimulationError> validation) {
    return name -> prepared.fit(Estimators.named(name), validation);
  }

  /** Returns the columns that say what was read. */
  static TableRow provenance(Recording recording, int output) {
    Labels labels = recording.labels();
    TableRow row =
        new TableRow()
            .set(
                Fits.SAMPLE_TIME,
                recording instanceof Recording.Usable usable ? usable.sampleTime() : Double.NaN);
    if (recording instanceof Recording.Usable usable && usable.times().length > 0) {
      row.set(Fits.CLOCK_UNIT, ClockUnit.of(labels, usable.timeOf(0)).orElse(null));
    }
    return labels.outputs().isEmpty()
        ? row
        : row.set(Fits.INPUTS, labels.inputNames())
            .set(Fits.OUTPUT, labels.outputs().get(output).name())
            .set(
                Fits.U_COLUMN,
                labels.inputs().stream().map(Labels.Label::title).collect(Collectors.joining(", ")))
            .set(Fits.Y_COLUMN, labels.outputs().get(output).title())
            .set(Fits.TIME_COLUMN, labels.time().isEmpty() ? null : labels.time());
  }

  /** Scores the rows after the split, in a free run whose state only earlier rows have set. */
  static SimulationError validation(
      OutputModel model, Extent extent, Experiment experiment, int split) {
    if (split == experiment.rows()) {
      return SimulationError.NONE;
    }
    boolean[] reliable =
        FreeRun.reliableRows(model, experiment, extent.lags(), Initial.of(model.start()));
    return SimulationError.of(
        experiment,
        FreeRun.of(model, experiment, split),
        split,
        experiment.rows(),
        row -> reliable[row]);
  }

  /** Returns the same fitter for another structure. */
  public RecordFitter withBlocks(Blocks blocks) {
    return new RecordFitter(settings.withBlocks(blocks), estimators, training, reading, knowledge);
  }
}
