package hammerspark.estimators.pipeline;

import hammerspark.estimators.figures.Figures;
import hammerspark.estimators.findings.Check;
import hammerspark.estimators.findings.Feedback;
import hammerspark.estimators.findings.Verdicts;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.posterior.Disagreement;
import hammerspark.estimators.posterior.Posterior;
import hammerspark.estimators.search.Constraints;
import hammerspark.estimators.uncertainty.UnseenError;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * An estimator's model, with all that its verdict rests on.
 *
 * @param records the rows that it was fitted to
 * @param sample those of them on which it is tested
 * @param quiet whether its errors have passed the test for misfit already
 * @param secondPath the error to expect of a path that the noise model has taken for drift
 */
record Estimate(
    Fit fit,
    Posterior posterior,
    Records records,
    Sample sample,
    RecordSummary summary,
    Constraints constraints,
    Feedback feedback,
    boolean quiet,
    double secondPath) {
  /** Returns the fit with its figures, its findings and its verdict. */
  Fit judged(
      List<Finding> ofRecords,
      Presentation presentation,
      Function<Fit, SimulationError> validation) {
    Fit described = Figures.of(fit, presentation.normalisation(), records, summary, sample);
    Check.Subject subject =
        new Check.Subject(
            described, summary, sample, presentation.names(), constraints.terms(), feedback.any());
    Fit checked =
        described
            .withFindings(ofRecords)
            .withFindings(Check.ALL.stream().flatMap(check -> check.of(subject).stream()).toList());
    Disagreement rivals = Disagreement.of(posterior, described.review().channels(), sample);
    UnseenError unseen =
        UnseenError.of(described, sample, feedback.any(), quiet).withSecondPath(secondPath);
    return Verdicts.judged(
        unseen.addedTo(checked), rivals, unseen, feedback, validation.apply(described));
  }

  Estimate map(UnaryOperator<Fit> change) {
    return new Estimate(
        change.apply(fit),
        posterior,
        records,
        sample,
        summary,
        constraints,
        feedback,
        quiet,
        secondPath);
  }
}
