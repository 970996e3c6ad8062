package hammerspark.jobs.tables;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.jobs.files.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The model of a row of the fits table, in any format.
 *
 * @param outputCovariance of the output curve's coefficients; empty if there is none
 * @param json the parsed column {@code model}, which is empty in format 1
 */
public record StoredModel(
    OutputModel blocks,
    Extent extent,
    List<Input> inputs,
    double[][] outputCovariance,
    JsonNode json) {
  static final String TRACE = "trace";

  static final ObjectMapper JSON =
      JsonMapper.builder().enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER).build();

  /**
   * What is stored of one input beside its blocks.
   *
   * @param step where the step behind its gain starts, where it stands otherwise, and where that
   *     step ends
   * @param covariance of its curve's coefficients; empty if the estimator reports none
   * @param tapDeviations of its filter's impulse response; likewise
   */
  public record Input(
      String name,
      double low,
      double high,
      double[] step,
      double[][] covariance,
      double[] tapDeviations) {}

  /** Returns the model of a row that did not fail. */
  public static StoredModel of(TableRow row) {
    JsonNode json;
    try {
      json = JSON.readTree(row.has(Fits.MODEL) ? row.text(Fits.MODEL) : "{}");
    } catch (JsonProcessingException damaged) {
      throw new UsageException(
          "the model of "
              + row.text(Fits.EXPERIMENT)
              + " is not valid JSON: "
              + damaged.getOriginalMessage(),
          damaged);
    }
    Extent extent =
        new Extent(
            (int) row.whole(Fits.LAGS),
            (int) row.whole(Fits.STRIDE),
            Boolean.parseBoolean(row.text(Fits.HAS_OFFSET)));
    JsonNode noise = json.path("noise");
    OutputModel blocks =
        (row.has(Fits.G) ? fromColumns(row, extent) : fromJson(json))
            .withNoise(
                noise.isMissingNode()
                    ? Noise.WHITE
                    : new Noise(
                        numbers(noise.path("c")),
                        numbers(noise.path("d")),
                        noise.path("variance").asDouble()));
    return new StoredModel(
        blocks,
        extent,
        IntStream.range(0, blocks.inputs().size())
            .mapToObj(input -> input(row, json.path("inputs").path(input)))
            .toList(),
        square(numbers(json.path("output").path("c_covariance"))),
        json);
  }

  /**
   * Returns the blocks that a text in the stored form describes, or throws
   * IllegalArgumentException.
   */
  public static OutputModel blocksOf(String text) {
    try {
      return fromJson(JSON.readTree(text));
    } catch (JsonProcessingException | UsageException wrong) {
      throw new IllegalArgumentException(
          "model is not in the stored form that docs/models.md describes", wrong);
    }
  }

  private static OutputModel fromColumns(TableRow row, Extent extent) {
    Basis basis = Basis.parse(row.text(Fits.BASIS));
    Structure structure =
        new Structure(
            row.has(Fits.BASIS_LOW)
                ? basis.over(row.number(Fits.BASIS_LOW), row.number(Fits.BASIS_HIGH))
                : basis,
            extent.lags(),
            (int) row.whole(Fits.DELAY),
            extent.stride(),
            Initial.valueOf(row.text(Fits.INITIAL).toUpperCase(Locale.ROOT)),
            extent.offset());
    TransferFunction block =
        row.has(Fits.A)
            ? TransferFunction.of(row.numbers(Fits.B), row.numbers(Fits.A))
            : TransferFunction.finite(row.numbers(Fits.G));
    return HammersteinModel.of(structure, row.numbers(Fits.C), block, row.number(Fits.OFFSET))
        .blocks();
  }

  private static OutputModel fromJson(JsonNode json) {
    List<Chain> chains = new ArrayList<>();
    json.path("inputs").forEach(input -> chains.add(chain(input)));
    return OutputModel.of(
            chains,
            json.path("offset").asDouble(),
            Start.valueOf(json.path("start").asText().toUpperCase(Locale.ROOT)))
        .withOutput(chain(json.path("output")));
  }

  private static Chain chain(JsonNode owner) {
    List<Block> blocks = new ArrayList<>();
    owner.path("blocks").forEach(block -> blocks.add(BlockJson.read(block)));
    return new Chain(blocks);
  }

  /** What the columns hold of a lone input is not repeated in the JSON. */
  private static Input input(TableRow row, JsonNode node) {
    double low = node.path("low").asDouble(row.number(Fits.U_MIN));
    double high = node.path("high").asDouble(row.number(Fits.U_MAX));
    return new Input(
        node.path("name").asText(row.text(Fits.U_COLUMN)),
        low,
        high,
        node.has("step") ? numbers(node.path("step")) : new double[] {low, (low + high) / 2, high},
        square(
            row.has(Fits.G) ? row.numbers(Fits.C_COVARIANCE) : numbers(node.path("c_covariance"))),
        row.has(Fits.G) ? row.numbers(Fits.G_SD) : numbers(node.path("g_sd")));
  }

  /** Returns the numbers of a JSON array, or none if it is missing. */
  public static double[] numbers(JsonNode array) {
    return IntStream.range(0, array.size()).mapToDouble(i -> array.get(i).asDouble()).toArray();
  }

  private static double[][] square(double[] flat) {
    int size = (int) Math.round(Math.sqrt(flat.length));
    return IntStream.range(0, size)
        .mapToObj(a -> Arrays.copyOfRange(flat, a * size, (a + 1) * size))
        .toArray(double[][]::new);
  }

  /** Returns the model with the variance of its noise, which a white one keeps in a column. */
  public OutputModel withNoiseOf(TableRow row) {
    double variance =
        row.has(Fits.NOISE_VARIANCE)
            ? row.number(Fits.NOISE_VARIANCE)
            : Math.pow(row.number(Fits.RMSE_Y), 2);
    return blocks.noise().white() ? blocks.withNoise(Noise.WHITE.withVariance(variance)) : blocks;
  }

  /** Tells whether no effect of an input was shown, so that its gain is only a bound. */
  public boolean weak(int input) {
    return json.path("inputs").path(input).path("weak").asBoolean();
  }

  /** Returns what the search tried, if a trace was asked for. */
  public List<String> trace() {
    JsonNode lines = json.path(TRACE);
    return IntStream.range(0, lines.size()).mapToObj(line -> lines.get(line).asText()).toList();
  }

  /** Returns the covariance of each input's curve, and then that of the output curve. */
  public List<double[][]> covariances() {
    return Stream.concat(
            inputs.stream().map(Input::covariance), Stream.<double[][]>of(outputCovariance))
        .toList();
  }
}
