package hammerspark.jobs.fitting;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Prediction;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Signals;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs one stored model on one recording. */
public final class Predictor {
  /** The input may pass the fitted range by this share of it without remark. */
  private static final double MARGIN = 0.01;

  private Predictor() {}

  /** A row of the scores table, and the rows of the predictions table, made as they are read. */
  public record Outcome(TableRow score, Iterator<TableRow> predictions) {}

  /** Returns the outcome of a recording that cannot be predicted. */
  public static Outcome failed(Recording recording, @Nullable String estimator, String reason) {
    return new Outcome(
        Fits.failure(reason).set(Fits.EXPERIMENT, recording.name()).set(Fits.ESTIMATOR, estimator),
        Collections.emptyIterator());
  }

  /** Predicts with a row of the fits table. */
  public static Outcome run(TableRow fit, Recording recording, int warmUpRows) {
    String estimator = fit.text(Fits.ESTIMATOR);
    Experiment experiment = recording.experiment();
    if (Fits.failed(fit) || Arrays.stream(experiment.u()).allMatch(Double::isNaN)) {
      return failed(
          recording,
          estimator,
          Fits.failed(fit)
              ? "there is no model: " + fit.text(Fits.MESSAGE)
              : "the input is missing in every row");
    }
    HammersteinModel model = StoredModel.modelOf(fit);
    int warmUp = recording.gridRows(warmUpRows);
    Prediction prediction =
        Prediction.of(model, experiment, warmUp, StoredModel.covarianceOf(fit), variance(fit));
    double[] output = prediction.output();
    if (!Vectors.finite(output)) {
      return failed(recording, estimator, "the model's output overflows on this input");
    }
    boolean[] reliable = model.reliableRows(experiment, Initial.ZERO);
    IntPredicate scored =
        row ->
            row >= warmUp
                && (reliable[row] || row < model.structure().delay())
                && !Double.isNaN(experiment.y(row));
    IntToDoubleFunction half = row -> Scores.BAND * prediction.deviations()[row];
    SimulationError error = SimulationError.of(experiment, output, 0, output.length, scored);
    long inside =
        IntStream.range(0, output.length)
            .filter(scored)
            .filter(row -> Math.abs(experiment.y(row) - output[row]) <= half.applyAsDouble(row))
            .count();
    TableRow names =
        new TableRow().set(Fits.EXPERIMENT, recording.name()).set(Fits.ESTIMATOR, estimator);
    TableRow score =
        Fits.withWarnings(new TableRow(), warnings(fit, recording, warmUpRows))
            .fillFrom(names)
            .set(Signals.ROWS, error.rows())
            .set(Signals.SCORE_FIT, error.fit())
            .set(Signals.RMSE, error.rmse())
            .set(Signals.COVERAGE_Y, (double) inside / (double) error.rows());
    return new Outcome(
        score,
        IntStream.range(0, recording.positions().length)
            .mapToObj(
                fileRow -> {
                  int row = recording.positions()[fileRow];
                  return new TableRow()
                      .fillFrom(names)
                      .set(Signals.T, recording.timeOf(fileRow))
                      .set(Signals.U, experiment.u(row))
                      .set(Signals.Y, experiment.y(row))
                      .set(Signals.Y_PREDICTED, output[row])
                      .set(Signals.Y_LOW, output[row] - half.applyAsDouble(row))
                      .set(Signals.Y_HIGH, output[row] + half.applyAsDouble(row))
                      .set(Signals.SCORED, scored.test(row));
                })
            .iterator());
  }

  /** Akaike's final prediction error: the training error times (N + k) / (N - k). */
  private static double variance(TableRow fit) {
    double rows = fit.number(Fits.SAMPLES);
    double parameters = Math.min((double) fit.whole(Fits.EFFECTIVE_PARAMETERS) + 1, 0.9 * rows);
    double training =
        fit.has(Fits.DISTRUSTED_ROWS)
            ? fit.number(Fits.NOISE_VARIANCE)
            : Math.pow(fit.number(Fits.RMSE_Y), 2);
    return Double.isNaN(rows) ? training : training * (rows + parameters) / (rows - parameters);
  }

  private static List<String> warnings(TableRow fit, Recording recording, int warmUpRows) {
    List<String> warnings = new ArrayList<>(recording.warnings());
    double low = fit.number(Fits.U_MIN);
    double high = fit.number(Fits.U_MAX);
    double[] inputs = recording.experiment().u();
    long outside =
        Arrays.stream(inputs)
            .filter(u -> u < low - MARGIN * (high - low) || u > high + MARGIN * (high - low))
            .count();
    if (outside > 0) {
      warnings.add(
          "the input leaves the fitted range ["
              + (float) low
              + ", "
              + (float) high
              + "] in "
              + outside
              + " rows, where f is extrapolated");
    }
    long missing = Arrays.stream(inputs).filter(Double::isNaN).count();
    if (missing > 0) {
      warnings.add("the input is missing in " + missing + " rows, where its last value is held");
    }
    if (Math.abs(recording.sampleTime() / fit.number(Fits.SAMPLE_TIME) - 1) > 2 * MARGIN) {
      warnings.add(
          "the sample time is "
              + (float) recording.sampleTime()
              + ", but the model was fitted at "
              + (float) fit.number(Fits.SAMPLE_TIME));
    }
    if (warmUpRows > 0
        && (recording.labels().y().isEmpty() || warmUpRows >= recording.positions().length)) {
      warnings.add(
          recording.labels().y().isEmpty()
              ? "there is no y, so --warm-up cannot set the state"
              : "--warm-up leaves no row to score");
    }
    return warnings;
  }
}
