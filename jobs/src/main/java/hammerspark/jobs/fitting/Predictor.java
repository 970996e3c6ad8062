package hammerspark.jobs.fitting;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.findings.Names;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Prediction;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.watch.Alarm;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.input.time.Timeline;
import hammerspark.jobs.input.time.Times;
import hammerspark.jobs.tables.FitRow;
import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Runs stored models on one recording. */
public final class Predictor {
  /** The input may pass the fitted range by this share of it without remark. */
  private static final double MARGIN = 0.01;

  /**
   * A sample time further than this factor from the model's is in another unit, and is left alone.
   */
  private static final double MOST_RESAMPLING = 50;

  private final TableRow fit;
  private final StoredModel stored;
  private final Recording.Usable recording;
  private final Experiment experiment;
  private final boolean measured;

  /** A row of the scores table, and the rows of the predictions table, made as they are read. */
  public record Outcome(TableRow score, Iterator<TableRow> predictions) {}

  private Predictor(TableRow fit, Recording.Usable recording, int output) {
    this.fit = fit;
    this.recording = recording;
    stored = StoredModel.of(fit);
    List<String> names = recording.labels().inputNames();
    List<String> wanted = fit.texts(Fits.INPUTS);
    Experiment read = recording.experiments().get(Math.max(0, output));
    read = output < 0 ? read.withoutOutput(0, read.rows()) : read;
    // Inputs go by their stored names if they all have them, and otherwise in the order given.
    experiment =
        wanted.size() == names.size() && names.containsAll(wanted)
            ? read.withInputs(wanted.stream().mapToInt(names::indexOf).toArray())
            : read;
    measured = output >= 0 && !recording.labels().outputs().get(output).name().isEmpty();
  }

  /**
   * Returns the outcome of each of an experiment's rows of the fits table. They are made as they
   * are read.
   */
  public static Iterator<Outcome> run(List<TableRow> fits, Recording given, Outlook outlook) {
    Recording recording = atModelsStep(given, fits);
    if (!(recording instanceof Recording.Usable usable) || fits.isEmpty()) {
      Finding reason =
          recording instanceof Recording.Unusable unusable
              ? unusable.reason()
              : Code.NO_MODEL.saying(
                  "the result has no experiment of this name, or no such window of it; choose one"
                      + " with --model");
      return List.of(failed(recording, new TableRow(), reason)).iterator();
    }
    List<String> outputs = fits.stream().map(fit -> fit.text(Fits.OUTPUT)).distinct().toList();
    return fits.stream()
        .map(fit -> run(fit, usable, placeOf(fit.text(Fits.OUTPUT), outputs, usable), outlook))
        .iterator();
  }

  private static Recording atModelsStep(Recording recording, List<TableRow> fits) {
    double step =
        fits.stream()
            .mapToDouble(fit -> fit.number(Fits.SAMPLE_TIME))
            .filter(Double::isFinite)
            .findFirst()
            .orElse(Double.NaN);
    if (!(recording instanceof Recording.Usable usable)) {
      return recording;
    }
    double apart = Math.abs(Math.log(usable.sampleTime() / step));
    return apart > Timeline.SAME_STEP && apart < Math.log(MOST_RESAMPLING)
        ? usable.resampled(step)
        : recording;
  }

  /**
   * Returns the place of a stored output among the recording's: by name, or in order if none has
   * its name.
   */
  private static int placeOf(String output, List<String> stored, Recording.Usable recording) {
    List<String> names = recording.labels().outputs().stream().map(Labels.Label::name).toList();
    return names.size() == stored.size() && Collections.disjoint(names, stored)
        ? stored.indexOf(output)
        : names.indexOf(output);
  }

  private static TableRow names(Recording recording, TableRow fit) {
    return new TableRow()
        .set(Fits.EXPERIMENT, recording.name())
        .set(Fits.ESTIMATOR, fit.get(Fits.ESTIMATOR))
        .set(Fits.OUTPUT, fit.has(Fits.OUTPUT) ? fit.get(Fits.OUTPUT) : fit.get(Fits.Y_COLUMN));
  }

