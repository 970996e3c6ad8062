package hammerspark.estimators.basis;

import java.io.Serializable;

/** A family of functions on [-1, 1]. {@link Basis} lists the families. */
interface Family extends Serializable {
  String label();

  int fewestTerms();

  /** Writes function a at x[t] into values[a][t]. A local family writes only what is not zero. */
  void evaluate(double[] x, double[][] values);

  /** Returns the function with these coefficients at each x. */
  double[] combine(double[] coefficients, double[] x);

  /** Returns each function's slope at the edge, which is -1 or 1. */
  double[] edgeSlopes(int terms, int edge);
}
