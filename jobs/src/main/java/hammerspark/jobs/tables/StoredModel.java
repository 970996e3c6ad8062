package hammerspark.jobs.tables;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Puts a fit into a row of the fits table, and takes its model out again. */
public final class StoredModel {
  private static final Map<Statistic, Column> STATISTICS =
      Map.ofEntries(
          Map.entry(Statistic.SAMPLES, Fits.SAMPLES),
          Map.entry(Statistic.NOISE_VARIANCE, Fits.NOISE_VARIANCE),
          Map.entry(Statistic.BETA, Fits.BETA),
          Map.entry(Statistic.OBJECTIVE, Fits.OBJECTIVE),
          Map.entry(Statistic.EVALUATIONS, Fits.EVALUATIONS),
          Map.entry(Statistic.EFFECTIVE_PARAMETERS, Fits.EFFECTIVE_PARAMETERS),
          Map.entry(Statistic.DISTRUSTED_ROWS, Fits.DISTRUSTED_ROWS),
          Map.entry(Statistic.SMOOTHING, Fits.SMOOTHING),
          Map.entry(Statistic.FIT, Fits.FIT_Y),
          Map.entry(Statistic.RMSE, Fits.RMSE_Y),
          Map.entry(Statistic.INPUT_LOW, Fits.U_MIN),
          Map.entry(Statistic.INPUT_HIGH, Fits.U_MAX));

  private StoredModel() {}

  public static TableRow toRow(Fit fit) {
    HammersteinModel model = fit.model();
    Structure structure = model.structure();
    TableRow row =
        Fits.withWarnings(new TableRow(), fit.warnings())
            .set(Fits.CHOSEN, fit.chosen().orElse(null))
            .set(Fits.LAGS, structure.lags())
            .set(Fits.DELAY, structure.delay())
            .set(Fits.STRIDE, structure.stride())
            .set(Fits.BASIS, structure.basis().toString())
            .set(Fits.BASIS_LOW, structure.basis().low())
            .set(Fits.BASIS_HIGH, structure.basis().high())
            .set(Fits.INITIAL, structure.initial() == Initial.ZERO ? "zero" : "unknown")
            .set(Fits.HAS_OFFSET, structure.offset())
            .set(Fits.G, model.g())
            .set(Fits.C, model.c())
            .set(Fits.OFFSET, model.offset());
    TransferFunction block = model.linearBlock();
    if (block.order() > 0 || block.numerator().length > structure.lags()) {
      row.set(Fits.B, block.numerator()).set(Fits.A, block.denominator());
    }
    STATISTICS.forEach(
        (statistic, column) -> fit.get(statistic).ifPresent(value -> row.set(column, value)));
    fit.uncertainty()
        .ifPresent(
            uncertainty -> {
              double[] deviations = uncertainty.tapDeviations();
              double[] covariance =
                  Arrays.stream(uncertainty.coefficientCovariance())
                      .reduce(new double[0], Vectors::concat);
              if (Vectors.finite(deviations) && Vectors.finite(covariance)) {
                row.set(Fits.G_SD, deviations).set(Fits.C_COVARIANCE, covariance);
              }
            });
    return row;
  }

  /** Returns the model of a row that did not fail. */
  public static HammersteinModel modelOf(TableRow row) {
    Basis basis = Basis.parse(row.text(Fits.BASIS));
    Structure structure =
        new Structure(
            row.has(Fits.BASIS_LOW)
                ? basis.over(row.number(Fits.BASIS_LOW), row.number(Fits.BASIS_HIGH))
                : basis,
            (int) row.whole(Fits.LAGS),
            (int) row.whole(Fits.DELAY),
            (int) row.whole(Fits.STRIDE),
            Initial.valueOf(row.text(Fits.INITIAL).toUpperCase(Locale.ROOT)),
            Boolean.parseBoolean(row.text(Fits.HAS_OFFSET)));
    TransferFunction block =
        row.has(Fits.A)
            ? TransferFunction.of(row.numbers(Fits.B), row.numbers(Fits.A))
            : TransferFunction.finite(row.numbers(Fits.G));
    return HammersteinModel.of(structure, row.numbers(Fits.C), block, row.number(Fits.OFFSET));
  }

  /** Returns the covariance of c, which is zero if the estimator reports none. */
  public static double[][] covarianceOf(TableRow row) {
    int terms = row.numbers(Fits.C).length;
    double[] flat = Arrays.copyOf(row.numbers(Fits.C_COVARIANCE), terms * terms);
    return IntStream.range(0, terms)
        .mapToObj(a -> Arrays.copyOfRange(flat, a * terms, (a + 1) * terms))
        .toArray(double[][]::new);
  }
}
