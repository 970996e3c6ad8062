package hammerspark.jobs.tables;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;

/** Puts a fit into a row of the fits table. {@link StoredModel} takes its model out again. */
public final class FitRow {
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
          Map.entry(Statistic.FIT_HELD_OUT, Fits.FIT_HELD_OUT),
          Map.entry(Statistic.FIT_EXPECTED, Fits.FIT_EXPECTED),
          Map.entry(Statistic.RMSE, Fits.RMSE_Y),
          Map.entry(Statistic.INPUT_LOW, Fits.U_MIN),
          Map.entry(Statistic.INPUT_HIGH, Fits.U_MAX));

  /** Two of a million models share so long a digest by a chance of three in a hundred million. */
  private static final int ID_BYTES = 8;

  /** Looking the algorithm up takes longer than using it. */
  private static final ThreadLocal<DigestUtils> DIGESTS =
      ThreadLocal.withInitial(() -> new DigestUtils(DigestUtils.getSha256Digest()));

  private FitRow() {}

  /**
   * Returns the row of a fit.
   *
   * @param shared what is known of the experiment: the names of its inputs, and its sample time
   * @param drawn whether a report may draw it, and so needs the bands of its responses
   */
  public static TableRow of(Fit fit, TableRow shared, boolean drawn) {
    OutputModel model = fit.blocks();
    TableRow row =
        FitStatus.withFindings(new TableRow(), fit.findings())
            .set(Fits.VERDICT, fit.verdict().map(Verdict::label).orElse(null))
            .set(Fits.CHOSEN, fit.chosen().orElse(null))
            .set(Fits.LAGS, fit.extent().lags())
            .set(
                Fits.DELAY,
                model.inputs().size() == 1 ? Integer.valueOf(model.input(0).delay()) : null)
            .set(Fits.STRIDE, fit.extent().stride())
            .set(Fits.INITIAL, model.start() == Start.REST ? "zero" : "unknown")
            .set(Fits.HAS_OFFSET, fit.extent().offset())
            .set(Fits.OFFSET, model.offset())
            .set(Fits.STRUCTURE, model.structure());
    STATISTICS.forEach(
        (statistic, column) -> fit.get(statistic).ifPresent(value -> row.set(column, value)));
    Optional<HammersteinModel> plain = fit.hammerstein();
    plain.ifPresent(view -> addColumns(row, view, fit.uncertainty()));
    double sampleTime = shared.has(Fits.SAMPLE_TIME) ? shared.number(Fits.SAMPLE_TIME) : 1;
    addFigures(row, fit, sampleTime);
    row.set(
        Fits.MODEL,
        ModelJson.of(
            fit,
            sampleTime,
            shared.texts(Fits.INPUTS),
            plain.isPresent() ? Optional.empty() : fit.ensemble().map(Ensemble::alike),
            drawn));
    return row.set(Fits.MODEL_ID, idOf(row));
  }

  /** Returns the digest of a row's model. Results before format 4 store none, and get the same. */
  public static String idOf(TableRow row) {
    return row.has(Fits.MODEL_ID)
        ? row.text(Fits.MODEL_ID)
        : HexFormat.of()
            .formatHex(
                DIGESTS.get().digest(row.has(Fits.MODEL) ? row.text(Fits.MODEL) : modelOf(row)),
                0,
                ID_BYTES);
  }

  private static void addColumns(
      TableRow row, HammersteinModel model, Optional<Uncertainty> uncertainty) {
    Basis basis = model.structure().basis();
    row.set(Fits.BASIS, basis.toString())
        .set(Fits.BASIS_LOW, basis.low())
        .set(Fits.BASIS_HIGH, basis.high())
        .set(Fits.G, model.g())
        .set(Fits.C, model.c());
    TransferFunction block = model.linearBlock();
    if (block.order() > 0 || block.numerator().length > model.structure().lags()) {
      row.set(Fits.B, block.numerator()).set(Fits.A, block.denominator());
    }
    uncertainty.ifPresent(
        errors -> {
          double[] deviations = errors.tapDeviations();
          double[] covariance = flat(errors.coefficientCovariance());
          if (Vectors.finite(deviations) && Vectors.finite(covariance)) {
            row.set(Fits.G_SD, deviations).set(Fits.C_COVARIANCE, covariance);
          }
        });
  }

  static double[] flat(double[][] matrix) {
    return Vectors.joined(Arrays.asList(matrix));
  }

  private static void addFigures(TableRow row, Fit fit, double sampleTime) {
    List<Channel> channels = fit.review().channels();
    if (channels.isEmpty()) {
      return;
    }
    // A slope is per row in the model, and per unit of time in the table.
    double[] perTime =
        IntStream.range(0, channels.size())
            .mapToDouble(input -> fit.blocks().integrates(input) ? 1 / sampleTime : 1)
            .toArray();
    Function<ToDoubleFunction<Channel>, double[]> each =
        figure -> channels.stream().mapToDouble(figure).toArray();
    row.set(Fits.IMPORTANCE, each.apply(Channel::importance))
        .set(Fits.GAIN, Vectors.product(each.apply(Channel::gain), perTime))
        .set(Fits.GAIN_SD, Vectors.product(each.apply(Channel::gainDeviation), perTime))
        .set(Fits.GAIN_FROM, each.apply(Channel::from))
        .set(Fits.GAIN_TO, each.apply(Channel::to))
        .set(Fits.TIME_CONSTANT, Vectors.scaled(sampleTime, each.apply(Channel::timeConstant)))
        .set(Fits.DEAD_TIME, Vectors.scaled(sampleTime, each.apply(Channel::deadTime)))
        .set(
            Fits.TIME_CONSTANT_SD,
            Vectors.scaled(sampleTime, each.apply(Channel::timeConstantDeviation)))
        .set(Fits.DEAD_TIME_SD, Vectors.scaled(sampleTime, each.apply(Channel::deadTimeDeviation)));
  }

  /** Returns the column {@code model} for a row of format 1, which has only the flat columns. */
  public static String modelOf(TableRow row) {
    StoredModel stored = StoredModel.of(row);
    return ModelJson.of(
        Fit.of(stored.blocks(), stored.extent()),
        1,
        List.of(stored.inputs().get(0).name()),
        Optional.empty(),
        false);
  }
}
