package hammerspark.jobs.report;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.LoopTerm;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.BlockJson;
import hammerspark.jobs.tables.InputResponse;
import hammerspark.jobs.tables.ResponseBands;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;

/** What the report draws of one model, each curve with a bounded number of points. */
final class Curves {
  private static final int INPUTS = 121;
  private static final int TAPS = 600;
  private static final int FREQUENCIES = 300;

  /** A response is drawn until its last quarter holds this share of its norm. */
  private static final double DIED_OUT = 0.02;

  /** A filter of more taps, and no poles, is not written out. */
  private static final int WRITTEN_TAPS = 12;

  private final StoredModel stored;
  private final OutputModel model;

  private Curves(StoredModel stored) {
    this.stored = stored;
    model = stored.blocks();
  }

  static Map<String, Object> of(TableRow fit) {
    Curves curves = new Curves(StoredModel.of(fit));
    return Map.of(
        "channels",
        IntStream.range(0, curves.model.inputs().size()).mapToObj(curves::channel).toList(),
        "outputBlocks",
        curves.model.output().blocks().stream()
            .map(
                block ->
                    curves.picture(
                        block,
                        Double.NaN,
                        Double.NaN,
                        curves.stored.outputCovariance(),
                        new double[0]))
            .toList(),
        "candidates",
        curves.stored.json().has("candidates") ? curves.stored.json().get("candidates") : List.of(),
        "noisePoles",
        curves.model.noise().d().length - 1);
  }

  private Map<String, Object> channel(int input) {
    StoredModel.Input own = stored.inputs().get(input);
    Chain chain = model.input(input);
    Map<String, Object> drawn =
        new LinkedHashMap<>(
            Map.of(
                "name",
                own.name(),
                "idle",
                chain.idle(),
                "weak",
                stored.weak(input),
                "integrates",
                model.integrates(input)));
    if (chain.idle()) {
      return drawn;
    }
    double[] levels = stored.inputs().stream().mapToDouble(other -> other.step()[1]).toArray();
    levels[input] = own.step()[0];
    StepTest test = new StepTest(input, levels, own.step()[2]);
    double[] response = test.response(model);
    InputResponse responses = new InputResponse(test, response.length, stored.extent().stride());
    double[] inputs = Vectors.grid(own.low(), own.high(), INPUTS);
    int[] rows = thinned(response.length);
    drawn.put("u", inputs);
    drawn.put("steady", responses.test().characteristic(model, inputs));
    drawn.put("from", own.step()[0]);
    drawn.put("to", own.step()[2]);
    drawn.put("rows", Arrays.stream(rows).asDoubleStream().toArray());
    drawn.put("response", Arrays.stream(rows).mapToDouble(row -> response[row]).toArray());
    Block main = chain.blocks().get(chain.blocks().size() - 1);
    drawn.put(
        "blocks",
        chain.blocks().stream()
            .map(
                block ->
                    picture(
                        block,
                        own.low(),
                        own.high(),
                        own.covariance(),
                        block.equals(main) ? own.tapDeviations() : new double[0]))
            .toList());
    addBode(drawn, responses, chain.delay());
    if (model.loop().isPresent()) {
      drawn.put("loop", LoopCurves.of(stored, test));
    }
    ResponseBands.of(stored, input)
        .ifPresent(
            bands ->
                drawn.put(
                    "sd",
                    Map.of(
                        "steady", ResponseBands.spread(bands.steady(), INPUTS),
                        "response", bands.stepAt(Arrays.stream(rows).asDoubleStream().toArray()),
                        "decibels", relative(bands.gain(), 20 / Math.log(10)),
                        "phase", relative(bands.phase(), Math.toDegrees(1)))));
    return drawn;
  }

  private static int[] thinned(int length) {
    int every = (length + TAPS - 1) / TAPS;
    return IntStream.iterate(0, k -> k < length, k -> k + every).toArray();
  }

