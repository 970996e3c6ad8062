package hammerspark.estimators.methods;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.evidence.Evidence;
import hammerspark.estimators.evidence.EvidenceSearch;
import hammerspark.estimators.evidence.KopFit;
import hammerspark.estimators.evidence.Optimum;
import hammerspark.estimators.evidence.Tuner;
import hammerspark.estimators.kernels.DiagonalCorrelated;
import hammerspark.estimators.kernels.Kernel;
import hammerspark.estimators.kernels.StableSpline;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.moments.Problem;
import org.jspecify.annotations.Nullable;

/** Internal: the KOP estimator, which is the posterior mean under the likeliest prior. */
public final class KernelEstimator implements Estimator {
  /** The paper's estimator. */
  public static final KernelEstimator KOP = new KernelEstimator("kop", new TunedCorrelated());

  public static final KernelEstimator DC = new KernelEstimator("kop-dc", new DiagonalCorrelated());
  public static final KernelEstimator SS = new KernelEstimator("kop-ss", new StableSpline());

  private final String name;
  private final Kernel kernel;

  private KernelEstimator(String name, Kernel kernel) {
    this.name = name;
    this.kernel = kernel;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public boolean takesSeveralInputs() {
    return true;
  }

  @Override
  public Fit fit(Problem problem) {
    return KopFit.of(problem, this::tune, 1);
  }

  /** Fits from the first guess alone, which is enough where the fit is one start among several. */
  public Fit fitOnce(Problem problem) {
    return KopFit.of(
        problem,
        (form, basis, earlier) -> {
          if (earlier != null) {
            return tune(form, basis, earlier);
          }
          Evidence evidence = Evidence.of(form, kernel);
          Optimum optimum = new EvidenceSearch(evidence, basis).fromFirstGuess();
          return new Tuner.Tuned(optimum, evidence.evaluations(), 0);
        },
        1);
  }

  Tuner.Tuned tune(BilinearForm form, Basis basis, Tuner.@Nullable Tuned earlier) {
    Evidence evidence = Evidence.of(form, kernel);
    EvidenceSearch search = new EvidenceSearch(evidence, basis);
    if (earlier != null || kernel instanceof TunedCorrelated) {
      Optimum optimum = earlier == null ? search.run() : search.resume(earlier.optimum().point());
      return new Tuner.Tuned(optimum, evidence.evaluations(), 0);
    }
    // The paper's kernel has the most forgiving evidence, so the others start from its answer.
    Tuner.Tuned pilot = KOP.tune(form, basis, null);
    Optimum optimum = search.runFrom(pilot.optimum().point());
    return new Tuner.Tuned(optimum, pilot.evaluations() + evidence.evaluations(), 0);
  }
}
