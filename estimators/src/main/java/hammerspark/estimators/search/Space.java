package hammerspark.estimators.search;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.SlowPoles;
import hammerspark.estimators.priors.SmoothCurves;
import hammerspark.estimators.priors.Stated;
import hammerspark.estimators.priors.WeakFeedback;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The rows that a search fits, and the models that it may choose from.
 *
 * @param given the structures that the caller of an estimator has set, or none
 * @param answeredAtOnce the inputs that a controller moves within the row
 * @param independent the criterion for errors that are independent
 * @param inputs the places of those that move, in the order in which they are taken
 * @param neighbours what walks leave behind for each other
 */
public record Space(
    Sample sample,
    RecordSummary summary,
    Constraints constraints,
    List<Structure> given,
    Set<Integer> answeredAtOnce,
    Refinement refinement,
    Criterion independent,
    int[] inputs,
    Neighbours neighbours) {
  /** The most poles, and the most zeros. Beyond them polynomials are a poor way to hold roots. */
  public static final int HIGHEST_ORDER = 16;

  /** Up to so many inputs all move in every refinement. The work grows with their cube. */
  private static final int JOINT_INPUTS = 6;

  /**
   * From so many rows on, a candidate takes a millisecond, which repays handing it to another core.
   */
  private static final int PARALLEL_ROWS = 10_000;

  /** From so many rows on, a part of a record says enough to spare some work on the whole. */
  static final int LONG = 6000;

  /** Returns the space of a sample of some records. */
  public static Space of(
      Records records,
      Constraints constraints,
      List<Structure> given,
      Set<Integer> answeredAtOnce) {
    Sample sample = Sample.of(records);
    RecordSummary summary = RecordSummary.of(records);
    // The one that goes most with y comes first, so the order of the columns cannot matter.
    int[] inputs =
        Arrays.stream(summary.varying())
            .boxed()
            .sorted(Comparator.comparingDouble(input -> -likeness(sample, input)))
            .mapToInt(Integer::intValue)
            .toArray();
    return new Space(
        sample,
        summary,
        constraints,
        given,
        answeredAtOnce,
        new Refinement(sample.records(), constraints.offset())
            .believing(
                List.of(
                    SmoothCurves.of(sample), new WeakFeedback(), new SlowPoles(sample.longest()))),
        Criterion.of(sample),
        inputs,
        new Neighbours());
  }

  private static double likeness(Sample sample, int input) {
    double[] u = sample.joined(experiment -> Vectors.aboutMean(experiment.input(input)));
    return Math.abs(Vectors.dot(u, sample.joined(experiment -> Vectors.aboutMean(experiment.y()))))
        / Vectors.norm(u);
  }

  /** Returns the same models on other rows. */
  public Space on(Sample other) {
    return new Space(
        other,
        RecordSummary.of(other.records()),
        constraints,
        given,
        answeredAtOnce,
        refinement.over(other.records()),
        Criterion.of(other),
        inputs,
        new Neighbours());
  }

  /** Returns the same rows with other models to choose from. */
  public Space with(Constraints other) {
    return onSameRows(other, refinement, independent);
  }

  /** Returns the same space, in which errors count as a sensor with some step has rounded them. */
  public Space withSensorStep(double step) {
    return onSameRows(constraints, refinement.withSensorStep(step), independent);
  }

  /** Returns the same space, in which the rows are never worth more than some number. */
  public Space withMostWorth(double rows) {
    return onSameRows(constraints, refinement, independent.upTo(rows));
  }

  /** Returns the same rows, with only the models that agree with what the user has stated. */
  public Space stating(Stated stated) {
    return onSameRows(
        constraints, refinement.believing(List.of(stated)), independent.stating(stated));
  }

  private Space onSameRows(Constraints allowed, Refinement fit, Criterion criterion) {
    return new Space(
        sample, summary, allowed, given, answeredAtOnce, fit, criterion, inputs, new Neighbours());
  }

  /** Tells whether the rows are so many that a search takes seconds. */
  public boolean costly() {
    return sample.longest() >= LONG;
  }

  public boolean delayIsFree() {
    return constraints.delay() == null;
  }

  /**
   * Where a controller answers within the row, a delay of 0 would find the controller's inverse.
   */
  public int shortestDelay(int input) {
    Integer fixed = constraints.delay();
    return !given.isEmpty()
        ? given.get(input).delay()
        : fixed != null ? fixed : answeredAtOnce.contains(input) ? 1 : 0;
  }

  /** Tells whether an input's delay may be moved to some rows. */
  public boolean allowsDelay(int input, int delay) {
    return delayIsFree() && delay >= shortestDelay(input) && delay < sample.longest() / 2;
  }

  /** Returns the basis of straight lines over an input's range. */
  public Basis line(int input) {
    return summary.input(input).spannedBy(Legendre.withTerms(2));
  }

  /** Returns the basis of an input that may not change, if there is one. */
  public Optional<Basis> fixedBasis(int input) {
    Integer terms = constraints.terms();
    if (constraints.blocks() == Blocks.WIENER) {
      return Optional.of(line(input));
    }
    return terms == null
        ? Optional.empty()
        : Optional.of(
            given.isEmpty()
                ? constraints.basis(terms, summary.input(input))
                : given.get(input).basis());
  }

  /** Returns whether the state at the first row may be taken as known (false), or as unknown. */
  public List<Boolean> freeStates() {
    return constraints.initial() == Initial.ZERO ? List.of(false) : List.of(false, true);
  }

  /** Tells whether there are so few inputs that all can move whenever one does. */
  public boolean joint() {
    return inputs.length <= JOINT_INPUTS;
  }

  /**
   * Returns an attempt at a change to what all inputs share. If there are many, they stand still.
   */
  public Attempt shared(Solution from, OutputModel model) {
    return joint() ? from.continuing(model) : from.continuing(model).movingOnly();
  }

  /** Returns the {@link Worth} of the rows under a solution. */
  public double worth(Solution solution) {
    return Worth.of(refinement.tellingErrors(solution), solution.rows());
  }

  /** Returns the criterion for errors that hang together as those of a solution do. */
  public Criterion around(Solution solution) {
    return independent.worth(worth(solution));
  }

  /** Returns the signal that an output curve sees in a free run of a model. */
  public double[] sum(OutputModel model) {
    return sample.joined(experiment -> FreeRun.sum(model, experiment, experiment.rows()));
  }

  /** Returns what a free run of a model leaves of the output, with NaN where that is not known. */
  public double[] residual(OutputModel model) {
    return sample.joined(experiment -> sample.residual(model, experiment));
  }

  /** Does the same for a solution. The last one is remembered. */
  public double[] residual(Solution solution) {
    return neighbours.residual(solution, () -> residual(solution.model()));
  }

  /** Returns the signal that some blocks make of an input, from a steady start. */
  public double[] through(Chain chain, int input) {
    return sample.joined(
        experiment -> chain.simulate(experiment.heldInputs()[input], Start.STEADY));
  }

  /** Returns independent pieces of work, for all cores if each is large. Their order is kept. */
  public <T> Stream<T> spread(List<T> work) {
    return sample.rows() >= PARALLEL_ROWS ? work.parallelStream() : work.stream();
  }
}