  private static Outcome failed(Recording recording, TableRow fit, Finding reason) {
    return new Outcome(
        FitStatus.failure(reason).fillFrom(names(recording, fit)), Collections.emptyIterator());
  }

  private static Outcome run(
      TableRow fit, Recording.Usable recording, int output, Outlook outlook) {
    if (FitStatus.failed(fit)) {
      return failed(
          recording, fit, Code.NO_MODEL.saying("there is no model: " + fit.text(Fits.MESSAGE)));
    }
    List<String> wanted = fit.texts(Fits.INPUTS);
    int inputs = recording.labels().inputs().size();
    if (inputs != Math.max(1, wanted.size())) {
      return failed(
          recording,
          fit,
          Code.MISSING_INPUT.formatted(
              "the model takes %d inputs, %s, but %d were read; name them with --u",
              Math.max(1, wanted.size()), wanted, inputs));
    }
    Predictor predictor = new Predictor(fit, recording, output);
    return Arrays.stream(predictor.experiment.heldInputs()).allMatch(Vectors::finite)
        ? predictor.predict(outlook)
        : failed(
            recording,
            fit,
            Code.MISSING_INPUT.saying(
                (inputs == 1 ? "the" : "an") + " input is missing in every row"));
  }

  private Outcome predict(Outlook outlook) {
    OutputModel model = stored.blocks();
    int warmUp = recording.gridRows(outlook.warmUp());
    Intervals intervals = new Intervals(fit, stored, experiment);
    Prediction free = intervals.prediction(warmUp, 0);
    Prediction prediction =
        outlook.horizon() == 0 ? free : intervals.prediction(warmUp, outlook.horizon());
    double[] output = prediction.output();
    if (!Vectors.finite(output)) {
      return failed(
          recording, fit, Code.NUMERICAL.saying("the model's output overflows on this input"));
    }
    boolean[] reliable =
        FreeRun.reliableRows(model, experiment, stored.extent().lags(), Initial.ZERO);
    int delay = model.inputs().stream().mapToInt(Chain::delay).max().orElseThrow();
    IntPredicate scored =
        row -> row >= warmUp && (reliable[row] || row < delay) && !Double.isNaN(experiment.y(row));
    IntToDoubleFunction half = row -> Scores.BAND * prediction.deviations()[row];
    SimulationError error = SimulationError.of(experiment, output, 0, output.length, scored);
    long inside =
        IntStream.range(0, output.length)
            .filter(scored)
            .filter(row -> Math.abs(experiment.y(row) - output[row]) <= half.applyAsDouble(row))
            .count();
    TableRow names =
        names(recording, fit)
            .set(Fits.VERDICT, fit.get(Fits.VERDICT))
            .set(Fits.MODEL_ID, FitRow.idOf(fit));
    Optional<Alarm> alarm = intervals.alarm(warmUp, free);
    List<Finding> findings = findings(outlook);
    alarm.ifPresent(
        found ->
            findings.add(
                0,
                Code.DEGRADED.saying(
                    "the plant has left its model from "
                        + Times.text(recording.timeAt(found.row()))
                        + " on: "
                        + found.how())));
    TableRow score =
        FitStatus.withFindings(new TableRow(), findings)
            .set(SignalTables.DEGRADED, error.rows() > 0 ? (Object) alarm.isPresent() : null)
            .set(
                SignalTables.DEGRADED_AT,
                alarm.map(found -> recording.timeAt(found.row())).orElse(null))
            .set(
                SignalTables.RMSE_EXPECTED,
                Math.sqrt(
                    IntStream.range(0, output.length)
                        .filter(scored)
                        .mapToDouble(row -> Math.pow(prediction.deviations()[row], 2))
                        .average()
                        .orElse(Double.NaN)))
            .fillFrom(names)
            .set(SignalTables.ROWS, error.rows())
            .set(SignalTables.SCORE_FIT, error.fit())
            .set(SignalTables.RMSE, error.rmse())
            .set(SignalTables.COVERAGE_Y, (double) inside / (double) error.rows());
    return new Outcome(
        score,
        IntStream.range(0, recording.positions().length)
            .mapToObj(
                fileRow -> {
                  int row = recording.positions()[fileRow];
                  return inputsAt(row)
                      .fillFrom(names)
                      .set(SignalTables.T, recording.timeOf(fileRow))
                      .set(SignalTables.Y, experiment.y(row))
                      .set(SignalTables.Y_PREDICTED, output[row])
                      .set(SignalTables.Y_LOW, output[row] - half.applyAsDouble(row))
                      .set(SignalTables.Y_HIGH, output[row] + half.applyAsDouble(row))
                      .set(SignalTables.SCORED, scored.test(row));
                })
            .iterator());
  }

