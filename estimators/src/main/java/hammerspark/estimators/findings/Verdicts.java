package hammerspark.estimators.findings;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.posterior.Disagreement;
import hammerspark.estimators.uncertainty.UnseenError;
import java.util.Arrays;
import java.util.Optional;

/** The one place that says whether a model can be used. It is good only where its rivals agree. */
public final class Verdicts {

  /**
   * Past this expected error, twice that is most of the response, so not even its size is known.
   */
  private static final double USABLE = 0.4;

  /** What a verdict promises of a gain may be false with this probability. */
  private static final double RISK = 0.05;

  private Verdicts() {}

  /**
   * Returns a fit with its verdict. Unless that is good, the first finding is the reason.
   *
   * @param validation the error on rows that the user has kept back
   */
  public static Fit judged(
      Fit checked,
      Disagreement rivals,
      UnseenError unseen,
      Feedback feedback,
      SimulationError validation) {
    // The rivals take the plant to be stable, and to be what the record shows.
    Optional<Finding> beyond =
        first(checked, Code.RUNNING_TOTAL, Code.UNSTABLE, Code.CLOCK)
            .or(() -> first(checked, Code.FEEDBACK).filter(unused -> feedback.unexcited()));
    if (beyond.isPresent()) {
      return checked.withVerdict(Verdict.UNUSABLE, beyond.get());
    }
    double misfit = unseen.size();
    double likeRecord = Math.hypot(rivals.likeRecord(), misfit);
    double worst = Math.max(likeRecord, Math.hypot(rivals.inSteps(), misfit));
    Optional<Finding> failure =
        first(checked, Code.CONTRADICTED, Code.MISFIT)
            .or(() -> PoorFit.ofValidation(checked, validation));
    Optional<Finding> cause = unseen.cause().filter(unused -> misfit > SimulationError.HARMLESS);
    Fit fit =
        checked
            .with(Statistic.FIT_EXPECTED, likeRecord < 1 ? 100 * (1 - likeRecord) : 0)
            .withFindings(failure.stream().toList())
            .withFindings(cause.stream().toList());

    boolean agreed = worst <= Disagreement.SLIGHT && rivals.quarterOff() < RISK;
    if (agreed && failure.isEmpty()) {
      return fit.withVerdict(Verdict.GOOD);
    }
    Finding doubt =
        misfit > Math.max(rivals.likeRecord(), rivals.inSteps())
                && cause.isPresent()
                && rivals.doubt().code() != Code.STRUCTURE
            ? cause.get()
            : first(fit, Code.TRUNCATED, Code.TOO_FEW_ROWS).orElse(rivals.doubt());
    if (likeRecord <= USABLE && rivals.twiceOff() < RISK) {
      return fit.withVerdict(Verdict.ROUGH, agreed ? failure.orElseThrow() : doubt);
    }
    return fit.withVerdict(
        Verdict.UNUSABLE,
        feedback.any()
            ? Code.FEEDBACK.saying(
                "the record cannot tell the plant from what moves its input: the loop is closed"
                    + " with too few set-point changes, or the columns are swapped; check the"
                    + " columns, and log set-point changes")
            : doubt);
  }

  private static Optional<Finding> first(Fit fit, Code... codes) {
    return Arrays.stream(codes)
        .flatMap(code -> fit.findings().stream().filter(finding -> finding.code() == code))
        .findFirst();
  }
}
