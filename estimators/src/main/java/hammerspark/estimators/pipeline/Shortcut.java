package hammerspark.estimators.pipeline;

import static java.util.Objects.requireNonNull;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.findings.Feedback;
import hammerspark.estimators.findings.ResidualCorrelations;
import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.posterior.Posterior;
import hammerspark.estimators.screening.Omissions;
import hammerspark.estimators.screening.Screen;
import hammerspark.estimators.search.Constraints;
import java.util.List;
import java.util.Optional;

/**
 * The way past the search, which costs some hundred KOP fits. It is open where the user has fixed
 * the structure and KOP's own fit shows nothing amiss. A model's only rivals are then its own
 * draws.
 */
public final class Shortcut {
  private Shortcut() {}

  /** Returns the way to fit some records without a search, if there is one. */
  public static Optional<Fitter> of(
      Records raw, RecordSummary summary, Request request, Presentation presentation) {
    Constraints constraints = request.constraints();
    if (!constraints.complete() || constraints.blocks() != Blocks.HAMMERSTEIN) {
      return Optional.empty();
    }
    Sample sample = Sample.of(raw);
    Feedback feedback = Feedback.of(sample, request.answersAtOnce());
    Problem problem = presentation.told(fixed(raw, summary, constraints), constraints);
    if ((!constraints.paper() || constraints.noise())
        && (feedback.any() || !unremarkable(problem, sample, constraints))) {
      return Optional.empty();
    }
    return Optional.of(
        (estimator, validation) -> {
          if (estimator instanceof SearchingEstimator) {
            return Pipeline.run(raw, request, presentation).fit(estimator, validation);
          }
          Fit fit = Estimates.fitted(estimator, problem);
          return new Estimate(
                  fit,
                  Posterior.of(fit),
                  raw,
                  sample,
                  summary,
                  constraints,
                  feedback,
                  /* quiet= */ false,
                  /* secondPath= */ 0)
              .judged(feedback.findings(presentation.names()), presentation, validation);
        });
  }

  private static Problem fixed(Records raw, RecordSummary whole, Constraints constraints) {
    List<Basis> bases =
        whole.inputs().stream()
            .map(range -> constraints.basis(requireNonNull(constraints.terms()), range))
            .toList();
    Extent extent = Lags.extent(constraints, whole.longest(), 0, bases);
    return Problem.ofInputs(
        raw,
        bases.stream()
            .map(
                basis ->
                    new Structure(
                        basis,
                        extent.lags(),
                        requireNonNull(constraints.delay()),
                        extent.stride(),
                        constraints.initial(),
                        constraints.offset()))
            .toList());
  }

  /** Tells whether KOP explains the records well, with white errors and no suspect rows. */
  private static boolean unremarkable(Problem fixed, Sample own, Constraints constraints) {
    Fit fit;
    try {
      fit = KernelEstimator.KOP.fit(fixed);
    } catch (UnidentifiableException forTheSearch) {
      return false;
    }
    OutputModel model = fit.blocks();
    Experiment first = own.experiments().get(0);
    ResidualCorrelations errors =
        ResidualCorrelations.of(
            model,
            fit.extent().lags(),
            first,
            Vectors.plus(first.y(), -1, own.residual(model, first)));
    // The rows that unknown inputs reach would look like spikes.
    int lead = Math.min(first.rows(), fit.extent().lags() + fixed.structure().delay());
    Records settled =
        fixed
            .records()
            .map(experiment -> experiment.withoutOutput(0, Math.min(lead, experiment.rows())));
    return !errors.coloured()
        && (constraints.paper()
            || (Screen.SUSPICIOUS.omissions(fixed.records()).equals(Omissions.NONE)
                && new Screen(model, own.pooled() && constraints.offset(), false, true)
                    .omissions(settled)
                    .equals(Omissions.NONE)));
  }
}
