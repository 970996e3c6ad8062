package hammerspark.estimators.moments;

import hammerspark.estimators.numerics.Matrices;

/**
 * Internal: Q[a][b] = trace(G[a][b] W) for a symmetric W. A gradient needs only Qc, which may cost
 * far less than Q. It may read W's array on each call, so it lasts until that is written again.
 */
@FunctionalInterface
public interface TermWeights {
  /** Returns Q. */
  double[][] matrix();

  /** Returns Qc. */
  default double[] times(double[] c) {
    return Matrices.times(matrix(), c);
  }
}
