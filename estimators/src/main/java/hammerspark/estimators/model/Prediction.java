package hammerspark.estimators.model;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/**
 * A free run with the standard deviation of each row's error. The arrays are not copied.
 *
 * @param output the model's output
 * @param deviations of a measured output from it
 */
public record Prediction(double[] output, double[] deviations) {
  /**
   * Runs a model. The variance of a row is a constant part, plus what the error in c adds at that
   * row's inputs, which grows where the input was seldom or never seen.
   *
   * @param warmUp how many leading outputs may set the initial state
   * @param covariance of c
   * @param variance the constant part: the noise, and the mean effect of the error in g
   */
  public static Prediction of(
      HammersteinModel model,
      Experiment experiment,
      int warmUp,
      double[][] covariance,
      double variance) {
    double[] variances = new double[experiment.rows()];
    Arrays.fill(variances, variance);
    // The warm-up takes the part of a change that a state explains out of the error, too.
    Experiment silent = Experiment.of(experiment.u(), Vectors.scaled(0, experiment.y()));
    for (double[] direction : Cholesky.of(covariance).root()) {
      if (Vectors.norm(direction) > 0) {
        double[] change =
            HammersteinModel.of(model.structure(), direction, model.linearBlock(), 0)
                .simulate(silent, warmUp);
        Arrays.setAll(variances, t -> variances[t] + change[t] * change[t]);
      }
    }
    return new Prediction(
        model.simulate(experiment, warmUp), Arrays.stream(variances).map(Math::sqrt).toArray());
  }
}
