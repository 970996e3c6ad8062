package hammerspark.estimators.model;

import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/**
 * The vector theta = g (x) c, in which a Hammerstein model is linear. Entry k p + i belongs to
 * basis function i, delayed by k rows.
 *
 * @param g the taps
 * @param c the coefficients of f
 */
public record Overparameterised(double[] g, double[] c) {
  private static final double RANK_ONE = 1e-8;

  /** Returns the Kronecker product of g and c. */
  public double[] theta() {
    double[] theta = new double[g.length * c.length];
    for (int i = 0; i < theta.length; i++) {
      theta[i] = g[i / c.length] * c[i % c.length];
    }
    return theta;
  }

  /**
   * Splits theta exactly, into g of unit norm whose first tap that is not zero is positive, and c.
   *
   * @throws IllegalArgumentException if theta is zero or is no Kronecker product
   */
  public static Overparameterised decompose(double[] theta, int terms) {
    if (terms < 1 || theta.length % terms != 0 || !(Vectors.norm(theta) > 0)) {
      throw new IllegalArgumentException(
          "theta must not be zero, and its "
              + theta.length
              + " entries must be a multiple of the "
              + terms
              + " terms");
    }
    // The row and the column through the largest entry are safe from zero taps and coefficients.
    int peak = Vectors.peak(theta);
    double[] column = new double[theta.length / terms];
    Arrays.setAll(column, k -> theta[k * terms + peak % terms]);
    double first = Arrays.stream(column).filter(tap -> tap != 0).findFirst().orElseThrow();
    double[] g = Vectors.scaled(Math.signum(first) / Vectors.norm(column), column);
    double[] row = Arrays.copyOfRange(theta, peak - peak % terms, peak - peak % terms + terms);
    Overparameterised result = new Overparameterised(g, Vectors.scaled(1 / g[peak / terms], row));
    if (Vectors.norm(Vectors.plus(theta, -1, result.theta())) > RANK_ONE * Vectors.norm(theta)) {
      throw new IllegalArgumentException("theta is not of rank one, so it is no Hammerstein model");
    }
    return result;
  }
}
