package hammerspark.estimators.simulation;

import hammerspark.estimators.numerics.Vectors;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * A kind of random input, written as {@code kind} or {@code kind:parameter}.
 *
 * @param kind gaussian, uniform, coloured, multi-level, prbs, steps, multisine or chirp
 * @param parameter the standard deviation, the half width, the pole, the number of levels, the rows
 *     of a hold, the number of sines, or the amplitude
 */
public record InputSignal(String kind, double parameter) implements Waveform {
  private static final Map<String, Double> DEFAULTS =
      Map.of(
          "gaussian",
          1.0,
          "uniform",
          2.0,
          "coloured",
          0.8,
          "multi-level",
          7.0,
          "prbs",
          1.0,
          "steps",
          20.0,
          "multisine",
          20.0,
          "chirp",
          1.0);

  /** Multi-level inputs span the uniform input's default range. */
  private static final double LEVEL_RANGE = 2;

  /** Checks the parameter against its kind. */
  public InputSignal {
    boolean valid =
        switch (kind) {
          case "coloured" -> Math.abs(parameter) < 1;
          case "multi-level" ->
              parameter >= 2 && parameter <= 1e6 && parameter == Math.rint(parameter);
          case "prbs", "steps", "multisine" ->
              parameter >= 1 && parameter <= 1e6 && parameter == Math.rint(parameter);
          default -> DEFAULTS.containsKey(kind) && parameter > 0 && Double.isFinite(parameter);
        };
    if (!valid) {
      throw new IllegalArgumentException(
          "an input is gaussian:sd or uniform:half-width (positive), coloured:pole (between -1 and"
              + " 1), multi-level:count (2 or more), prbs:hold, steps:hold or multisine:lines"
              + " (whole, from 1), or chirp, not "
              + kind
              + ":"
              + parameter);
    }
  }

  /** Returns the input that a text such as {@code uniform} or {@code uniform:3} names. */
  public static InputSignal parse(String text) {
    Choice choice = Choice.parse(text, DEFAULTS);
    return new InputSignal(choice.kind(), choice.parameter());
  }

  @Override
  public double[] draw(UniformRandomProvider random, int rows) {
    return switch (kind) {
      case "uniform" -> random.doubles(rows, -parameter, parameter).toArray();
      case "coloured" -> coloured(random, rows, parameter);
      case "prbs" -> TestSignals.prbs(random, rows, (int) parameter);
      case "steps" -> TestSignals.steps(random, rows, (int) parameter);
      case "multisine" -> TestSignals.multisine(random, rows, (int) parameter);
      case "chirp" -> Vectors.scaled(parameter, TestSignals.chirp(random, rows));
      case "multi-level" ->
          random
              .ints(rows, 0, (int) parameter)
              .mapToDouble(level -> LEVEL_RANGE * (2 * level / (parameter - 1) - 1))
              .toArray();
      default -> white(random, rows, parameter);
    };
  }

  /** A Gaussian input seldom passes three deviations. */
  @Override
  public double reach(double[] drawn) {
    return switch (kind) {
      case "gaussian" -> 3 * parameter;
      case "coloured" -> 3;
      case "uniform", "chirp" -> parameter;
      case "multi-level" -> LEVEL_RANGE;
      default -> 1;
    };
  }

  /** Returns a stationary Gaussian signal of unit variance: x[t] = pole x[t - 1] + innovation. */
  static double[] coloured(UniformRandomProvider random, int rows, double pole) {
    double[] signal = white(random, rows, 1);
    double innovation = Math.sqrt(1 - pole * pole);
    for (int t = 1; pole != 0 && t < rows; t++) {
      signal[t] = pole * signal[t - 1] + innovation * signal[t];
    }
    return signal;
  }

  private static double[] white(UniformRandomProvider random, int rows, double deviation) {
    ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
    double[] signal = new double[rows];
    for (int t = 0; t < rows; t++) {
      signal[t] = deviation * normal.sample();
    }
    return signal;
  }
}
