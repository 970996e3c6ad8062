package hammerspark.estimators.moments;

import java.io.Serializable;

/** P'P, as a block G[a][b] over the taps for each ordered pair of terms. */
sealed interface Gram extends Serializable permits DenseGram, ShiftedGram {
  /** Returns the same matrix, entry by entry. */
  DenseGram dense();

  /** Returns the trace of each block. */
  double[][] traces();

  /** Writes the lower half of A(c), the sum of c[a] c[b] G[a][b], into a matrix. */
  void forTaps(double[] c, double[][] out);

  /**
   * Returns Q[a][b] = trace(G[a][b] W) for a symmetric W.
   *
   * @param weights the lower half of W, with zeros above it. That half may be overwritten.
   */
  TermWeights forTerms(double[][] weights);

  /** Returns the derivative of A(c)g by each coefficient. */
  double[][] slopes(double[] g, double[] c);
}
