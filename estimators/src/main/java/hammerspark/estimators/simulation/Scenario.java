package hammerspark.estimators.simulation;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A recipe for random experiments, which is the paper's unless a value says otherwise.
 *
 * @param snr the variance of the noise-free output over that of the noise
 * @param samples the pairs of input and output
 * @param lags the taps of the true response that are scaled to unit norm and scored
 * @param order the number of poles, and of zeros
 * @param outliers the share of rows that get extra noise of 20 standard deviations
 * @param colour the pole of the noise's first-order filter
 */
public record Scenario(
    double snr,
    int samples,
    int lags,
    InputSignal input,
    int order,
    Nonlinearity nonlinearity,
    double outliers,
    double colour)
    implements Serializable {
  /** The longest record that is simulated. */
  public static final int MAX_SAMPLES = 10_000_000;

  private static final double OUTLIER_SIZE = 20;

  /** Checks each value, and throws IllegalArgumentException with the rule that is broken. */
  public Scenario {
    require(snr > 0, "snr must be positive", snr);
    require(samples >= 2 && samples <= MAX_SAMPLES, "samples must be 2 to " + MAX_SAMPLES, samples);
    require(lags >= 1, "lags must be positive", lags);
    require(order >= 1 && order <= 20, "system.order must be 1 to 20", order);
    require(outliers >= 0 && outliers <= 1, "noise.outliers must be 0 to 1", outliers);
    require(Math.abs(colour) < 1, "noise.colour must lie between -1 and 1", colour);
  }

  static void require(boolean holds, String rule, Object value) {
    if (!holds) {
      throw new IllegalArgumentException(rule + ", not " + value);
    }
  }

  /** A plant that stands still gives no SNR, and nothing to score against. */
  static void requireMovement(double[] output) {
    if (Vectors.deviation(output) == 0) {
      throw new IllegalArgumentException(
          "the plant's output never moves, as when the input stays within a dead zone");
    }
  }

  /** Returns the paper's study at a signal-to-noise ratio. */
  public static Scenario paper(double snr) {
    return new Scenario(
        snr, 1000, 30, InputSignal.parse("gaussian"), 4, Nonlinearity.parse("legendre"), 0, 0);
  }

  /** Draws a system, drives it from rest with one row of delay, and adds noise. */
  public Trial draw(Streams streams) {
    return draw(streams, Given.nothing(input));
  }

  /**
   * A given plant keeps its own scale, and has one curve for all runs. Its delay is left to the
   * rig.
   */
  Trial draw(Streams streams, Given given) {
    UniformRandomProvider system =
        (given.fixesPlant() ? new Streams(streams.seed(), "", 0) : streams).open("system");
    TransferFunction block = given.fixesPlant() ? given.filter() : drawFilter(system);
    double[] c =
        given.polynomial().length > 0 ? given.legendre() : nonlinearity.drawCoefficients(system);
    double[] u = given.input().draw(streams.open("input"), samples + 1);
    double[] inputs = Arrays.copyOf(u, samples);
    double[] f = nonlinearity.apply(c, inputs);
    double[] clean = block.filter(f, 0);
    double variance = Vectors.squaresAbout(clean, Vectors.mean(clean)) / samples / snr;
    if (variance == 0) {
      requireMovement(clean);
    }
    double deviation = Math.sqrt(variance);
    double[] y = noise(streams);
    Vectors.scale(deviation, y, y);
    Loops.BEST.addScaled(1, clean, 0, y, 1, samples);
    return new Trial(
        Experiment.sharing(new double[][] {u}, y),
        block,
        block.impulse(lags),
        c,
        inputs,
        f,
        variance);
  }

  private TransferFunction drawFilter(UniformRandomProvider system) {
    double[] a = polynomial(system);
    TransferFunction unscaled = TransferFunction.of(polynomial(system), a);
    return unscaled.times(1 / Vectors.norm(unscaled.impulse(lags)));
  }

  double[] noise(Streams streams) {
    double[] noise = InputSignal.coloured(streams.open("noise"), samples + 1, colour);
    if (outliers > 0) {
      UniformRandomProvider random = streams.open("outliers");
      double[] extra = InputSignal.coloured(random, noise.length, 0);
      for (int t = 0; t < noise.length; t++) {
        noise[t] += random.nextDouble() < outliers ? OUTLIER_SIZE * extra[t] : 0;
      }
    }
    return noise;
  }

  /** Conjugate roots with a radius in [0.5, 0.95] and any angle. An odd order adds a real one. */
  private double[] polynomial(UniformRandomProvider random) {
    double[] result = {1};
    for (int pair = 0; pair < order / 2; pair++) {
      double radius = random.nextDouble(0.5, 0.95);
      result =
          Filters.multiply(
              result, 1, -2 * radius * StrictMath.cos(random.nextDouble(Math.PI)), radius * radius);
    }
    return order % 2 == 0
        ? result
        : Filters.multiply(
            result, 1, random.nextDouble(0.5, 0.95) * (random.nextBoolean() ? 1 : -1));
  }
}
