package hammerspark.jobs.tables;

import com.fasterxml.jackson.core.JsonGenerator;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.numerics.Vectors;
import java.io.IOException;
import java.io.StringWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Writes the column {@code model}. A sweep needs millions, so it builds no tree first. */
final class ModelJson {
  private final Fit fit;
  private final OutputModel model;
  private final Optional<Ensemble> bands;
  private final JsonGenerator out;

  private ModelJson(Fit fit, OutputModel model, Optional<Ensemble> bands, JsonGenerator out) {
    this.fit = fit;
    this.model = model;
    this.bands = bands;
    this.out = out;
  }

  /**
   * Returns the text of a fit.
   *
   * @param bands its uncertainty, unless other columns hold that
   * @param drawn whether a report may draw it
   */
  static String of(
      Fit fit, double sampleTime, List<String> names, Optional<Ensemble> bands, boolean drawn) {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = StoredModel.JSON.createGenerator(text)) {
      // A fit counts time in rows, and the table in the unit of the clock.
      OutputModel timed = fit.blocks().map(chain -> chain.map(block -> block.inTime(sampleTime)));
      new ModelJson(fit, timed, bands, out).write(names, drawn);
    } catch (IOException impossible) {
      throw new IllegalStateException(impossible);
    }
    return text.toString();
  }

  private void write(List<String> names, boolean drawn) throws IOException {
    out.writeStartObject();
    out.writeArrayFieldStart("inputs");
    for (int input = 0; input < model.inputs().size(); input++) {
      writeInput(input, names.get(input), drawn);
    }
    out.writeEndArray();
    out.writeObjectFieldStart("output");
    writeChain(OutputModel::output);
    out.writeEndObject();
    out.writeNumberField("offset", model.offset());
    out.writeStringField("start", model.start().name().toLowerCase(Locale.ROOT));
    if (!model.noise().white()) {
      writeNoise(model.noise());
    }
    writeList("candidates", fit.review().candidates(), ModelJson::candidate);
    writeList("left_out", fit.review().leftOut(), ModelJson::ends);
    writeList("used", fit.review().used(), ModelJson::ends);
    writeList(StoredModel.TRACE, fit.trace(), line -> line);
    out.writeEndObject();
  }

  private void writeInput(int input, String name, boolean drawn) throws IOException {
    out.writeStartObject();
    out.writeStringField("name", name);
    writeChain(other -> other.input(input));
    boolean active = !model.input(input).idle();
    if (fit.review().weak().contains(input)) {
      out.writeBooleanField("weak", true);
    }
    if (!fit.review().channels().isEmpty()) {
      Channel channel = fit.review().channels().get(input);
      out.writeNumberField("low", channel.low());
      out.writeNumberField("high", channel.high());
      writeField("step", new double[] {channel.from(), channel.median(), channel.to()});
      Optional<Ensemble> near = drawn && active ? fit.ensemble() : Optional.empty();
      if (near.isPresent()) {
        writeField(ResponseBands.FIELD, ResponseBands.of(fit, input, near.get()));
      }
    }
    if (active && bands.isPresent()) {
      int lags = fit.extent().lags();
      writeIfFinite(
          "g_sd", bands.get().deviations(other -> other.input(input).filter().impulse(lags)));
    }
    out.writeEndObject();
  }

  private void writeChain(Function<OutputModel, Chain> part) throws IOException {
    Chain chain = part.apply(model);
    out.writeArrayFieldStart("blocks");
    for (Block block : chain.blocks()) {
      out.writeStartObject();
      for (Map.Entry<String, Object> field : BlockJson.fields(block).entrySet()) {
        writeField(field.getKey(), field.getValue());
      }
      out.writeEndObject();
    }
    out.writeEndArray();
    if (bands.isPresent() && chain.curve().isPresent()) {
      Basis basis = chain.curve().orElseThrow().basis();
      writeIfFinite(
          "c_covariance",
          FitRow.flat(
              bands
                  .get()
                  .covariance(other -> part.apply(other).curve().orElseThrow().in(basis).c())));
    }
  }

  private void writeNoise(Noise noise) throws IOException {
    out.writeObjectFieldStart("noise");
    writeField("c", noise.c());
    writeField("d", noise.d());

    out.writeNumberField("variance", noise.variance());
    out.writeEndObject();
  }

  private <T> void writeList(String name, List<T> items, Function<T, Object> form)
      throws IOException {
    if (!items.isEmpty()) {
      writeField(name, items.stream().map(form).toList());
    }
  }

  private void writeIfFinite(String name, double[] numbers) throws IOException {
    if (Vectors.finite(numbers)) {
      writeField(name, numbers);
    }
  }

  /** The mapper could write them all, but sets itself up anew for each value. */
  private void writeField(String name, Object value) throws IOException {
    out.writeFieldName(name);
    if (value instanceof double[] numbers) {
      out.writeArray(numbers, 0, numbers.length);
    } else if (value instanceof String text) {
      out.writeString(text);
    } else if (value instanceof Double number) {
      out.writeNumber(number);
    } else if (value instanceof Integer whole) {
      out.writeNumber(whole);
    } else {
      out.writeObject(value);
    }
  }

  private static int[] ends(Review.Rows rows) {
    return new int[] {rows.from() + 1, rows.to()};
  }

  private static Map<String, Object> candidate(Review.Compared candidate) {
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
}
