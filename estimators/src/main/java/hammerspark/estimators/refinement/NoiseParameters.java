package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import java.util.Arrays;

/** C and D as unbounded numbers: the atanh of their reflection coefficients. All are stable. */
final class NoiseParameters {
  /** Here a pole is within 2e-6 of the unit circle, which no record tells from drift. */
  private static final double BOUND = 7;

  private static final double LARGEST = Math.tanh(BOUND);

  private NoiseParameters() {}

  static double[] of(Noise noise) {
    return Vectors.concat(unbounded(noise.c()), unbounded(noise.d()));
  }

  /** Returns noise of the same orders. */
  static Noise with(Noise noise, double[] parameters) {
    int zeros = noise.c().length - 1;
    return new Noise(
        polynomial(Arrays.copyOf(parameters, zeros)),
        polynomial(Arrays.copyOfRange(parameters, zeros, parameters.length)),
        noise.variance());
  }

  /** 1 + a1 q + a2 q^2 has the reflection coefficients a1 / (1 + a2) and a2. */
  private static double[] unbounded(double[] polynomial) {
    double[] reflections = Arrays.copyOfRange(polynomial, 1, polynomial.length);
    if (reflections.length == Whitener.MAX_ORDER) {
      reflections[0] /= 1 + reflections[1];
    }
    for (int i = 0; i < reflections.length; i++) {
      double k = Math.max(-LARGEST, Math.min(LARGEST, reflections[i]));
      reflections[i] = Math.log((1 + k) / (1 - k)) / 2;
    }
    return reflections;
  }

  private static double[] polynomial(double[] parameters) {
    double[] result = Vectors.unit(parameters.length + 1, 0);
    for (int i = 0; i < parameters.length; i++) {
      result[i + 1] = Math.tanh(Math.max(-BOUND, Math.min(BOUND, parameters[i])));
    }
    if (parameters.length == Whitener.MAX_ORDER) {
      result[1] *= 1 + result[2];
    }
    return result;
  }
}
