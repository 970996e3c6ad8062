package hammerspark.jobs.fitting;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Prediction;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.watch.Alarm;
import hammerspark.estimators.watch.Forecast;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.StoredModel;
import hammerspark.jobs.tables.TableRow;
import java.util.Arrays;
import java.util.Optional;

/**
 * How far the measured y may lie from a stored model's run on an experiment.
 *
 * @param fit the model's row of the fits table
 */
record Intervals(TableRow fit, StoredModel stored, Experiment experiment) {
  /** No row shows the slope of a curve past its ends. It is taken to be off by this share. */
  private static final double UNSEEN_SLOPE = 0.5;

  /**
   * Returns the run. Each row's variance is the sum of what the noise, the curves and extrapolation
   * add.
   *
   * @param horizon the rows since the last y that a forecast may use, or zero for a free run
   */
  Prediction prediction(int warmUp, int horizon) {
    // A model of format 1 or 2 keeps the intervals that its release gave.
    double[] beyond = fit.has(Fits.VERDICT) ? extrapolation() : new double[experiment.rows()];
    if (horizon == 0) {
      return Prediction.of(
          stored.blocks(),
          experiment,
          warmUp,
          stored.covariances(),
          Vectors.plus(noise(), 1, beyond));
    }
    Forecast forecast = new Forecast(stored.withNoiseOf(fit), experiment, horizon);
    return Prediction.of(
        stored.blocks(),
        experiment,
        warmUp,
        stored.covariances(),
        Vectors.plus(forecast.variances(noise()), 1, beyond),
        forecast::foretold);
  }

  /** Looks for a fault, in the rows whose inputs the model knows to within its noise. */
  Optional<Alarm> alarm(int warmUp, Prediction free) {
    double[] noise = noise();
    double[] beyond = extrapolation();
    double[] expected = free.deviations().clone();
    Arrays.setAll(expected, row -> beyond[row] > noise[row] ? Double.NaN : expected[row]);
    return Alarm.of(
        stored.withNoiseOf(fit),
        experiment,
        stored.extent().lags(),
        expected,
        warmUp,
        stored.inputs().stream().map(StoredModel.Input::name).toList());
  }

  /**
   * Akaike's final prediction error: the training error times (N + k) / (N - k), unless held-out
   * rows show more. Drift goes on growing from the record's mean level, which lies a third of the
   * record's rows back.
   */
  private double[] noise() {
    double rows = fit.number(Fits.SAMPLES);
    double parameters = Math.min((double) fit.whole(Fits.EFFECTIVE_PARAMETERS) + 1, 0.9 * rows);
    double training =
        fit.has(Fits.DISTRUSTED_ROWS)
            ? fit.number(Fits.NOISE_VARIANCE)
            : Math.pow(fit.number(Fits.RMSE_Y), 2);
    double heldOut =
        fit.number(Fits.RMSE_Y)
            * (100 - fit.number(Fits.FIT_HELD_OUT))
            / (100 - fit.number(Fits.FIT_Y));
    double variance =
        Math.max(
            Double.isFinite(heldOut) ? heldOut * heldOut : 0,
            Double.isNaN(rows) ? training : training * (rows + parameters) / (rows - parameters));
    Noise noise = stored.blocks().noise();
    if (noise.white()) {
      return Vectors.filled(experiment.rows(), variance);
    }
    int behind = (int) Math.min(Refinement.MAX_ROWS, rows / 3);
    return Arrays.stream(noise.growth(behind + experiment.rows()))
        .skip(behind)
        .map(grown -> Math.max(variance, grown))
        .toArray();
  }

  /** Compares the run with one whose inputs stop at the ends of their fitted ranges. */
  private double[] extrapolation() {
    double[][] inputs = experiment.heldInputs();
    double[][] inside = new double[inputs.length][];
    for (int input = 0; input < inputs.length; input++) {
      StoredModel.Input range = stored.inputs().get(input);
      inside[input] =
          Arrays.stream(inputs[input])
              .map(u -> u < range.low() ? range.low() : u > range.high() ? range.high() : u)
              .toArray();
    }
    double[] beyond =
        Vectors.scaled(
            UNSEEN_SLOPE,
            Vectors.plus(stored.blocks().simulate(inputs), -1, stored.blocks().simulate(inside)));
    return Vectors.product(beyond, beyond);
  }
}
