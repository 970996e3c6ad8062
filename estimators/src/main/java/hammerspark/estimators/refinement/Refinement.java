package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.Excerpt;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.LevenbergMarquardt;
import hammerspark.estimators.numerics.Scratch;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.Prior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Minimises the squared prediction errors of a model of blocks, plus the penalties of its priors,
 * by Levenberg-Marquardt, with the Jacobian from the chain rule. Several threads may use one whose
 * records are in this JVM.
 */
public final class Refinement {
  /**
   * Longer records are fitted on this many of their liveliest rows, which bounds the memory and the
   * work.
   */
  public static final int MAX_ROWS = 1_000_000;

  /** The highest order. Beyond it, polynomials are a poor way to hold poles. */
  public static final int MAX_ORDER = 20;

  /** The optimiser takes back a step to this many times the cost. Less may be rounding. */
  private static final double UPHILL = 1 + 1e-6;

  private final Records records;
  private final boolean offset;
  private final boolean ownLevels;
  private final Rounding rounding;
  private final List<Prior> priors;

  /** Experiments in this JVM are cut once. Others are cut for each sum, wherever they live. */
  private final Optional<List<Segment>> kept;

  private final AtomicInteger evaluations = new AtomicInteger();

  /** How far a refinement goes. */
  public enum Depth {
    /** Far enough to compare candidates. */
    ROUGH(0.3, 2e-4, 25),
    /** Until a step would gain nothing that matters. */
    FINE(2e-3, 1e-7, 60),
    /** Until a step has gained nothing that matters. */
    FULL(2e-3, 0, 60);

    /** A step must gain this much of one row's share of the cost, and this share of all of it. */
    private final double rowShare;

    private final double share;
    private final int evaluations;

    Depth(double rowShare, double share, int evaluations) {
      this.rowShare = rowShare;
      this.share = share;
      this.evaluations = evaluations;
    }
  }

  /**
   * Prepares fits to some records.
   *
   * @param offset whether a constant is added to y; in a pool, each experiment has its own
   */
  public Refinement(Records records, boolean offset) {
    this(records, offset, Rounding.NONE, List.of());
  }

  private Refinement(Records records, boolean offset, Rounding rounding, List<Prior> priors) {
    this.priors = priors;
    this.rounding = rounding;
    this.records = records;
    this.offset = offset;
    ownLevels = offset && records.single().isEmpty();
    kept = records.local().map(all -> all.stream().flatMap(whole -> cut(whole).stream()).toList());
    kept.filter(all -> all.size() == 1).ifPresent(only -> only.get(0).rememberBases());
  }

  /** Returns the rows of one experiment that are fitted. More inputs leave room for fewer. */
  public static int mostRows(int inputs) {
    return MAX_ROWS / inputs;
  }

  private static List<Segment> cut(Experiment whole) {
    List<Review.Rows> stretches = Excerpt.forFit(whole, mostRows(whole.inputs()));
    return stretches.stream()
        .flatMap(rows -> Segment.of(whole.slice(rows.from(), rows.to()), rows.from()).stream())
        .toList();
  }

  /** Returns the same fit with each experiment changed. */
  public Refinement on(Records.Task<Experiment> change) {
    return over(records.map(change));
  }

  /** Returns the same fit to other records. */
  public Refinement over(Records others) {
    return new Refinement(others, offset, rounding, priors);
  }

  /** Returns the same fit under further priors. */
  public Refinement believing(List<? extends Prior> more) {
    return new Refinement(
        records, offset, rounding, Stream.<Prior>concat(priors.stream(), more.stream()).toList());
  }

  /**
   * Returns the fit in which a model without a noise model allows for a sensor with a step, or with
   * none.
   */
  public Refinement withSensorStep(double step) {
    return new Refinement(records, offset, new Rounding(step), priors);
  }

  /** Returns how many points have been evaluated. */
  public int evaluations() {
    return evaluations.get();
  }

  /** Returns an attempt as it stands, or nothing if it overflows or no row can be used. */
  public Optional<Solution> evaluate(Attempt attempt) {
    Layout layout = Layout.of(attempt, offset && !ownLevels);
    return layout.allows(attempt.model())
        ? sums(layout, Double.POSITIVE_INFINITY, List.of())
            .map(data -> weighed(layout, data, PriorTerm.of(priors, layout)))
            .filter(start -> start.terms().total().usable())
        : Optional.empty();
  }

  private static Solution weighed(Layout layout, Sums data, List<PriorTerm> priors) {
    return new Solution(layout, Terms.weighed(data, priors, layout.attempt().inflation()), false);
  }

  private Optional<Sums> sums(Layout layout, double ceiling, List<double[]> guesses) {
    evaluations.incrementAndGet();
    // The task travels, and must not hold this object.
    boolean levels = ownLevels;
    Rounding sensor = rounding;
    Sums sums =
        kept.isPresent()
            ? sums(kept.get(), layout, levels, sensor, ceiling, guesses)
            : records.reduce(
                experiment ->
                    sums(cut(experiment), layout, levels, sensor, ceiling, List.of())
                        .withStates(List.of()),
                Sums::plus);
    return Optional.of(sums).filter(Sums::usable);
  }

