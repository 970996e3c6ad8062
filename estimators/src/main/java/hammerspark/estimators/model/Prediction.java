package hammerspark.estimators.model;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * A free run with the standard deviation of each row's error. The arrays are not copied.
 *
 * @param output the model's output
 * @param deviations of a measured output from it
 */
public record Prediction(double[] output, double[] deviations) {

  /**
   * Runs a model of blocks. The errors of its curves are taken as independent of each other.
   *
   * @param covariances of the coefficients of each input's curve, and then of the output curve. A
   *     chain with no curve has an empty matrix, and the list may end early.
   * @param noise the part of each row's variance that does not come from the curves
   */
  public static Prediction of(
      OutputModel model,
      Experiment experiment,
      int warmUp,
      List<double[][]> covariances,
      double[] noise) {
    return of(model, experiment, warmUp, covariances, noise, errors -> new double[errors.length]);
  }

  /**
   * Internal: does the same for a forecast.
   *
   * @param foretold gives what the past tells of each row's error
   */
  public static Prediction of(
      OutputModel model,
      Experiment experiment,
      int warmUp,
      List<double[][]> covariances,
      double[] noise,
      UnaryOperator<double[]> foretold) {
    double[] output = FreeRun.of(model, experiment, warmUp);
    double[] variances = noise.clone();
    for (int place = 0; place < covariances.size(); place++) {
      boolean last = place == model.inputs().size();
      Chain chain = last ? model.output() : model.input(place);
      for (double[] direction : Cholesky.root(covariances.get(place), 1)) {
        if (Vectors.norm(direction) > 0) {
          // The warm-up takes the part of a change that a state explains out of the error, too.
          Curve curve = chain.curve().orElseThrow();
          Chain moved = chain.with(new Curve(curve.basis(), Vectors.plus(curve.c(), 1, direction)));
          double[] run =
              FreeRun.of(
                  last ? model.withOutput(moved) : model.withInput(place, moved),
                  experiment,
                  warmUp);
          double[] apart = Vectors.plus(run, -1, output);
          double[] left = Vectors.plus(apart, -1, foretold.apply(apart));
          Vectors.addTo(variances, 1, Vectors.product(left, left));
        }
      }
    }
    return new Prediction(
        Vectors.plus(output, 1, foretold.apply(Vectors.plus(experiment.y(), -1, output))),
        Arrays.stream(variances).map(Math::sqrt).toArray());
  }
}
