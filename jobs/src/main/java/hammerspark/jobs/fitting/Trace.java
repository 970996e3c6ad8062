package hammerspark.jobs.fitting;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.selection.ResidualCorrelations;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.Signals;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Keeps what the report needs of a recording, so that it can be drawn without the input. */
public final class Trace {
  private static final int POINTS = 2000;
  private static final int BINS = 30;

  private Trace() {}

  /** Returns a row of the traces table. A long record keeps every k-th row. */
  public static TableRow of(TableRow fit, Recording recording, Training training) {
    HammersteinModel model = StoredModel.modelOf(fit);
    Experiment experiment = recording.experiment();
    int split = training.rowsOf(recording);
    double[] run = model.simulate(experiment, split);
    int[] positions = recording.positions();
    int every = (positions.length + POINTS - 1) / POINTS;
    Function<IntToDoubleFunction, double[]> thinned =
        value ->
            IntStream.iterate(0, row -> row < positions.length, row -> row + every)
                .mapToDouble(value)
                .toArray();
    Experiment fitted = experiment.slice(0, split);
    ResidualCorrelations residuals = ResidualCorrelations.of(model, fitted, run);
    double start = recording.timeOf(0);
    return new TableRow()
        .set(Fits.EXPERIMENT, recording.name())
        .set(Fits.ESTIMATOR, fit.text(Fits.ESTIMATOR))
        .set(Signals.TIMES, thinned.apply(row -> recording.timeOf(row) - start))
        .set(Signals.MEASURED, thinned.apply(row -> experiment.y(positions[row])))
        .set(Signals.SIMULATED, thinned.apply(row -> run[positions[row]]))
        .set(
            Signals.VALIDATION_FROM,
            split == experiment.rows()
                ? Double.NaN
                : recording.timeOf(Arrays.binarySearch(positions, split)) - start)
        .set(
            Signals.HISTOGRAM,
            histogram(fitted.u(), fit.number(Fits.U_MIN), fit.number(Fits.U_MAX)))
        .set(Signals.AUTOCORRELATION, residuals.auto())
        .set(Signals.CROSS_CORRELATION, residuals.cross())
        .set(Signals.AUTOCORRELATION_SD, residuals.autoDeviation())
        .set(Signals.CROSS_CORRELATION_SD, residuals.crossDeviation());
  }

  private static double[] histogram(double[] inputs, double low, double high) {
    double[] counts = new double[BINS];
    Arrays.stream(inputs)
        .filter(Double::isFinite)
        .forEach(
            u -> counts[(int) Math.max(0, Math.min(BINS - 1, BINS * (u - low) / (high - low)))]++);
    return Vectors.scaled(1 / Vectors.sum(counts), counts);
  }
}
