package hammerspark.estimators.methods;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.evidence.Evidence;
import hammerspark.estimators.evidence.EvidenceSearch;
import hammerspark.estimators.evidence.KopFit;
import hammerspark.estimators.evidence.Optimum;
import hammerspark.estimators.evidence.Roughness;
import hammerspark.estimators.evidence.Tuner;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.numerics.Matrices;
import org.jspecify.annotations.Nullable;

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
  public boolean takesSeveralInputs() {
    return true;
  }

  @Override
  public Fit fit(Problem problem) {
    RecordSummary summary = RecordSummary.of(problem.records());
    if (summary.varying().length == 0) {
      throw new UnidentifiableException(Code.CONSTANT_INPUT, "the input is constant");
    }
    int room = Structure.MAX_UNKNOWNS / problem.structure().taps() / problem.structures().size();
    Basis splines =
        Basis.of("spline", Math.max(Basis.fewestTerms("spline"), Math.min(TERMS, room)));
    return KopFit.of(
        problem.withBases(input -> summary.input(input).spannedBy(splines)),
        SmoothEstimator::tune,
        1);
  }

  private static Tuner.Tuned tune(BilinearForm form, Basis splines, Tuner.@Nullable Tuned earlier) {
    Roughness prior = Roughness.of(form, earlier == null ? FIRST_STRENGTH : earlier.smoothing());
    Evidence evidence = new Evidence(form, new TunedCorrelated(), prior);
    EvidenceSearch search = new EvidenceSearch(evidence, splines);
    Optimum optimum = earlier == null ? search.run() : search.resume(earlier.optimum().point());
    int evaluations = evidence.evaluations();
    for (int pass = 0; pass < PASSES; pass++) {
      double strength = nextStrength(prior, optimum);
      if (Math.abs(Math.log(strength / prior.strength())) < 0.05) {
        break;
      }
      prior = prior.withStrength(strength);
      evidence = new Evidence(form, new TunedCorrelated(), prior);
      optimum = new EvidenceSearch(evidence, splines).resume(optimum.point());
      evaluations += evidence.evaluations();
    }
    return new Tuner.Tuned(optimum, evaluations, prior.strength());
  }

  /**
   * MacKay's fixed point for the marginal likelihood: the number of curved directions that the data
   * determine, rank R - strength trace(R Cov), over the roughness. Both are for f of unit variance.
   */
  private static double nextStrength(Roughness prior, Optimum optimum) {
    double[] c = optimum.point().c();
    double size = Matrices.quadratic(prior.variance(), c);
    double determined =
        c.length - 2 - prior.strength() * optimum.expected(prior.differences()) / size;
    double strength = determined * size / Matrices.quadratic(prior.differences(), c);
    return strength > 0 ? Math.max(1e-6, Math.min(strength, STRAIGHT)) : prior.strength();
  }
}
