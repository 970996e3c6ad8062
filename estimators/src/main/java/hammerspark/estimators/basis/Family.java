package hammerspark.estimators.basis;

import java.io.Serializable;

/** A family of functions on [-1, 1]. {@link Basis} lists the families. */
interface Family extends Serializable {
  String label();

  int fewestTerms();

  /** Writes function a at x[t] into values[a][t]. A local family writes only what is not zero. */
  void evaluate(double[] x, double[][] values);

  /**
   * Returns the function with these coefficients at some inputs, of which low and high stand for -1
   * and 1. Beyond them it goes on straight. Polynomials take NaN for both, to be used as they are.
   */
  double[] combine(double[] coefficients, double[] inputs, double low, double high);

  /** Returns that function's slope by the input. */
  double[] slopes(double[] coefficients, double[] inputs, double low, double high);

  /** Returns each function's slope at the edge, which is -1 or 1. */
  double[] edgeSlopes(int terms, int edge);
}
