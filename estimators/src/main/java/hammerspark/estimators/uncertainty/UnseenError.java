package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * The error of a model that no rival shows, because the plant does what none of them can.
 *
 * @param size as a share of the deviation of the response
 * @param cause what to tell the user, unless that is only that the estimator gives no bands
 */
public record UnseenError(double size, Optional<Finding> cause) {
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
   * A model that leaves under this share of the variance of a sensor's rounding has copied the
   * rest.
   */
  private static final double LEARNT = 0.25;

  /**
   * Returns that error for a fit to the records of a sample.
   *
   * @param tested whether its errors have passed the test for misfit already
   */
  public static UnseenError of(Fit fit, Sample sample, boolean closedLoop, boolean tested) {
    OutputModel model = fit.blocks();
    double[] residual =
        sample.joined(
            experiment -> {
              double[] errors = sample.residual(model, experiment);
              boolean[] reliable =
                  FreeRun.reliableRows(
                      model, experiment, fit.extent().lags(), Initial.of(model.start()));
              Arrays.setAll(errors, t -> reliable[t] ? errors[t] : Double.NaN);
              return errors;
            });
    double size =
        Vectors.deviation(
            sample.joined(
                experiment -> Vectors.centred(FreeRun.of(model, experiment, experiment.rows()))));
    double left = Math.pow(Vectors.deviation(Vectors.present(residual)), 2);
    double variance = sample.spread() / Vectors.present(sample.joined(Experiment::y)).length;
    double heldOut =
        Math.max(
            left, Math.pow(1 - fit.get(Statistic.FIT_HELD_OUT).orElse(100) / 100, 2) * variance);
    // With no bands, nothing tells the noise from the model's own error.
    if (fit.ensemble().isEmpty()) {
      return new UnseenError(Math.sqrt(heldOut) / size, Optional.empty());
    }
    // Rounding to a step leaves the variance step^2 / 12.
    double rounded = Math.pow(sample.sensorStep(Math.sqrt(left)), 2) / 12;
    if (left < LEARNT * rounded) {
      return new UnseenError(
          Math.sqrt(rounded - left) / size,
          Optional.of(
              Code.POOR_FIT.saying(
                  "y takes so few values that the model has learnt the sensor's steps; log y with"
                      + " more digits, or move the inputs further")));
    }
    double white =
        Math.max(rounded, model.noise().variance() > 0 ? model.noise().variance() : left);
    Misfit misfit = tested ? Misfit.NONE : Misfit.of(sample, model, residual, closedLoop);
    double explained = misfit.share() * Math.max(0, left - rounded);
    double slow = Math.min(Math.pow(UNSEEN * size, 2), Math.max(0, heldOut - white - explained));
    boolean relay = Arrays.stream(model.active()).anyMatch(input -> switches(sample, model, input));
    // A nonlinear block that the search has added was picked to fit the very misfit that the test
    // looks for.
    boolean added = !fit.review().candidates().isEmpty() && model.bendsBeyondHammerstein();
    double error =
        HIDDEN * Math.sqrt(explained + (misfit.found() || relay || added ? slow : 0)) / size;
    return new UnseenError(
        error,
        Optional.of(
            Code.MISFIT.formatted(cause(relay, misfit.found(), added), 100 * Math.min(1, error))));
  }

  /** Adds the error of a second path from an input, and names that if it is the larger. */
  public UnseenError withSecondPath(double error) {
    return new UnseenError(
        Math.hypot(size, error),
        error > size
            ? Optional.of(
                Code.MISFIT.formatted(
                    "the slow errors seem to be a second, slower or later answer to the inputs,"
                        + " which costs about %.0f points of FIT; log more moves, and hold each for"
                        + " longer",
                    100 * Math.min(1, error)))
            : cause);
  }

  /** Returns a fit whose gains may be off by this share too, beside what its rivals show. */
  public Fit addedTo(Fit fit) {
    return fit.withReview(
        fit.review()
            .withChannels(
                fit.review().channels().stream().map(own -> own.doubtedBy(size)).toList()));
  }

  private static String cause(boolean relay, boolean found, boolean added) {
    if (relay) {
      return "an input switches so fast that the rows may miss much of it, which costs about %.0f"
          + " points of FIT; log its mean over each row, or its duty";
    }
    if (found) {
      return "the errors follow the inputs in a way that no block describes, which costs about %.0f"
          + " points of FIT; fit a narrower range, or each direction or load on its own";
    }
    return added
        ? "the record cannot tell its slow errors from misfit behind the added block, which may"
            + " cost %.0f points of FIT; name the structure if you know it, or log a quieter test"
        : "the record has too few moves to tell its slow errors from misfit, which may cost %.0f"
            + " points of FIT; repeat each move several times";
  }

  private static boolean switches(Sample sample, OutputModel model, int input) {
    double[] values = Vectors.present(sample.joined(experiment -> experiment.input(input)));
    double moves =
        (double) Arrays.stream(Vectors.differences(values)).filter(move -> move != 0).count();
    return moves * model.opened().input(input).span(sample.longest()) > SWITCHES * values.length
        && Vectors.distinct(values).length == 2;
  }
}
