package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.findings.ChangedPlant;
import hammerspark.estimators.findings.Feedback;
import hammerspark.estimators.findings.MissingBlock;
import hammerspark.estimators.findings.Runaway;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.screening.Omissions;
import hammerspark.estimators.screening.Screen;
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Shape;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.uncertainty.Bands;
import hammerspark.estimators.validation.Finalist;
import hammerspark.estimators.validation.Judge;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * All that is chosen about some records: the rows to trust, the loops, the blocks and the noise.
 * Every estimator takes its structure from it. One thread uses it at a time.
 */
public final class Pipeline {
  private final Feedback feedback;
  private final Screened screened;
  private final Refined chosen;
  private final List<Review.Candidate> candidates;
  private final SearchTrace trace;
  private OptionalDouble spread = OptionalDouble.empty();

  private Pipeline(
      Feedback feedback,
      Screened screened,
      Refined chosen,
      List<Review.Candidate> candidates,
      SearchTrace trace) {
    this.feedback = feedback;
    this.screened = screened;
    this.chosen = chosen;
    this.candidates = candidates;
    this.trace = trace;
  }

  /**
   * Makes every choice. {@link #refined} then gives the model.
   *
   * @throws UnidentifiableException if the records cannot give one
   */
  public static Pipeline run(Records records, Request request) {
    boolean plain = request.constraints().blocks() == Blocks.HAMMERSTEIN;
    Pipeline first = run(records, request, /* seeksUpsets= */ plain);
    // What a Hammerstein model takes for an upset may be the one place where a further block shows.
    return !plain && request.screens() && Screened.seesUpsets(first.chosen, records, first.feedback)
        ? run(records, request, /* seeksUpsets= */ true)
        : first;
  }

  private static Pipeline run(Records records, Request request, boolean seeksUpsets) {
    SearchTrace trace = new SearchTrace(request.traces());
    Feedback feedback = feedbackIn(Sample.of(records), request);
    // Screen the rows, start from KOP, and search for the Hammerstein finalists.
    Screened screened = Screened.of(records, request, feedback, seeksUpsets, trace);
    // Add a finalist for each richer structure that the criterion asks for.
    List<Solution> tried = new ArrayList<>();
    List<Refined> finalists = screened.finalists().grown(tried);
    // Judge them by free runs on held-out rows.
    Refined chosen =
        finalists.equals(screened.finalists().all())
            ? screened.best()
            : screened.judge().best(finalists);
    trace.note("chosen: %s", Shape.of(chosen.solution()));
    boolean compared = request.constraints().blocks() == Blocks.AUTO;
    return new Pipeline(
        feedback,
        screened,
        chosen,
        compared ? Candidates.of(chosen, finalists, tried, screened.judge()) : List.of(),
        trace);
  }

  /** False rows can hide a loop. So can their absence, since a controller sees them too. */
  private static Feedback feedbackIn(Sample sample, Request request) {
    boolean atOnce = Objects.equals(request.constraints().delay(), 0);
    Sample cleared = request.screens() ? sample.map(Screen.SUSPICIOUS::applyKeepingHeld) : sample;
    Feedback feedback = Feedback.of(cleared, atOnce);
    return feedback.any() || cleared.equals(sample) ? feedback : Feedback.of(sample, atOnce);
  }

  /** Returns the chosen blocks, refined on all rows, with their bands. */
  public Fit refined() {
    Space space = chosen.space();
    boolean sampled =
        records().reduce(experiment -> (long) experiment.rows(), Long::sum)
            != space.sample().rows();
    Refinement whole = sampled ? space.refinement().over(records()) : space.refinement();
    Solution start =
        whole
            .evaluate(chosen.solution().continuing(chosen.solution().model()))
            .orElseThrow(
                () -> new UnidentifiableException(Code.NUMERICAL, "the model's output overflows"));
    Solution fine = whole.refine(start, Refinement.Depth.FINE);
    // Further steps may slide into slow poles that the search would have refused, and the judge has
    // not seen.
    Solution found = space.around(chosen.solution()).dearer(fine, start) ? start : fine;
    Fit fit = whole.describe(found, Lags.reported(space, found));
    Bands.Measured bands = bands(found, sampled);
    spread = bands.spread();
    // The cost of a fit that allows for a coarse sensor is not the size of its errors.
    return (chosen.ignoresColour() ? fit.with(Statistic.NOISE_VARIANCE, chosen.left()) : fit)
        .withEnsemble(bands.ensemble())
        .map(Bases::stored)
        .withNoise(
            chosen.whitened() || chosen.noise().white() ? found.model().noise() : chosen.noise())
        .withReview(new Review(List.of(), candidates, List.of()))
        .withFindings(trace.findings());
  }

  /** Returns the {@link Bands.Measured#spread} of the bands that {@link #refined} has given. */
  public OptionalDouble spread() {
    return spread;
  }

