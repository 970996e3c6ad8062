package hammerspark.estimators.simulation;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * What a study fixes of the systems that a {@link Scenario} would otherwise draw.
 *
 * @param polynomial the curve, from the constant upwards; empty to take the scenario's
 * @param b the plant's numerator, in rising powers of the delay from zero; empty to draw plants
 * @param a its denominator
 * @param deviation the noise's standard deviation; NaN to take the scenario's SNR
 */
public record Given(Excitation input, double[] polynomial, double[] b, double[] a, double deviation)
    implements Serializable {
  /** Copies the arrays, and throws IllegalArgumentException with the rule that is broken. */
  public Given {
    Scenario.require(
        polynomial.length == 0
            || (polynomial.length <= Basis.MAX_TERMS
                && Arrays.stream(polynomial).skip(1).anyMatch(c -> c != 0)),
        "system.nonlinearity must have 2 to " + Basis.MAX_TERMS + " coefficients, and depend on u",
        Arrays.toString(polynomial));
    Scenario.require(
        b.length == 0 || Vectors.norm(b) > 0,
        "system.b must be one text, such as \"0 0.25\", with a number that is not zero",
        Arrays.toString(b));
    Scenario.require(
        a.length > 0 && a[0] != 0,
        "system.a must start with a number that is not zero",
        Arrays.toString(a));
    Scenario.require(
        Filters.stable(Vectors.scaled(1 / a[0], a)),
        "system.a must be stable, with every pole inside the unit circle",
        Arrays.toString(a));
    Scenario.require(!(deviation <= 0), "noise.deviation must be positive", deviation);
    polynomial = polynomial.clone();
    b = b.clone();
    a = a.clone();
  }

  /** Returns what leaves everything to a scenario. */
  static Given nothing(InputSignal input) {
    return new Given(
        Excitation.of(input), new double[0], new double[0], new double[] {1}, Double.NaN);
  }

  /** Tells whether all runs have one plant. */
  public boolean fixesPlant() {
    return b.length > 0;
  }

  /** Returns the rows between an input and the first output that it reaches. */
  public int delay() {
    for (int k = 0; k < b.length; k++) {
      if (b[k] != 0) {
        return k;
      }
    }
    return 1;
  }

  /** Returns the given plant's filter, without its delay. */
  TransferFunction filter() {
    return TransferFunction.of(
        Arrays.stream(b).skip(delay()).map(value -> value / a[0]).toArray(),
        Arrays.stream(a).map(value -> value / a[0]).toArray());
  }

  /** Horner's rule in Legendre's basis, where (2k + 1) u P[k] = (k + 1) P[k + 1] + k P[k - 1]. */
  double[] legendre() {
    double[] c = new double[polynomial.length];
    for (int power = c.length - 1; power >= 0; power--) {
      double[] next = new double[c.length];
      next[0] = polynomial[power];
      for (int k = 0; k + 1 < c.length; k++) {
        next[k + 1] += c[k] * (k + 1) / (2 * k + 1);
        next[Math.max(0, k - 1)] += c[k] * k / (2 * k + 1);
      }
      c = next;
    }
    return c;
  }
}
