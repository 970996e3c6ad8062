package hammerspark.estimators.refinement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InformationBoundTest {
  /** Returns y of (1 - a q) y = q (c0 + c1 u + c2 u²), from rest. */
  private static double[] output(double[] parameters, double[] u) {
    double[] y = new double[u.length];
    for (int t = 1; t < y.length; t++) {
      y[t] =
          parameters[3] * y[t - 1]
              + parameters[0]
              + parameters[1] * u[t - 1]
              + parameters[2] * u[t - 1] * u[t - 1];
    }
    return y;
  }

  /** Returns the gain between the inputs -0.5 and 1. */
  private static double gain(double[] parameters) {
    return (parameters[1] + 0.5 * parameters[2]) / (1 - parameters[3]);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.7})
  void agreesWithFiniteDifferences(double colour) {
    double[] u = new Random(3).doubles(400, -2, 2).toArray();
    double[] truth = {0.05, 0.25, 0.15, 0.75};
    RealMatrix slopes = MatrixUtils.createRealMatrix(u.length, truth.length);
    RealVector gradient = MatrixUtils.createRealVector(new double[truth.length]);
    for (int k = 0; k < truth.length; k++) {
      double[] up = Vectors.plus(truth, 1e-6, Vectors.unit(truth.length, k));
      double[] down = Vectors.plus(truth, -1e-6, Vectors.unit(truth.length, k));
      double[] change = Vectors.plus(output(up, u), -1, output(down, u));
      for (int t = 1; t < u.length; t++) {
        slopes.setEntry(t, k, (change[t] - colour * change[t - 1]) / 2e-6);
      }
      gradient.setEntry(k, (gain(up) - gain(down)) / 2e-6);
    }
    double expected =
        0.2
            * Math.sqrt(
                gradient.dotProduct(
                    MatrixUtils.inverse(slopes.transpose().multiply(slopes)).operate(gradient)));

    OutputModel model =
        OutputModel.of(
                List.of(
                    Chain.of(
                        new Curve(Basis.of("monomial", 3), new double[] {0.2, 1, 0.6}),
                        new Delay(1),
                        new Rational(new double[] {0.25}, new double[] {1, -0.75}))),
                0,
                Start.REST)
            .withNoise(new Noise(new double[] {1}, new double[] {1, -colour}, 0.04));
    assertThat(
            InformationBound.of(model, new double[][] {u})
                .deviations(
                    near ->
                        new double[] {
                          (near.input(0).steady(1) - near.input(0).steady(-0.5)) / 1.5
                        })[0])
        .isCloseTo(expected, withinPercentage(0.1));
  }
}