  /**
   * Where the sample is only a part of the rows, rivals and refits say nothing about a fit to all
   * of them.
   */
  private Bands.Measured bands(Solution found, boolean sampled) {
    Space space = chosen.space();
    Judge judge = screened.judge();
    Ensemble own =
        sampled
            ? Bands.of(found, (double) chosen.solution().rows() / space.worth(chosen.solution()))
            : Bands.withRivals(found, space);
    // A structure that is given, as in a sweep, is taken to be right. Five refits would then only
    // add their own noise.
    if (!space.given().isEmpty()) {
      return new Bands.Measured(own, OptionalDouble.empty());
    }
    return Bands.withRefits(
        own,
        sampled ? List.of() : judge.refits(chosen),
        space.sample(),
        Math.max(
            Math.sqrt(chosen.left()),
            judge.heldOut(chosen).map(SimulationError::rmse).orElse(0.0)));
  }

  /** Returns KOP's taps if they clearly beat the chosen blocks, as they do behind a long echo. */
  Optional<Tapped> betterTaps() {
    return feedback.any() || chosen.space().constraints().blocks() != Blocks.HAMMERSTEIN
        ? Optional.empty()
        : new TapProblem(chosen)
            .rival()
            .filter(taps -> screened.judge().best(List.<Finalist>of(chosen, taps)).equals(taps));
  }

  /** Returns a fit with the held-out score of the chosen blocks. */
  Fit scored(Fit fit) {
    return scored(fit, chosen);
  }

  /** Returns a fit with the held-out score of a finalist. */
  Fit scored(Fit fit, Finalist finalist) {
    return screened
        .judge()
        .heldOut(finalist)
        .map(error -> fit.with(Statistic.FIT_HELD_OUT, error.fit()))
        .orElse(fit)
        .withTrace(trace.lines());
  }

  /**
   * Returns the fit of an estimator that does not search, with the chosen noise and its held-out
   * score.
   */
  public Fit fit(String name, Function<Problem, Fit> estimator, Problem problem) {
    Fit fit = estimator.apply(problem).withNoise(noise());
    Function<Records, Problem> poser = new TapProblem(screened.best()).poser();
    return scored(
        fit,
        new Tapped(
            name,
            fit,
            rows ->
                estimator
                    .apply(problem.withRecords(poser.apply(rows).records()))
                    .withNoise(noise())));
  }

  /** Returns the problem that estimators without poles are given. */
  public Problem problem() {
    return new TapProblem(screened.best()).poser().apply(records());
  }

  /** Returns the records without their false rows. */
  public Records records() {
    return screened.records();
  }

  /**
   * Returns the stretches on which the choices were made, if they are only a part of one
   * experiment.
   */
  public List<Review.Rows> used() {
    return records()
        .single()
        .filter(whole -> whole.rows() != sample().rows())
        .map(Sample::stretches)
        .orElse(List.of());
  }

  public Omissions omissions() {
    return screened.omissions();
  }

  public Sample sample() {
    return chosen.space().sample();
  }

  public RecordSummary summary() {
    return chosen.space().summary();
  }

  public Feedback feedback() {
    return feedback;
  }

  /**
   * Returns the best model by the criterion, if it is sound and yet lost to a fit without its noise
   * model.
   */
  public Optional<OutputModel> overruled() {
    return Optional.of(screened.finalists().lead())
        .filter(lead -> chosen.ignoresColour() && !lead.fitsRounding() && !lead.strays())
        .map(Refined::model);
  }

  /** Tells whether the search has added a nonlinear block of its own accord. */
  public boolean grown() {
    OutputModel model = chosen.model();
    return chosen.space().constraints().blocks() == Blocks.AUTO
        && (model.blocks() != Blocks.HAMMERSTEIN
            || model.inputs().stream().anyMatch(chain -> !chain.aheadOfCurve().blocks().isEmpty()));
  }

  /** Returns the noise of the Hammerstein model. */
  private Noise noise() {
    return screened.best().model().noise();
  }

  /** Tells whether the inputs clearly explain more than the output's own past does. */
  public boolean related() {
    Refined lead = screened.finalists().lead();
    Searcher searcher = lead.searcher();
    Solution nothing = searcher.settle(searcher.withoutInputs(), List.of(Moves.NOISE));
    return feedback.any()
        || !searcher
            .best(
                chosen.ignoresColour()
                    ? List.of(nothing, lead.solution())
                    : List.of(nothing, lead.solution(), chosen.solution()))
            .orElseThrow()
            .equals(nothing);
  }

  /** Returns the findings that hold for every model of a structure on these records. */
  public List<Finding> findings(Blocks fitted) {
    boolean plain =
        fitted == Blocks.HAMMERSTEIN && chosen.space().constraints().blocks() == Blocks.HAMMERSTEIN;
    // These tests need every error in full.
    Space space = chosen.space().withSensorStep(0);
    return space
        .refinement()
        .evaluate(chosen.solution().continuing(chosen.solution().model()))
        .stream()
        .flatMap(
            solution ->
                Stream.of(
                        Runaway.of(space, solution),
                        ChangedPlant.of(space, solution),
                        plain ? MissingBlock.of(space, solution) : Optional.<Finding>empty())
                    .flatMap(Optional::stream))
        .toList();
  }
}
