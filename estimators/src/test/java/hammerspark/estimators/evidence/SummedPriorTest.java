package hammerspark.estimators.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.DenseOracle;
import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Overparameterised;
import hammerspark.estimators.moments.Moments;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * KOP for several inputs, against S = sum of Pj (Kj (x) cj cj') Pj' + noise I as dense matrices.
 */
class SummedPriorTest {
  private static final int LAGS = 7;
  private static final int TERMS = 3;

  private static Problem problem(long seed) {
    Random random = new Random(seed);
    double[][] u = {
      Samples.normal(random, 90), Samples.normal(random, 90), Samples.normal(random, 90)
    };
    Vectors.addTo(u[1], 0.6, u[0]);
    double[] y = Samples.normal(random, 90);
    for (int input = 0; input < 3; input++) {
      Vectors.addTo(
          y, 3, Plants.lag(Plants.each(u[input], x -> x + 0.3 * x * x), 0.3 + 0.2 * input, 1));
    }
    return Problem.of(Experiment.ofInputs(u, y), Samples.atRest(Legendre.withTerms(TERMS), LAGS));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void theObjectiveAndTheTapsAreThoseOfTheDenseFormula(long seed) {
    Problem problem = problem(seed);
    Random random = new Random(seed);
    SummedPrior prior = new SummedPrior(problem);
    List<Evaluation> points = new ArrayList<>();
    double objective = Double.NaN;
    for (int input = 0; input < 3; input++) {
      SummedPrior.Remainder left = prior.without(input);
      Evaluation point =
          Evidence.of(left.form(), new TunedCorrelated())
              .at(Samples.normal(random, TERMS), new double[] {random.nextGaussian()});
      prior.set(input, point);
      points.add(point);
      objective = left.logDeterminant() + point.value();
    }
    double noise = points.get(2).noise();
    List<DenseOracle> oracles =
        IntStream.range(0, 3)
            .mapToObj(input -> new DenseOracle(problem.experiment().withInputs(input), LAGS, TERMS))
            .toList();
    RealVector y = oracles.get(0).y();
    IntFunction<RealMatrix> priorOf =
        input ->
            oracles
                .get(input)
                .prior(
                    oracles.get(input).kernel("tc", points.get(input).factor().beta(), 0),
                    points.get(input).c())
                .scalarMultiply(noise);
    RealMatrix sigma = MatrixUtils.createRealIdentityMatrix(y.getDimension()).scalarMultiply(noise);
    for (int input = 0; input < 3; input++) {
      sigma =
          sigma.add(
              oracles
                  .get(input)
                  .phi()
                  .multiply(priorOf.apply(input))
                  .multiply(oracles.get(input).phi().transpose()));
    }
    CholeskyDecomposition factor =
        new CholeskyDecomposition(sigma.add(sigma.transpose()).scalarMultiply(0.5));
    RealVector weights = factor.getSolver().solve(y);
    double logDeterminant =
        IntStream.range(0, y.getDimension())
            .mapToDouble(t -> 2 * Math.log(factor.getL().getEntry(t, t)))
            .sum();
    assertThat(objective).isCloseTo(logDeterminant + y.dotProduct(weights), within(1e-6));
    for (int input = 0; input < 3; input++) {
      assertThat(new Overparameterised(prior.taps().get(input), points.get(input).c()).theta())
          .containsExactly(
              priorOf.apply(input).operate(oracles.get(input).phi().preMultiply(weights)).toArray(),
              within(1e-8));
    }
  }

  @Test
  void whitenedMomentsAreThoseOfTheFilteredRegressor() {
    Experiment experiment = problem(5).experiment().withInputs(0);
    DenseOracle oracle = new DenseOracle(experiment, LAGS, TERMS);
    int rows = oracle.y().getDimension();
    RealMatrix filter = MatrixUtils.createRealMatrix(rows - 2, rows);
    double[] d = {1, -0.9, 0.2};
    IntStream.range(0, 3 * (rows - 2))
        .forEach(i -> filter.setEntry(i / 3, i / 3 + 2 - i % 3, d[i % 3]));
    RealMatrix phi = filter.multiply(oracle.phi());
    RealMatrix gram = phi.transpose().multiply(phi);
    RealVector cross = phi.preMultiply(filter.operate(oracle.y()));
    Moments moments =
        Problem.of(experiment, Samples.atRest(Legendre.withTerms(TERMS), LAGS))
            .whitened(d)
            .moments();
    for (int i = 0; i < LAGS * TERMS; i++) {
      assertThat(moments.cross(i % TERMS, i / TERMS)).isCloseTo(cross.getEntry(i), within(1e-9));
      for (int j = 0; j < LAGS * TERMS; j++) {
        assertThat(moments.gram(i % TERMS, i / TERMS, j % TERMS, j / TERMS))
            .isCloseTo(gram.getEntry(i, j), within(1e-9));
      }
    }
  }
}
