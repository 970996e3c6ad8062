package hammerspark.estimators.screening;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.numerics.Vectors;

/**
 * What a model that has not seen the suspects says of an experiment.
 *
 * @param run its free run
 * @param steady its free run from a steady state, for where no output has set the state yet
 * @param usual the root mean square error of the first in the rows that are not suspect
 * @param noise the deviation of that error from one such row to the next
 * @param spread the output's deviation in those rows
 */
record Witness(double[] run, double[] steady, double usual, double noise, double spread) {
  /** A normal variable's median magnitude, over its deviation. */
  static final double MEDIAN_MAGNITUDE = 0.6745;

  /** A miss stands out from this many deviations on. */
  static final double CLEAR = 3;

  /** Runs a model on an experiment whose suspect outputs are missing. */
  static Witness of(OutputModel model, boolean ownOffset, Experiment cleared) {
    OutputModel own = ownOffset ? FreeRun.withOffsetFor(model, cleared, 1) : model;
    double[] run = FreeRun.of(own, cleared, cleared.rows());
    double[] errors = Vectors.present(Vectors.plus(cleared.y(), -1, run));
    double[] steady = FreeRun.of(own, cleared, 0);
    if (errors.length < 2) {
      return new Witness(run, steady, 0, 0, 0);
    }
    return new Witness(
        run,
        steady,
        Vectors.median(Vectors.magnitudes(errors)) / MEDIAN_MAGNITUDE,
        Vectors.median(Vectors.magnitudes(Vectors.differences(errors)))
            / MEDIAN_MAGNITUDE
            / Math.sqrt(2),
        Vectors.deviation(Vectors.present(cleared.y())));
  }

  /** Returns the smallest miss that matters. */
  double material() {
    return SimulationError.HARMLESS * spread;
  }

  static double rootMeanSquare(double[] values) {
    return Vectors.norm(values) / Math.sqrt(values.length);
  }
}
