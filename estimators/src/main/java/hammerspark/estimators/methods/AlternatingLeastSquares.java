package hammerspark.estimators.methods;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.moments.Moments;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/** Internal: least squares for g and for c in turn, with no prior. */
public final class AlternatingLeastSquares implements Estimator {
  private static final int PASSES = 500;
  private static final double TOLERANCE = 1e-9;

  @Override
  public String name() {
    return "als";
  }

  /** Returns the least-squares taps for given coefficients. */
  private static double[] tapsFor(BilinearForm form, double[] c) {
    double[][] normal = Matrices.zeros(form.moments().taps(), form.moments().taps());
    form.forTaps(c, normal);
    return Cholesky.of(normal).solve(form.crossTaps(c));
  }

  @Override
  public Fit fit(Problem problem) {
    BilinearForm form = problem.form();
    Moments moments = problem.moments();
    double[] floors = new double[moments.terms()];
    int[] free = form.factorTerms(form.termGram()).kept();
    double[] c = form.firstGuess(form.centredTermGram());
    // The first pass sees an f of zero mean, so that the mean of y does not bend g.
    if (free.length == c.length) {
      c = Vectors.plus(c, -Vectors.dot(moments.means(), c), problem.structure().basis().constant());
    }

    double cost = Double.POSITIVE_INFINITY;
    for (int pass = 1; ; pass++) {
      double[] g = tapsFor(form, c);
      double[][] termWeights = form.forTerms(Matrices.lowerOuter(g)).matrix();
      Arrays.setAll(
          floors,
          a ->
              Arrays.binarySearch(free, a) < 0
                  ? Double.POSITIVE_INFINITY
                  : 1e-13 * termWeights[a][a]);
      c = Cholesky.of(termWeights, floors).solve(form.crossTerms(g));
      double lower = Math.max(0, moments.energy() - Vectors.dot(c, form.crossTerms(g)));
      boolean converged = cost - lower <= TOLERANCE * lower;
      cost = lower;
      if (converged || pass == PASSES) {
        double freedom = (double) Math.max(1, moments.count() - g.length - free.length + 1);
        Fit fit =
            problem
                .fitOf(g, c)
                .with(Statistic.NOISE_VARIANCE, cost / freedom * problem.structure().stride())
                .with(Statistic.EVALUATIONS, pass)
                .with(Statistic.EFFECTIVE_PARAMETERS, g.length);
        return converged
            ? fit
            : fit.withFinding(
                Code.NOT_CONVERGED.saying("alternating least squares did not converge"));
      }
    }
  }
}
