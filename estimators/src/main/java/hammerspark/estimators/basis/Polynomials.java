package hammerspark.estimators.basis;

import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Locale;

/** Polynomials from a recurrence P[k+1] = rise(k) x P[k] - fall(k) P[k-1], with P[0] = 1. */
enum Polynomials implements Family {
  LEGENDRE,
  /** The probabilists' Hermite polynomials. */
  HERMITE,
  MONOMIAL;

  private double rise(int k) {
    return this == LEGENDRE ? (2 * k + 1.0) / (k + 1) : 1;
  }

  private double fall(int k) {
    return switch (this) {
      case LEGENDRE -> k / (k + 1.0);
      case HERMITE -> k;
      case MONOMIAL -> 0;
    };
  }

  @Override
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public int fewestTerms() {
    return 2;
  }

  @Override
  public void evaluate(double[] x, double[][] values) {
    Arrays.fill(values[0], 1);
    for (int k = 0; k + 1 < values.length; k++) {
      double rise = rise(k);
      double fall = fall(k);
      double[] before = values[Math.max(k - 1, 0)];
      double[] current = values[k];
      double[] next = values[k + 1];
      for (int t = 0; t < x.length; t++) {
        next[t] = rise * x[t] * current[t] - fall * before[t];
      }
    }
  }

  @Override
  public double[] combine(double[] c, double[] inputs, double low, double high) {
    if (Double.isNaN(low)) {
      return series(c, inputs);
    }
    double[] result = series(c, Loops.BEST.positions(inputs, low, high));
    double below = Vectors.dot(c, edgeSlopes(c.length, -1)) / (high - low);
    double above = Vectors.dot(c, edgeSlopes(c.length, 1)) / (high - low);
    for (int t = 0; t < result.length; t++) {
      // x + |x| is 2 x or zero. It needs no branch, and so the compiler can use vectors.
      double under = low - inputs[t], over = inputs[t] - high;
      result[t] += above * (over + Math.abs(over)) - below * (under + Math.abs(under));
    }
    return result;
  }

  @Override
  public double[] slopes(double[] c, double[] inputs, double low, double high) {
    return Double.isNaN(low)
        ? series(derivative(c), inputs)
        : series(
            Vectors.scaled(2 / (high - low), derivative(c)),
            Loops.BEST.positions(inputs, low, high));
  }

  /**
   * The derivative of P[k] is k P[k - 1]. For Legendre's it is (2k - 1) P[k - 1] plus that of P[k -
   * 2].
   */
  private double[] derivative(double[] c) {
    double[] left = c.clone();
    double[] slopes = new double[c.length - 1];
    for (int k = c.length - 1; k > 0; k--) {
      slopes[k - 1] = left[k] * (this == LEGENDRE ? 2 * k - 1 : k);
      if (this == LEGENDRE && k > 2) {
        left[k - 2] += left[k];
      }
    }
    return slopes;
  }

  private double[] series(double[] coefficients, double[] x) {
    // P[k] is lead[k] times a monic polynomial, with lead[k + 1] = rise(k) lead[k].
    double[] weights = coefficients.clone();
    double[] falls = new double[weights.length];
    double lead = 1;
    for (int k = 1; k < weights.length; k++) {
      lead *= rise(k - 1);
      weights[k] *= lead;
      falls[k] = fall(k) / (rise(k) * rise(k - 1));
    }
    return Loops.BEST.series(weights, falls, x);
  }

  @Override
  public double[] edgeSlopes(int terms, int edge) {
    double[] values = Vectors.unit(terms, 0);
    double[] slopes = new double[terms];
    for (int k = 0; k + 1 < terms; k++) {
      int before = Math.max(k - 1, 0);
      values[k + 1] = rise(k) * edge * values[k] - fall(k) * values[before];
      slopes[k + 1] = rise(k) * (values[k] + edge * slopes[k]) - fall(k) * slopes[before];
    }
    return slopes;
  }
}
