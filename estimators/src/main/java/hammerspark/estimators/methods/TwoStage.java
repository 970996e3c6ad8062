package hammerspark.estimators.methods;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.Moments;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Lapack;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;

/** Internal: Bai's method. Least squares for theta, then its nearest matrix of rank one. */
public final class TwoStage implements Estimator {
  /**
   * The least-squares theta.
   *
   * @param theta one row for each term, one column for each tap
   * @param determined false if the data left some entries open, which are then zero
   */
  record FirstStage(double[][] theta, double residualVariance, boolean determined) {
    static FirstStage of(Problem problem) {
      Moments moments = problem.moments();
      int taps = moments.taps();
      int[] terms = problem.form().factorTerms(problem.form().termGram()).kept();
      double[][] gram = new double[terms.length * taps][];
      double[] cross = new double[gram.length];
      for (int i = 0; i < gram.length; i++) {
        int term = terms[i / taps];
        gram[i] = new double[i + 1];
        for (int b = 0, j = 0; j <= i; b++) {
          for (int k = 0; k < taps && j <= i; k++, j++) {
            gram[i][j] = moments.gram(term, i % taps, terms[b], k);
          }
        }
        cross[i] = moments.cross(term, i % taps);
      }
      Cholesky factor = Cholesky.of(gram);
      double[] solution = factor.solve(cross);
      double[][] theta = new double[moments.terms()][taps];
      for (int a = 0; a < terms.length; a++) {
        System.arraycopy(solution, a * taps, theta[terms[a]], 0, taps);
      }
      double residual =
          Math.max(moments.energy() - Vectors.dot(solution, cross), 1e-14 * moments.energy());
      return new FirstStage(
          theta, residual / (double) (moments.count() - 1), factor.kept().length == gram.length);
    }
  }

  @Override
  public String name() {
    return "ls-op";
  }

  @Override
  public Fit fit(Problem problem) {
    FirstStage solution = FirstStage.of(problem);
    double[] g = Lapack.dominantRowDirection(solution.theta());
    Fit fit =
        problem
            .fitOf(g, Matrices.times(solution.theta(), g))
            .with(Statistic.EFFECTIVE_PARAMETERS, g.length);
    return solution.determined()
        ? fit
        : fit.withFinding(
            Code.UNIDENTIFIABLE.saying("the data do not determine every entry of theta"));
  }
}
