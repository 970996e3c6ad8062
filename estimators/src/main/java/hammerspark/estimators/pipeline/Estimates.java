package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.posterior.Posterior;
import hammerspark.estimators.posterior.SecondPath;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.screening.Omissions;
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.Candidate;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.strategy.Refined;
import hammerspark.estimators.search.strategy.WeakInputs;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes each estimator's model from the choices that all share. One thread uses it at a time. */
public final class Estimates {
  private final Choice choice;
  private final Screened screened;
  private final Refined chosen;
  private final Solution close;
  private final Posterior posterior;
  private @Nullable Problem problem;

  /**
   * Prepares estimates, given the chosen blocks as they are refined on the sample, and their
   * rivals.
   */
  Estimates(Choice choice, Solution close, Posterior posterior) {
    this.choice = choice;
    screened = choice.screened();
    chosen = choice.chosen();
    this.close = close;
    this.posterior = posterior;
  }

  /**
   * Fits a problem, if the estimator takes as many inputs as it has.
   *
   * @throws UnidentifiableException if it does not, or the data cannot give a model
   */
  public static Fit fitted(Estimator estimator, Problem problem) {
    if (problem.structures().size() > 1 && !estimator.takesSeveralInputs()) {
      throw new UnidentifiableException(
          Code.UNSUPPORTED,
          estimator.name() + " takes one input, not " + problem.structures().size());
    }
    return estimator.fit(problem);
  }

  Estimate of(Estimator estimator, Presentation presentation) {
    if (estimator instanceof SearchingEstimator searching) {
      return ofSearch(searching);
    }
    Refined plain = screened.best();
    Function<Records, Problem> poser = new TapProblem(plain).poser();
    Problem posed =
        problem == null
            ? presentation.told(poser.apply(screened.records()), plain.space().constraints())
            : problem;
    problem = posed;
    Function<Problem, Fit> fitter = own -> fitted(estimator, own).withNoise(plain.model().noise());
    Fit fit = fitter.apply(posed);
    Tapped taps =
        new Tapped(
            estimator.name(),
            fit,
            rows -> fitter.apply(posed.withRecords(poser.apply(rows).records())));
    return ofTaps(fit, taps, posed.records());
  }

  Estimate ofSearch(SearchingEstimator estimator) {
    if (!estimator.equals(SearchingEstimator.AUTO)) {
      return ofBlocks();
    }
    Records records = screened.records();
    Estimate best =
        betterTaps()
            .map(
                taps -> ofTaps(taps.fitter().apply(records).withChosen(taps.name()), taps, records))
            .orElseGet(
                () -> ofBlocks().map(fit -> fit.withChosen(SearchingEstimator.KOP_OE.name())));
    long spikes = screened.omissions().rows(Code.SPIKES);
    return spikes > 0
        ? best.map(fit -> fit.with(Statistic.DISTRUSTED_ROWS, (double) spikes))
        : best;
  }

  /**
   * Returns KOP's taps if they clearly beat a plain Hammerstein model, as they do behind a long
   * echo.
   */
  private Optional<Tapped> betterTaps() {
    return screened.source().feedback().any()
            || screened.source().request().stated().binds()
            || !chosen.model().structure().equals(Blocks.HAMMERSTEIN.label())
        ? Optional.empty()
        : new TapProblem(chosen).rival().filter(taps -> screened.judge().beats(taps, chosen));
  }

  /** Returns the estimate of the chosen blocks, refined on all rows. */
  private Estimate ofBlocks() {
    Space space = chosen.space();
    Records records = screened.records();
    boolean sampled =
        records.reduce(experiment -> (long) experiment.rows(), Long::sum) != space.sample().rows();
    Solution found = sampled ? choice.refinedOn(records) : close;
    // Rivals on a part of the rows can tell of a doubt, but not of the bands of a fit to all of
    // them.
    Ensemble bands =
        sampled
            ? new Ensemble(
                List.of(
                    found.errors(
                        1, (double) chosen.solution().rows() / space.worth(chosen.solution()))))
            : posterior.ensemble();
    Fit fit =
        space
            .refinement()
            .over(records)
            .describe(found, Lags.reported(space, found))
            .withEnsemble(bands)
            .map(model -> Bases.stored(model.withoutEmptyLoop()));
    if (chosen.ignoresColour()) {
      // The cost of a fit that allows for a coarse sensor is not the size of its errors.
      double left = Vectors.deviation(Vectors.present(chosen.residual()));
      fit = fit.withNoise(chosen.model().noise()).with(Statistic.NOISE_VARIANCE, left * left);
    }
    return described(
        fit, chosen, sampled ? Posterior.of(fit).against(posterior, 1) : posterior, records);
  }

  /**
   * Returns the estimate of a fit without poles. The chosen blocks and their rivals are rivals of
   * that one too.
   */
  private Estimate ofTaps(Fit fit, Tapped taps, Records records) {
    return described(
        fit,
        taps,
        Posterior.of(fit).against(posterior, screened.judge().odds(chosen, taps)),
        records);
  }

  private Estimate described(Fit fit, Candidate candidate, Posterior rivals, Records records) {
    Space space = chosen.space();
    Omissions omissions = space.sample().pooled() ? Omissions.NONE : screened.omissions();
    List<Review.Rows> used =
        screened
            .records()
            .single()
            .filter(whole -> whole.rows() != space.sample().rows())
            .map(Sample::stretches)
            .orElse(List.of());
    boolean blocks = candidate.equals(chosen);
    Fit scored =
        screened
            .judge()
            .heldOut(candidate)
            .map(error -> fit.with(Statistic.FIT_HELD_OUT, error.fit()))
            .orElse(fit)
            .withTrace(screened.source().trace().lines())
            .withReview(
                new Review(
                    List.of(),
                    blocks
                        ? Arrays.stream(WeakInputs.of(space, chosen.solution()).inputs())
                            .boxed()
                            .toList()
                        : List.of(),
                    blocks ? Comparison.of(choice) : List.of(),
                    omissions.stretches(),
                    omissions.stretches(Code.UPSET),
                    used));
    return new Estimate(
        scored,
        rivals,
        records,
        space.sample(),
        space.summary(),
        space.constraints(),
        screened.source().feedback(),
        blocks && choice.quiet() && scored.review().weak().isEmpty(),
        blocks ? SecondPath.error(chosen, screened.source().feedback().any()) : 0);
  }
}