  private TableRow inputsAt(int row) {
    return experiment.inputs() == 1
        ? new TableRow().set(SignalTables.U, experiment.u(row))
        : new TableRow()
            .set(
                SignalTables.U_VALUES,
                IntStream.range(0, experiment.inputs())
                    .mapToDouble(input -> experiment.u(input, row))
                    .toArray());
  }

  private List<Finding> findings(Outlook outlook) {
    int warmUpRows = outlook.warmUp();
    List<Finding> findings = new ArrayList<>(recording.findings());
    if (fit.has(Fits.DIED_AT)) {
      findings.add(
          Code.CHANGED.saying(
              "the plant has not answered since the window of "
                  + Times.text(fit.number(Fits.DIED_AT))
                  + ", and this model is from before that"));
    }
    if (recording.times().length > 0 && recording.timeOf(0) > fit.number(Fits.OLD_FROM)) {
      findings.add(
          Code.OLD_MODEL.saying(
              "the model is old: its rows end at "
                  + Times.text(fit.number(Fits.WINDOW_END))
                  + ", and no recent window bears it out; refresh its result, or move the inputs"));
    }
    if (outlook.horizon() > 0 && !measured) {
      findings.add(Code.WARM_UP.saying("there is no y, so --horizon gives a free run"));
    }
    List<String> names =
        Names.ofInputs(stored.inputs().stream().map(StoredModel.Input::name).toList());
    for (int input = 0; input < experiment.inputs(); input++) {
      double low = stored.inputs().get(input).low();
      double high = stored.inputs().get(input).high();
      double[] values = experiment.input(input);
      long outside =
          Arrays.stream(values)
              .filter(u -> u < low - MARGIN * (high - low) || u > high + MARGIN * (high - low))
              .count();
      if (outside > 0) {
        findings.add(
            Code.EXTRAPOLATED.formatted(
                "%s leaves the fitted range [%s, %s] in %d rows, where f is extrapolated",
                names.get(input), (float) low, (float) high, outside));
      }
      long missing = Arrays.stream(values).filter(Double::isNaN).count();
      if (missing > 0) {
        findings.add(
            Code.MISSING_INPUT.formatted(
                "%s is missing in %d rows, where its last value is held",
                names.get(input), missing));
      }
    }
    if (Math.abs(Math.log(recording.sampleTime() / fit.number(Fits.SAMPLE_TIME)))
        > Timeline.SAME_STEP) {
      findings.add(
          Code.SAMPLE_TIME.formatted(
              "the sample time is %s, but the model was fitted at %s; the rows were taken as they"
                  + " are, so check the unit of time",
              (float) recording.sampleTime(), (float) fit.number(Fits.SAMPLE_TIME)));
    }
    if (warmUpRows > 0 && (!measured || warmUpRows >= recording.positions().length)) {
      findings.add(
          Code.WARM_UP.saying(
              measured
                  ? "--warm-up leaves no row to score"
                  : "there is no y, so --warm-up cannot set the state"));
    }
    return findings;
  }
}
