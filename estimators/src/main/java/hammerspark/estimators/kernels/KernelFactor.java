package hammerspark.estimators.kernels;

/**
 * The upper triangular L with K = L L'. K itself is never formed, because its entries underflow.
 * Below, S is inv(L) dK inv(L'), with dK the derivative of K by one parameter.
 */
public interface KernelFactor {
  /** Returns the rate of decay, between 0 and 1. */
  double beta();

  /** Returns log det K. */
  double logDeterminant();

  /**
   * Returns the diagonal of L: the deviation of each tap, given all later ones. It is not a copy.
   */
  double[] steps();

  /** Returns L z. */
  double[] times(double[] z);

  /** Returns L' b. */
  double[] transposeTimes(double[] b);

  /** Returns inv(L) g. */
  double[] solve(double[] g);

  /** Replaces the lower half of a matrix's leading symmetric block A by that of L' A L. */
  void reduce(double[][] matrix);

  /** Replaces the lower half of a symmetric W by that of L W L'. */
  void expand(double[][] matrix);

  /** Returns the entry of S on its diagonal. */
  double slopeDiagonal(int parameter, int tap);

  /** Returns S z. */
  double[] slopeTimes(int parameter, double[] z);

  /** Returns trace(S (I - W)) from the lower half of a symmetric W. */
  double slopeTrace(int parameter, double[][] weights);
}
