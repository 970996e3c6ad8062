package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * How far a model is expected to be from the plant's response without noise, for new input of the
 * same kind. Each part is a share of the deviation of that response.
 *
 * @param chance what the noise has put into the model
 * @param misfit what the plant does and the blocks do not
 * @param rounding what the model has learnt of a coarse sensor's steps
 * @param switches whether an input is a relay that may switch between the rows. Slow errors then
 *     count as misfit.
 */
public record ExpectedError(double chance, double misfit, double rounding, boolean switches) {
  /**
   * A plant that departs from the blocks in one way does so in others. So where misfit is found,
   * the rest of the slow error counts too, up to this share. What is larger is more likely drift.
   */
  private static final double UNSEEN = 0.12;

  /**
   * The blocks bend to hide misfit in the fitted rows. On new input it comes out this many times
   * larger.
   */
  private static final double HIDDEN = 1.5;

  /** A relay is fast if it switches this many times within the span of the response. */
  private static final double SWITCHES = 5;

  /**
   * A run that leaves less than this share of a sensor's step shows that y is not rounded at all.
   */
  private static final double EXACT = 1e-4;

  /**
   * Works out the parts for a fit to the records of a sample.
   *
   * @param overruled a model with a noise model, which should have won unless there is misfit. If
   *     none is found, either of the two may be right, so half their squared distance counts, up to
   *     half of what the fit leaves.
   * @param spread that of the fit's bands, if it has been measured on this sample
   * @param grown whether the search has added a nonlinear block. That was picked to fit the very
   *     misfit that the test looks for, so the slow error that it leaves may be more of the same.
   */
  public static ExpectedError of(
      Fit fit,
      Sample sample,
      boolean closedLoop,
      Optional<OutputModel> overruled,
      OptionalDouble spread,
      boolean grown) {
    OutputModel model = fit.blocks();
    Probe probe = Probe.of(sample);
    double[] residual = residual(fit, sample);
    double size =
        Vectors.deviation(
            sample.joined(
                experiment -> Vectors.centred(FreeRun.of(model, experiment, experiment.rows()))));
    double left = Math.pow(Vectors.deviation(Vectors.present(residual)), 2);
    double unseenRows =
        Math.max(
            left,
            Math.pow(1 - fit.get(Statistic.FIT_HELD_OUT).orElse(100) / 100, 2) * variance(sample));
    // Rounding to a step leaves the variance step^2 / 12. A run that leaves under half of that has
    // learnt the steps.
    double step = sample.sensorStep();
    double rounded = left < Math.pow(EXACT * step, 2) ? 0 : step * step / 12;
    double white =
        Math.max(rounded, model.noise().variance() > 0 ? model.noise().variance() : left);
    Misfit misfit = Misfit.of(sample, model, residual, closedLoop);
    boolean switches =
        Arrays.stream(model.active()).anyMatch(input -> switches(sample, model, input));
    double explained = misfit.share() * Math.max(0, left - rounded);
    double slow = Math.min(Math.pow(UNSEEN * size, 2), Math.max(0, unseenRows - white - explained));
    double unseen = misfit.found() || switches ? slow : 0;
    double doubt = grown ? HIDDEN * HIDDEN * (slow - unseen) / (size * size) : 0;
    // From a steady start, a slow pole may run far beyond all that the record shows.
    double probed = Math.min(size, probe.deviation(model));
    // With no bands, nothing tells the noise from the model's own error.
    double chance =
        fit.ensemble()
            .map(bands -> spread.orElseGet(() -> probe.spread(bands)) / probed)
            .orElse(Math.sqrt(unseenRows) / size);
    double apart =
        overruled
            .filter(unused -> !misfit.found())
            .map(other -> Math.min(probe.distance(other, model), Math.sqrt(left)) / probed)
            .orElse(0.0);
    return new ExpectedError(
        Math.sqrt(chance * chance + apart * apart / 2 + doubt),
        HIDDEN * Math.sqrt(explained + unseen) / size,
        Math.sqrt(Math.max(0, rounded - 2 * left)) / size,
        switches);
  }

  /** Leaves out the rows that an unknown or a missing input reaches. */
  private static double[] residual(Fit fit, Sample sample) {
    OutputModel model = fit.blocks();
    return sample.joined(
        experiment -> {
          double[] errors = sample.residual(model, experiment);
          boolean[] reliable =
              FreeRun.reliableRows(
                  model, experiment, fit.extent().lags(), Initial.of(model.start()));
          Arrays.setAll(errors, t -> reliable[t] ? errors[t] : Double.NaN);
          return errors;
        });
  }

  private static double variance(Sample sample) {
    return sample.spread() / Vectors.present(sample.joined(Experiment::y)).length;
  }

  private static boolean switches(Sample sample, OutputModel model, int input) {
    double[] values = Vectors.present(sample.joined(experiment -> experiment.input(input)));
    int moves = 0;
    for (int t = 1, other = 0; t < values.length; t++) {
      other = other == 0 && values[t] != values[0] ? t : other;
      if (values[t] != values[0] && values[t] != values[other]) {
        return false;
      }
      moves += values[t] != values[t - 1] ? 1 : 0;
    }
    return moves * Features.span(model.input(input), sample) > SWITCHES * values.length;
  }

  /** Returns the FIT to expect. A model that is no better than a constant gets zero. */
  public double fit() {
    double error = Vectors.norm(new double[] {chance, misfit, rounding});
    return error < 1 ? 100 * (1 - error) : 0;
  }
}
