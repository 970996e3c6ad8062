package hammerspark.estimators.methods;

import hammerspark.estimators.evidence.Evidence;
import hammerspark.estimators.evidence.Optimum;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Simplex;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** Internal: KOP's objective, minimised over (c, beta, noise) by the paper's Nelder-Mead recipe. */
public final class SimplexEstimator implements Estimator {
  @Override
  public String name() {
    return "kop-simplex";
  }

  @Override
  public Fit fit(Problem problem) {
    int terms = problem.structure().basis().terms();
    Evidence evidence = Evidence.of(problem.form(), new TunedCorrelated());
    UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(problem.seed());
    double[] start =
        Vectors.concat(
            random.doubles(terms).toArray(),
            0.5,
            TwoStage.FirstStage.of(problem).residualVariance());
    Simplex found = Simplex.minimise(x -> objective(evidence, x), start);
    double[] x = found.point();
    double objective = objective(evidence, x);
    if (Double.isInfinite(objective)) {
      throw new UnidentifiableException(
          Code.NUMERICAL, "the simplex found no point where the objective is finite");
    }
    Fit fit =
        Optimum.fitAt(problem, evidence.at(coefficients(x), logitBeta(x)), found.evaluations())
            .with(Statistic.OBJECTIVE, objective)
            .with(Statistic.NOISE_VARIANCE, x[terms + 1] * problem.structure().stride());
    return found.converged()
        ? fit
        : fit.withFinding(
            Code.NOT_CONVERGED.saying(
                "the simplex did not converge within its limit of evaluations"));
  }

  private static double objective(Evidence evidence, double[] x) {
    double beta = x[x.length - 2];
    double noise = x[x.length - 1];
    double value =
        beta > 0 && beta < 1 && noise > 0
            ? evidence.objective(coefficients(x), logitBeta(x), noise)
            : Double.NaN;
    return Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
  }

  private static double[] coefficients(double[] x) {
    return Vectors.scaled(1 / Math.sqrt(x[x.length - 1]), Arrays.copyOf(x, x.length - 2));
  }

  private static double[] logitBeta(double[] x) {
    return new double[] {Math.log(x[x.length - 2] / (1 - x[x.length - 2]))};
  }
}
