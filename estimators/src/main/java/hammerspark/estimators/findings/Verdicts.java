package hammerspark.estimators.findings;

import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.uncertainty.ExpectedError;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Says whether a model can be used, from its expected error and from what moves its inputs. */
public final class Verdicts {
  /** From this expected FIT on, under one model in a hundred has a true FIT below 80. */
  private static final double GOOD = 90;

  /**
   * Below this one, twice the expected error is most of the response, so not even its size is
   * known.
   */
  public static final double USABLE = 60;

  /** Past this share of the step response, the 95 % band of the gain is wider than 40 % of it. */
  private static final double UNCERTAIN = 0.2;

  /** Less misfit than this share of the response is not worth the user's time. */
  private static final double MATERIAL = 0.05;

  private Verdicts() {}

  /** Returns a fit with its verdict. Unless that is good, the first finding is the reason. */
  public static Fit judged(Fit checked, ExpectedError error, Feedback feedback) {
    Fit fit =
        error.misfit() > MATERIAL && first(checked, Code.STRUCTURE, Code.MISFIT).isEmpty()
            ? checked.withFinding(misfit(error))
            : checked;
    // The expected error takes the plant to be stable, and to be what the record shows.
    return first(fit, Code.UNSTABLE)
        .or(() -> first(fit, Code.FEEDBACK).filter(unused -> feedback.unexcited()))
        .map(reason -> fit.withVerdict(Verdict.UNUSABLE, reason))
        .orElseGet(
            () ->
                atBestRough(
                    byError(fit.with(Statistic.FIT_EXPECTED, error.fit()), error, feedback),
                    first(checked, Code.MISFIT)));
  }

  private static Fit byError(Fit fit, ExpectedError error, Feedback feedback) {
    double doubt = doubt(fit.review().channels());
    boolean uncertain = doubt > UNCERTAIN;
    if (feedback.any() && (uncertain || error.fit() < USABLE)) {
      return fit.withVerdict(
          Verdict.UNUSABLE,
          Code.FEEDBACK.saying(
              "the plant cannot be told from what moves its input: the loop is closed with too few"
                  + " set-point changes, or the columns are swapped; check the columns, and log"
                  + " set-point changes"));
    }
    if (error.fit() >= GOOD && !uncertain) {
      return fit.withVerdict(Verdict.GOOD);
    }
    Optional<Finding> cause =
        error.misfit() > error.chance() && error.fit() < GOOD
            ? first(fit, Code.STRUCTURE, Code.MISFIT)
            : first(
                fit,
                Code.NO_RELATION,
                Code.UNSETTLED,
                Code.TRUNCATED,
                Code.TOO_FEW_ROWS,
                Code.POOR_FIT);
    return fit.withVerdict(
        error.fit() < USABLE ? Verdict.UNUSABLE : Verdict.ROUGH,
        cause.orElseGet(() -> vague(error, doubt)));
  }

  /** Returns a fit that is at best rough if it fails on rows that were kept back. */
  public static Fit validated(Fit fit, SimulationError validation) {
    return PoorFit.ofValidation(fit, validation)
        .map(
            reason ->
                fit.verdict().equals(Optional.of(Verdict.GOOD))
                    ? fit.withVerdict(Verdict.ROUGH, reason)
                    : fit.withFinding(reason))
        .orElse(fit);
  }

  /**
   * The screen's misfit is long stretches that the model does not describe, whatever it does in the
   * rest.
   */
  private static Fit atBestRough(Fit fit, Optional<Finding> misfit) {
    return misfit
        .filter(unused -> fit.verdict().equals(Optional.of(Verdict.GOOD)))
        .map(reason -> fit.withVerdict(Verdict.ROUGH, reason))
        .orElse(fit);
  }

  private static Optional<Finding> first(Fit fit, Code... codes) {
    return Arrays.stream(codes)
        .flatMap(code -> fit.findings().stream().filter(finding -> finding.code() == code))
        .findFirst();
  }

  /**
   * Returns the deviation of the gains as a share of the response. Each input counts by the size of
   * its step, so that a weak one may be vague.
   */
  private static double doubt(List<Channel> channels) {
    return Vectors.norm(
            Vectors.zeroFilled(
                channels.stream()
                    .mapToDouble(one -> one.gainDeviation() * (one.to() - one.from()))
                    .toArray()))
        / Vectors.norm(
            channels.stream().mapToDouble(one -> one.peak() * (one.to() - one.from())).toArray());
  }

  private static Finding misfit(ExpectedError error) {
    return Code.MISFIT.formatted(
        error.switches()
            ? "an input switches so fast that the rows may miss much of it, which costs about %.0f"
                + " points of FIT; log its mean over each row, or its duty"
            : "the errors follow the inputs in a way that no block describes, which costs about"
                + " %.0f points of FIT; fit a narrower range, or each direction or load on its"
                + " own",
        100 * Math.min(1, error.misfit()));
  }

  private static Finding vague(ExpectedError error, double doubt) {
    if (error.fit() >= GOOD) {
      return Code.POOR_FIT.formatted(
          "the gain is uncertain: its standard deviation is %s of the step response; hold the"
              + " inputs for longer, or log more rows",
          percent(doubt));
    }
    return error.rounding() > error.chance()
        ? Code.POOR_FIT.formatted(
            "the sensor's steps leave the response in doubt by %s; move the inputs further, or use"
                + " a finer sensor",
            percent(error.rounding()))
        : Code.POOR_FIT.formatted(
            "the model is uncertain: the record leaves its output in doubt by %s; move the inputs"
                + " further and more often, or log more rows",
            percent(1 - error.fit() / 100));
  }

  private static String percent(double share) {
    return share < 1 ? Math.round(100 * share) + " %" : "100 % or more";
  }
}
