package hammerspark.jobs.tables;

import com.fasterxml.jackson.core.JsonProcessingException;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.uncertainty.LevelShift;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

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
        Fits.withFindings(new TableRow(), fit.findings())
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
    return row.set(
        Fits.MODEL,
        json(
            fit,
            sampleTime,
            shared.texts(Fits.INPUTS),
            plain.isPresent() ? Optional.empty() : fit.ensemble(),
            drawn));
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

  private static double[] flat(double[][] matrix) {
    return Vectors.joined(Arrays.asList(matrix));
  }

  private static void addFigures(TableRow row, Fit fit, double sampleTime) {
    List<Channel> channels = fit.review().channels();
    if (channels.isEmpty()) {
      return;
    }
    // A slope is per row in the model, and per unit of time in the table.
    double[] perTime =
        fit.blocks().inputs().stream()
            .mapToDouble(chain -> chain.has(Integrator.class) ? 1 / sampleTime : 1)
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

  private static String json(
      Fit fit, double sampleTime, List<String> names, Optional<Ensemble> bands, boolean drawn) {
    OutputModel model = inTime(fit.blocks(), sampleTime);
    List<Map<String, Object>> inputs = new ArrayList<>();
    for (int place = 0; place < model.inputs().size(); place++) {
      int input = place;
      Map<String, Object> own = new LinkedHashMap<>(Map.of("name", names.get(input)));
      own.putAll(chain(model, other -> other.input(input), bands));
      if (!fit.review().channels().isEmpty()) {
        Channel channel = fit.review().channels().get(input);
        own.put("low", channel.low());
        own.put("high", channel.high());
        own.put("step", new double[] {channel.from(), channel.median(), channel.to()});
        if (drawn && !model.input(input).idle()) {
          fit.ensemble()
              .ifPresent(near -> own.put(ResponseBands.FIELD, ResponseBands.of(fit, input, near)));
        }
      }
      bands
          .filter(unused -> !model.input(input).idle())
          .map(
              near ->
                  near.deviations(
                      other -> other.input(input).filter().impulse(fit.extent().lags())))
          .filter(Vectors::finite)
          .ifPresent(deviations -> own.put("g_sd", deviations));
      inputs.add(own);
    }
    Map<String, Object> root = new LinkedHashMap<>(Map.of("inputs", inputs));
    root.put("output", chain(model, OutputModel::output, bands));
    root.put("offset", model.offset());
    root.put("start", model.start().name().toLowerCase(Locale.ROOT));
    if (!model.noise().white()) {
      root.put(
          "noise",
          new TreeMap<>(
              Map.of(
                  "c",
                  model.noise().c(),
                  "d",
                  model.noise().d(),
                  "variance",
                  model.noise().variance(),
                  StoredModel.LEVEL,
                  LevelShift.expected(fit))));
    }
    if (!fit.review().candidates().isEmpty()) {
      root.put("candidates", fit.review().candidates().stream().map(FitRow::candidate).toList());
    }
    putRows(root, "left_out", fit.review().leftOut());
    putRows(root, "used", fit.review().used());
    if (!fit.trace().isEmpty()) {
      root.put(StoredModel.TRACE, fit.trace());
    }
    try {
      return StoredModel.JSON.writeValueAsString(root);
    } catch (JsonProcessingException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private static void putRows(Map<String, Object> root, String field, List<Review.Rows> stretches) {
    if (!stretches.isEmpty()) {
      root.put(
          field, stretches.stream().map(rows -> new int[] {rows.from() + 1, rows.to()}).toList());
    }
  }

  /** A rate limit is per row in a fit, and per unit of time in the table. */
  private static OutputModel inTime(OutputModel model, double sampleTime) {
    OutputModel timed = model;
    for (int input = 0; input < model.inputs().size(); input++) {
      Chain chain = model.input(input);
      if (chain.has(RateLimit.class)) {
        timed =
            timed.withInput(
                input, chain.with(chain.last(RateLimit.class).orElseThrow().inTime(sampleTime)));
      }
    }
    return timed;
  }

  private static Map<String, Object> candidate(Review.Candidate candidate) {
    Map<String, Object> fields =
        new TreeMap<>(
            Map.of(
                "structure",
                candidate.structure(),
                "parameters",
                candidate.parameters(),
                "rmse",
                candidate.rmse()));
    if (Double.isFinite(candidate.heldOut())) {
      fields.put("rmse_held_out", candidate.heldOut());
    }
    return fields;
  }

  private static Map<String, Object> chain(
      OutputModel model, Function<OutputModel, Chain> part, Optional<Ensemble> bands) {
    Chain chain = part.apply(model);
    List<Map<String, Object>> blocks = new ArrayList<>();
    chain.blocks().forEach(block -> blocks.add(BlockJson.fields(block)));
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("blocks", blocks);
    chain
        .last(Curve.class)
        .flatMap(
            curve ->
                bands.map(
                    near ->
                        flat(
                            near.covariance(
                                other ->
                                    part.apply(other)
                                        .last(Curve.class)
                                        .orElseThrow()
                                        .in(curve.basis())
                                        .c()))))
        .filter(Vectors::finite)
        .ifPresent(covariance -> fields.put("c_covariance", covariance));
    return fields;
  }
}