  /** Returns a block's fields, with its curve or its impulse response and their deviations. */
  private Map<String, Object> picture(
      Block block, double low, double high, double[][] covariance, double[] tapDeviations) {
    Map<String, Object> picture = BlockJson.fields(block);
    picture.values().removeIf(double[].class::isInstance);
    if (block instanceof Curve curve) {
      Basis basis = curve.basis();
      double[] x =
          basis.scaled()
              ? Vectors.grid(basis.low(), basis.high(), INPUTS)
              : Vectors.grid(low, high, INPUTS);
      picture.putAll(
          Map.of(
              "x",
              x,
              "y",
              curve.at(x),
              "sd",
              covariance.length == 0
                  ? new double[0]
                  : Uncertainty.deviationsOfF(basis, covariance, x)));
    } else if (block instanceof Loop loop) {
      picture.putAll(
          Map.of(
              "poles",
              loop.states(),
              "terms",
              loop.terms().stream().map(LoopTerm::label).toList()));
    } else if (block instanceof RateLimit limit) {
      // The ramp that follows a step over the input's whole range.
      double rows = (high - low) / limit.perRow();
      picture.putAll(
          Map.of(
              "x",
              new double[] {0, rows, 1.5 * rows},
              "y",
              new double[] {low, high, high},
              "sd",
              new double[0]));
    } else if (block instanceof Taps || block instanceof Rational) {
      double[] g = response(block);
      int[] taps = thinned(g.length);
      picture.putAll(
          Map.of(
              "poles", block instanceof Rational filter ? filter.poles() : 0,
              "x", Arrays.stream(taps).asDoubleStream().toArray(),
              "y", Arrays.stream(taps).mapToDouble(k -> g[k]).toArray(),
              "sd",
                  Arrays.stream(taps)
                      .filter(k -> k < tapDeviations.length)
                      .mapToDouble(k -> tapDeviations[k])
                      .toArray()));
    }
    return picture;
  }

  /** A response with poles is followed until it has all but died out. */
  private double[] response(Block block) {
    double[] g = Chain.of(block).impulse(stored.extent().lags());
    while (block instanceof Rational
        && g.length < Structure.MAX_LAGS
        && Vectors.norm(Arrays.copyOfRange(g, g.length * 3 / 4, g.length))
            > DIED_OUT * Vectors.norm(g)) {
      g = Chain.of(block).impulse(2 * g.length);
    }
    return g;
  }

  /**
   * An error as large as the response itself leaves nothing known, so the band grows no further.
   */
  private static double[] relative(float[] deviations, double unit) {
    return Arrays.stream(ResponseBands.spread(deviations, FREQUENCIES))
        .map(share -> unit * Math.min(1, share))
        .toArray();
  }

  /** The delay's phase is added apart, where it cannot wrap. */
  private void addBode(Map<String, Object> drawn, InputResponse response, int delay) {
    InputResponse.Filter filter = response.filter(model);
    double[] frequency = response.frequencies(model, FREQUENCIES);
    double[] gain = new double[FREQUENCIES];
    double[] phase = new double[FREQUENCIES];
    double previous = 0;
    for (int i = 0; i < FREQUENCIES; i++) {
      Complex value = filter.at(frequency[i]);
      previous += Math.IEEEremainder(value.getArgument() - previous, 2 * Math.PI);
      gain[i] = 20 * Math.log10(value.abs());
      phase[i] = Math.toDegrees(previous - frequency[i] * delay);
    }
    drawn.putAll(Map.of("frequency", frequency, "decibels", gain, "phase", phase, "shift", delay));
    // As lists they keep every digit, which poles near one need.
    if (filter.a().length > 1 || filter.b().length <= WRITTEN_TAPS) {
      drawn.put("b", Arrays.stream(filter.b()).boxed().toList());
      drawn.put("a", Arrays.stream(filter.a()).boxed().toList());
    }
  }
}
