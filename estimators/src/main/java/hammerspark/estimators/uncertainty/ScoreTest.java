package hammerspark.estimators.uncertainty;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import org.apache.commons.math3.special.Gamma;

/**
 * Tests whether features explain a target whose rows are independent. What chance gives is then
 * known, so no rows are held out.
 *
 * <p>A ridge regression has the hat matrix H = F inv(F'F + ridge I) F'. By chance e'He, over the
 * variance of e, has the mean tr H and the variance 2 tr HH. A chi-square with those two moments
 * gives the probability (Satterthwaite, Biometrics Bulletin, 1946).
 */
final class ScoreTest {
  /** The ridge, as a share of the mean energy of a feature. */
  private static final double RIDGE = 0.03;

  /** The features explain a target if chance gives as much less often than this. */
  static final double RARE = 0.005;

  private final double[][] features;
  private final Cholesky factor;
  private final double mean;
  private final double variance;

  /** Prepares for features whose means are about zero. */
  ScoreTest(List<double[]> signals) {
    features = signals.toArray(new double[0][]);
    double[][] gram = Matrices.gram(features);
    double ridge = RIDGE * Matrices.trace(gram) / gram.length;
    for (int i = 0; i < gram.length; i++) {
      gram[i][i] += ridge;
    }
    factor = Cholesky.of(gram);
    // H has the eigenvalues of I - ridge inv(F'F + ridge I), and this has those of the inverse.
    double[][] inverse = Matrices.gram(factor.inverseRoot());
    double squares = 0;
    for (double[] row : inverse) {
      squares += Vectors.dot(row, row);
    }
    mean = inverse.length - ridge * Matrices.trace(inverse);
    variance = 2 * (inverse.length - 2 * ridge * Matrices.trace(inverse) + ridge * ridge * squares);
  }

  /** Tests a target, which belongs to the leading rows of the features. They are zero after it. */
  Misfit of(double[] target) {
    double[] centred = Vectors.centred(target);
    double[] seen = factor.forward(Matrices.times(features, centred));
    double score = Vectors.dot(seen, seen) / Vectors.dot(centred, centred) * centred.length;
    return score > mean
            && Gamma.regularizedGammaQ(mean * mean / variance, score * mean / variance) < RARE
        ? new Misfit(true, (score - mean) / centred.length)
        : Misfit.NONE;
  }
}
