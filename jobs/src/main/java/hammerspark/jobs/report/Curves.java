package hammerspark.jobs.report;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.BlockJson;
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
                "integrates",
                chain.has(Integrator.class)));
    if (chain.idle()) {
      return drawn;
    }
    double[] levels = stored.inputs().stream().mapToDouble(other -> other.step()[1]).toArray();
    levels[input] = own.step()[0];
    StepTest test = new StepTest(input, levels, own.step()[2]);
    double[] inputs = Vectors.grid(own.low(), own.high(), INPUTS);
    drawn.put("u", inputs);
    drawn.put(
        "steady",
        Arrays.stream(inputs)
            .map(u -> chain.has(Integrator.class) ? chain.steady(u) : test.steady(model, u))
            .toArray());
    double[] response = test.response(model);
    int[] rows = thinned(response.length);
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
    addBode(drawn, chain, test.change(model) / (own.step()[2] - own.step()[0]), response.length);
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
   * Draws the chain's filters, with the gain of the step in place of its curves. Shared taps say
   * nothing above their own Nyquist frequency, so the plot ends there.
   */
  private void addBode(Map<String, Object> drawn, Chain chain, double stepGain, int length) {
    Chain linear = new Chain(chain.blocks().stream().filter(Block::linear).toList());
    double factor =
        Double.isFinite(stepGain / linear.steady(1)) && stepGain != 0
            ? stepGain / linear.steady(1)
            : 1;
    double highest = Math.PI / (chain.finite() ? stored.extent().stride() : 1);
    double lowest = Math.min(0.2 / length, highest / 100);
    double[] frequency = new double[FREQUENCIES];
    double[] gain = new double[FREQUENCIES];
    double[] phase = new double[FREQUENCIES];
    double previous = 0;
    for (int i = 0; i < FREQUENCIES; i++) {
      frequency[i] = lowest * Math.pow(highest / lowest, i / (FREQUENCIES - 1.0));
      Complex value = new Complex(factor);
      for (Block block : linear.blocks()) {
        value = value.multiply(at(block, frequency[i]));
      }
      previous += Math.IEEEremainder(value.getArgument() - previous, 2 * Math.PI);
      gain[i] = 20 * Math.log10(value.abs());
      phase[i] = Math.toDegrees(previous - frequency[i] * chain.delay());
    }
    drawn.putAll(Map.of("frequency", frequency, "decibels", gain, "phase", phase));
  }

  /**
   * Returns a block's frequency response. The delay's phase is added apart, where it cannot wrap.
   */
  private static Complex at(Block block, double frequency) {
    if (block instanceof Rational filter) {
      return at(filter.b(), frequency).divide(at(filter.a(), frequency));
    }
    return block instanceof Taps taps
        ? at(taps.g(), frequency)
        : block instanceof Integrator
            ? at(new double[] {1, -1}, frequency).reciprocal()
            : Complex.ONE;
  }

  private static Complex at(double[] polynomial, double frequency) {
    Complex delay = new Complex(Math.cos(frequency), -Math.sin(frequency));
    Complex value = Complex.ZERO;
    for (int k = polynomial.length - 1; k >= 0; k--) {
      value = value.multiply(delay).add(polynomial[k]);
    }
    return value;
  }
}
