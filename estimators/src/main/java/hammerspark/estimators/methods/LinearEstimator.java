package hammerspark.estimators.methods;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Problem;

/** Internal: KOP with f(u) = u, which shows what a nonlinearity buys. */
public final class LinearEstimator implements Estimator {
  @Override
  public String name() {
    return "linear";
  }

  @Override
  public Fit fit(Problem problem) {
    Structure structure = problem.structure();
    Basis basis = structure.basis();
    Basis line = Legendre.withTerms(2);
    // Scaling shifts u, which changes nothing only if the offset takes the shift up in every row.
    boolean shiftIsFree =
        basis.scaled() && structure.offset() && structure.initial() == Initial.UNKNOWN;
    Problem linear = problem.withBasis(shiftIsFree ? line.over(basis.low(), basis.high()) : line);
    return KernelEstimator.KOP.fit(linear, linear.form().without(0), 1);
  }
}
