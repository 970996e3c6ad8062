package hammerspark.estimators.refinement;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Plants;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Spaces;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SolutionTest {
  private static final double NOISE = 0.1;

  /** In least squares, each direction moves the fitted rows by the noise's variance in all. */
  @Test
  void blocksThatNearlyShareTheirGainDoNotWidenTheBandsOfTheOutput() {
    OutputModel sandwich =
        OutputModel.of(
            List.of(
                Chain.of(
                    Poles.unitGain(Filters.multiply(new double[] {1, -0.9}, 1, -0.7)),
                    new Curve(Legendre.withTerms(3).over(-2, 2), new double[] {0, 2, 0.02}),
                    new Delay(1),
                    Poles.unitGain(Filters.multiply(new double[] {1, -0.93}, 1, -0.8)))),
            0,
            Start.STEADY);
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(7919L * seed);
      double[][] u = {Plants.steps(random, 2000)};
      double[] y = Plants.noisy(sandwich.simulate(u), NOISE, 0, random);
      Solution found = Spaces.refined(Spaces.of(u[0], y), sandwich);
      Ensemble.Group errors = found.errors(1, 1);
      double[] bands =
          new Ensemble(List.of(errors)).deviations(model -> Vectors.centred(model.simulate(u)));
      assertThat(Vectors.dot(bands, bands) / found.model().noise().variance())
          .as("seed %d", seed)
          .isBetween(3.0, errors.steps().size() + 1.0);
    }
  }
}
