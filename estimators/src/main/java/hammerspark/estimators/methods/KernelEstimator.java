package hammerspark.estimators.methods;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.evidence.Evidence;
import hammerspark.estimators.evidence.EvidenceSearch;
import hammerspark.estimators.evidence.Optimum;
import hammerspark.estimators.kernels.DiagonalCorrelated;
import hammerspark.estimators.kernels.Kernel;
import hammerspark.estimators.kernels.StableSpline;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.moments.Problem;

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
  public Fit fit(Problem problem) {
    return fit(problem, problem.form(), 1);
  }

  Fit fit(Problem problem, BilinearForm form, double inflation) {
    Basis basis = problem.structure().basis();
    Evidence pilot = Evidence.of(form, KOP.kernel);
    Optimum optimum = new EvidenceSearch(pilot, basis).run();
    if (kernel instanceof TunedCorrelated) {
      return optimum.toFit(problem, pilot.evaluations(), inflation);
    }
    // The paper's kernel has the most forgiving evidence, so the others start from its answer.
    Evidence evidence = Evidence.of(form, kernel);
    optimum = new EvidenceSearch(evidence, basis).runFrom(optimum.point());
    return optimum.toFit(problem, pilot.evaluations() + evidence.evaluations(), inflation);
  }
}
