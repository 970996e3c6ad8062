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
import hammerspark.estimators.screening.Omissions;
import hammerspark.estimators.screening.Screen;
import hammerspark.estimators.search.Constraints;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Records made ready for any estimator. The search, which costs some hundred KOP fits, is left out
 * where the user has fixed the structure and KOP's own fit shows nothing amiss.
 */
public final class Survey {
  private final Records raw;
  private final Constraints constraints;
  private final RecordSummary summary;
  private final Sample sample;
  private final Feedback feedback;
  private final boolean traces;
  private final boolean searched;
  private @Nullable Pipeline pipeline;
  private @Nullable Problem problem;

  /**
   * Looks at some records.
   *
   * @throws UnidentifiableException if they cannot give a model
   */
  public Survey(Records raw, RecordSummary whole, Constraints constraints, boolean traces) {
    this.traces = traces;
    this.raw = raw;
    this.constraints = constraints;
    if (constraints.complete() && constraints.blocks() == Blocks.HAMMERSTEIN) {
      Sample own = Sample.of(raw);
      Feedback loops = Feedback.of(own, Objects.equals(constraints.delay(), 0));
      Problem fixed = fixed(whole);
      if ((constraints.paper() && !constraints.noise())
          || (!loops.any() && unremarkable(fixed, own))) {
        searched = false;
        summary = whole;
        sample = own;
        feedback = loops;
        problem = fixed;
        return;
      }
    }
    searched = true;
    summary = pipeline().summary();
    sample = pipeline().sample();
    feedback = pipeline().feedback();
  }

  private Problem fixed(RecordSummary whole) {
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
  private boolean unremarkable(Problem fixed, Sample own) {
    Fit fit;
    try {
      fit = KernelEstimator.KOP.fit(fixed);
    } catch (UnidentifiableException forTheSearch) {
      return false;
    }
    OutputModel model = fit.blocks();
    Experiment first = own.experiments().get(0);
    double[] residual = own.residual(model, first);
    ResidualCorrelations errors =
        ResidualCorrelations.of(
            model, fit.extent().lags(), first, Vectors.plus(first.y(), -1, residual));
    // The rows that unknown inputs reach would look like spikes.
    int lead = Math.min(first.rows(), fit.extent().lags() + fixed.structure().delay());
    Records settled =
        raw.map(experiment -> experiment.withoutOutput(0, Math.min(lead, experiment.rows())));
    return !errors.coloured()
        && (constraints.paper()
            || (Screened.omissions(Screen.SUSPICIOUS, raw).equals(Omissions.NONE)
                && Screened.omissions(
                        new Screen(model, own.pooled() && constraints.offset(), false, true),
                        settled)
                    .equals(Omissions.NONE)));
  }

  /** Returns every choice, which is made on first use. */
  public Pipeline pipeline() {
    if (pipeline == null) {
      pipeline =
          Pipeline.run(raw, new Request(constraints, List.of(), !constraints.paper(), traces));
    }
    return pipeline;
  }

  /** Tells whether the structure and the rows come from the search. */
  public boolean searched() {
    return searched;
  }

  /** Returns the problem for estimators that do not search. */
  public Problem problem() {
    if (problem == null) {
      problem = pipeline().problem();
    }
    return problem;
  }

  public RecordSummary summary() {
    return summary;
  }

  public Sample sample() {
    return sample;
  }

  public Feedback feedback() {
    return feedback;
  }
}