  private static Sums sums(
      List<Segment> segments,
      Layout layout,
      boolean ownLevels,
      Rounding rounding,
      double ceiling,
      List<double[]> guesses) {
    Attempt attempt = layout.attempt();
    Sums total = null;
    List<double[]> states = new ArrayList<>();
    for (Segment segment : segments) {
      try (Scratch scratch = new Scratch(segment.rows())) {
        SegmentRun run =
            new SegmentRun(
                segment,
                attempt.model(),
                attempt.freeState(),
                ownLevels,
                rounding,
                guess(guesses, states.size()),
                scratch);
        states.add(run.own());
        Sums own = run.sums(layout, ceiling);
        total = total == null ? own : total.plus(own);
      }
    }
    return total == null ? Sums.ofCost(layout.start().length, 0, 0) : total.withStates(states);
  }

  private static double[] guess(List<double[]> states, int segment) {
    return segment < states.size() ? states.get(segment) : new double[0];
  }

  /**
   * Returns the prediction errors of a solution, one for each row in its cost. The records must be
   * in this JVM.
   */
  public double[] errors(Solution solution) {
    List<double[]> errors = new ArrayList<>();
    for (Segment segment : kept.orElseThrow()) {
      try (Scratch scratch = new Scratch(segment.rows())) {
        errors.add(
            new SegmentRun(
                    segment,
                    solution.blocks(),
                    solution.freeState(),
                    ownLevels,
                    rounding,
                    guess(solution.terms().data().states(), errors.size()),
                    scratch)
                .innovations());
      }
    }
    return errors.size() == 1 ? errors.get(0) : Vectors.joined(errors);
  }

  /** Returns the {@link #errors}, but for those that a coarse sensor's rounding explains. */
  public double[] tellingErrors(Solution solution) {
    return rounding.under(solution.blocks()).telling(errors(solution));
  }

  /** Returns the errors of a free run as they count in this fit. */
  public double[] counted(double[] errors) {
    return rounding.counted(errors);
  }

  /** Returns the minimum that lies downhill of an attempt, or nothing if that overflows. */
  public Optional<Solution> refine(Attempt attempt, Depth depth) {
    return evaluate(attempt).map(start -> refine(start, depth));
  }

  /**
   * Returns the minimum that lies downhill of a start. The weights of the priors were set from
   * afar, so they are set anew at that minimum. If that moves it, the refinement goes on once more.
   */
  public Solution refine(Solution start, Depth depth) {
    return refine(start, depth, reached -> false);
  }

  /** Does the same, but gives up at the first point on the way that is hopeless. */
  public Solution refine(Solution start, Depth depth, Predicate<Solution> hopeless) {
    Solution first = minimum(start, depth, hopeless);
    if (first.terms().priors().stream().noneMatch(PriorTerm::adapts)) {
      return first;
    }
    Solution again = weighed(first.layout(), first.terms().data(), first.terms().priors());
    return Math.abs(again.unknowns() - first.unknowns()) < depth.rowShare || hopeless.test(again)
        ? first
        : minimum(again, depth, hopeless);
  }

  /** A step to an unstable filter is refused. */
  private Solution minimum(Solution start, Depth depth, Predicate<Solution> hopeless) {
    Layout layout = start.layout();
    Solution[] best = {start};
    Sums first = start.terms().total();
    double[] lowest = {first.cost()};
    Function<Sums, double[][]> gram =
        total -> layout.attempt().plain() ? total.gram() : total.gram(Cholesky.DEPENDENT);
    Function<Layout, Optional<double[][]>> problem =
        at ->
            sums(at, UPHILL * lowest[0], best[0].terms().data().states())
                .flatMap(
                    data -> {
                      Terms terms = start.terms().at(data, PriorTerm.of(priors, at));
                      Sums total = terms.total();
                      if (total.cost() < lowest[0] && total.usable()) {
                        best[0] = new Solution(at, terms, false);
                        lowest[0] = total.cost();
                      }
                      return Optional.of(total).filter(Sums::usable).map(gram);
                    });
    LevenbergMarquardt.Effort effort =
        new LevenbergMarquardt.Effort(
            Math.max(depth.rowShare / (double) start.rows(), depth.share),
            depth.evaluations,
            depth != Depth.FULL,
            () -> !best[0].equals(start) && hopeless.test(best[0]));
    boolean converged =
        LevenbergMarquardt.minimise(
                point -> layout.modelAt(point).map(layout::at).flatMap(problem),
                layout.start(),
                gram.apply(first),
                effort)
            .converged();
    return new Solution(best[0].layout(), best[0].terms(), converged);
  }

  /** Returns a solution as a fit, with its statistics and findings but no error bars. */
  public Fit describe(Solution found, Extent extent) {
    OutputModel model = found.model();
    int longest = records.reduce(Experiment::rows, Math::max);
    int fitted = Math.min(longest, mostRows(model.inputs().size()));
    Fit fit =
        Fit.of(model, extent)
            .with(Statistic.SAMPLES, (double) found.rows())
            .with(
                Statistic.NOISE_VARIANCE,
                Vectors.mean(model.noise().growth(model.noise().white() ? 1 : fitted)))
            .with(Statistic.EVALUATIONS, evaluations())
            .with(
                Statistic.EFFECTIVE_PARAMETERS,
                Arrays.stream(model.active())
                    .map(input -> model.input(input).dynamics().parameters().length)
                    .sum());
    fit =
        found.converged()
            ? fit
            : fit.withFinding(
                Code.NOT_CONVERGED.saying("the prediction-error fit did not converge"));
    return longest > fitted
        ? fit.withFinding(
            Code.LONG_RECORD.saying(
                "the transfer function was refined only on the "
                    + fitted
                    + " rows in which the inputs move most"))
        : fit;
  }
}
