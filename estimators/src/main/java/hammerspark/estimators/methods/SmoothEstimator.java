package hammerspark.estimators.methods;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.evidence.Evidence;
import hammerspark.estimators.evidence.EvidenceSearch;
import hammerspark.estimators.evidence.Optimum;
import hammerspark.estimators.evidence.Roughness;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Census;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Matrices;

/** Internal: KOP on fine cubic splines, with a prior on the roughness of f that the data weigh. */
public final class SmoothEstimator implements Estimator {
  private static final int TERMS = 24;
  private static final double FIRST_STRENGTH = 100;
  private static final double STRAIGHT = 1e8;
  private static final int PASSES = 30;

  @Override
  public String name() {
    return "kop-smooth";
  }

  @Override
  public Fit fit(Problem given) {
    Census census = Census.of(given.records());
    if (!(census.low() < census.high())) {
      throw new UnidentifiableException("the input is constant");
    }
    int terms = Math.min(TERMS, Structure.MAX_UNKNOWNS / given.structure().taps());
    Basis splines = Basis.of("spline", terms).over(census.low(), census.high());
    Problem problem = given.withBasis(splines);
    Roughness prior = Roughness.of(problem.form(), FIRST_STRENGTH);
    Evidence evidence = new Evidence(problem.form(), new TunedCorrelated(), prior);
    Optimum optimum = new EvidenceSearch(evidence, splines).run();
    int evaluations = evidence.evaluations();
    for (int pass = 0; pass < PASSES; pass++) {
      double strength = nextStrength(prior, optimum);
      if (Math.abs(Math.log(strength / prior.strength())) < 0.05) {
        break;
      }
      prior = prior.withStrength(strength);
      evidence = new Evidence(problem.form(), new TunedCorrelated(), prior);
      optimum =
          new EvidenceSearch(evidence, splines)
              .descend(evidence.at(optimum.point().c(), optimum.point().parameters()));
      evaluations += evidence.evaluations();
    }
    return optimum.toFit(problem, evaluations, 1).with(Statistic.SMOOTHING, prior.strength());
  }

  /**
   * MacKay's fixed point for the marginal likelihood: the number of curved directions that the data
   * determine, rank R - strength trace(R Cov), over the roughness. Both are for f of unit variance.
   */
  private static double nextStrength(Roughness prior, Optimum optimum) {
    double[] c = optimum.point().c();
    double size = Matrices.quadratic(prior.variance(), c);
    double determined =
        c.length - 2 - prior.strength() * optimum.curvature().expected(prior.differences()) / size;
    double strength = determined * size / Matrices.quadratic(prior.differences(), c);
    return strength > 0 ? Math.max(1e-6, Math.min(strength, STRAIGHT)) : prior.strength();
  }
}
