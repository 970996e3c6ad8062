package hammerspark.jobs.fitting;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.findings.ResidualCorrelations;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.layout.Labels;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Keeps what the report needs of a recording, so that it can be drawn without the input. */
public final class Trace {
  private static final int POINTS = 2000;
  private static final int BINS = 30;

  private Trace() {}

  /** Returns a row of the traces table. A long record keeps every k-th row. */
  public static TableRow of(TableRow fit, Recording.Usable recording, Training training) {
    StoredModel stored = StoredModel.of(fit);
    OutputModel model = stored.blocks();
    Experiment experiment =
        recording
            .experiments()
            .get(
                Math.max(
                    0,
                    recording.labels().outputs().stream()
                        .map(Labels.Label::name)
                        .toList()
                        .indexOf(fit.text(Fits.OUTPUT))));
    int split = training.rowsOf(recording);
    List<int[]> leftOut = stretches(stored, "left_out");
    double[] trusted = experiment.y();
    leftOut.forEach(rows -> Arrays.fill(trusted, rows[0], rows[1], Double.NaN));
    Experiment screened = experiment.withOutput(trusted);
    double[] run = FreeRun.of(model, screened, split);
    int[] positions = recording.positions();
    int every = (positions.length + POINTS - 1) / POINTS;
    Function<IntToDoubleFunction, double[]> thinned =
        value ->
            IntStream.iterate(0, row -> row < positions.length, row -> row + every)
                .mapToDouble(value)
                .toArray();
    Experiment fitted = screened.slice(0, split);
    ResidualCorrelations residuals =
        ResidualCorrelations.of(model, stored.extent().lags(), fitted, run);
    double start = recording.timeOf(0);
    return new TableRow()
        .set(Fits.EXPERIMENT, recording.name())
        .set(Fits.ESTIMATOR, fit.text(Fits.ESTIMATOR))
        .set(Fits.OUTPUT, fit.get(Fits.OUTPUT))
        .set(SignalTables.LEFT_OUT, edges(leftOut, recording))
        .set(SignalTables.USED, edges(stretches(stored, "used"), recording))
        .set(SignalTables.TIME_UNIT, recording.labels().stamped() ? "s" : null)
        .set(SignalTables.TIMES, thinned.apply(row -> recording.timeOf(row) - start))
        .set(SignalTables.TIME_ORIGIN, start)
        .set(
            SignalTables.APPLIED,
            IntStream.range(0, experiment.inputs())
                .mapToObj(input -> thinned.apply(row -> experiment.u(input, positions[row])))
                .reduce(new double[0], Vectors::concat))
        .set(SignalTables.MEASURED, thinned.apply(row -> experiment.y(positions[row])))
        .set(SignalTables.SIMULATED, thinned.apply(row -> run[positions[row]]))
        .set(
            SignalTables.VALIDATION_FROM,
            split == experiment.rows() ? Double.NaN : recording.timeAt(split) - start)
        .set(
            SignalTables.HISTOGRAM,
            fitted.inputs() > 1
                ? null
                : histogram(fitted.u(), fit.number(Fits.U_MIN), fit.number(Fits.U_MAX)))
        .set(SignalTables.AUTOCORRELATION, residuals.auto())
        .set(SignalTables.CROSS_CORRELATION, residuals.cross())
        .set(SignalTables.AUTOCORRELATION_SD, residuals.autoDeviation())
        .set(SignalTables.CROSS_CORRELATION_SD, residuals.crossDeviation());
  }

  private static List<int[]> stretches(StoredModel stored, String field) {
    List<int[]> stretches = new ArrayList<>();
    stored
        .json()
        .path(field)
        .forEach(rows -> stretches.add(new int[] {rows.get(0).asInt() - 1, rows.get(1).asInt()}));
    return stretches;
  }

  private static double[] edges(List<int[]> stretches, Recording.Usable recording) {
    return stretches.stream()
        .flatMapToInt(rows -> IntStream.of(rows[0], rows[1] - 1))
        .mapToDouble(row -> recording.timeAt(row) - recording.timeOf(0))
        .toArray();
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
