package hammerspark.estimators.simulation;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A kind of true f, written as {@code kind} or {@code kind:parameter}.
 *
 * @param kind legendre, dead-zone or saturation
 * @param parameter the number of terms, or the input at which f bends
 */
public record Nonlinearity(String kind, double parameter) implements Serializable {
  private static final Map<String, Double> DEFAULTS =
      Map.of("legendre", 5.0, "dead-zone", 1.0, "saturation", 0.5);

  /** Checks the parameter against its kind. */
  public Nonlinearity {
    boolean valid =
        kind.equals("legendre")
            ? parameter >= 2 && parameter <= Basis.MAX_TERMS && parameter == Math.rint(parameter)
            : DEFAULTS.containsKey(kind) && parameter > 0 && Double.isFinite(parameter);
    if (!valid) {
      throw new IllegalArgumentException(
          "a nonlinearity is legendre:terms (2 to "
              + Basis.MAX_TERMS
              + "), dead-zone:width or saturation:limit (positive), not "
              + kind
              + ":"
              + parameter);
    }
  }

  /** Returns the nonlinearity that a text such as {@code dead-zone:0.5} names. */
  public static Nonlinearity parse(String text) {
    Choice choice = Choice.parse(text, DEFAULTS);
    return new Nonlinearity(choice.kind(), choice.parameter());
  }

  /** Returns Legendre coefficients, uniform on [-1, 1], or none for the other kinds. */
  double[] drawCoefficients(UniformRandomProvider random) {
    double[] c = new double[kind.equals("legendre") ? (int) parameter : 0];
    Arrays.setAll(c, a -> random.nextDouble(-1, 1));
    return c;
  }

  /**
   * Returns the same function as a block. Four even knots hold both bends, and it goes on straight.
   */
  Curve curve(double[] c) {
    return c.length > 0
        ? new Curve(Legendre.withTerms(c.length), c)
        : new Curve(
            Basis.of("piecewise", 4).over(-3 * parameter, 3 * parameter),
            apply(c, Vectors.grid(-3 * parameter, 3 * parameter, 4)));
  }

  double[] apply(double[] c, double[] inputs) {
    if (c.length > 0) {
      return Legendre.withTerms(c.length).combine(c, inputs);
    }
    double[] clipped =
        Arrays.stream(inputs).map(u -> Math.max(-parameter, Math.min(parameter, u))).toArray();
    return kind.equals("saturation") ? clipped : Vectors.plus(inputs, -1, clipped);
  }
}
