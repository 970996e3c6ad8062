package hammerspark.estimators.pipeline;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.findings.ResidualCorrelations;
import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.search.Autoregression;
import hammerspark.estimators.search.Bases;
import hammerspark.estimators.search.Constraints;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.strategy.Refined;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The problem for estimators without poles, with the delays, bases and noise of a refined model.
 */
record TapProblem(Refined refined) {
  /** The order of the filter that whitens KOP's moments. Each gap costs as many rows. */
  private static final int WHITENING_ORDER = 4;

  /** A polynomial that stands in for a spline has at most so many terms. More only ripple. */
  private static final int POLYNOMIAL_TERMS = 10;

  private Space space() {
    return refined.space();
  }

  /** Returns what makes the problem of any rows of the records. */
  Function<Records, Problem> poser() {
    List<Basis> bases = bases();
    return poser(bases, Lags.ofTaps(space(), refined.solution(), bases));
  }

  private Function<Records, Problem> poser(List<Basis> bases, Extent extent) {
    OutputModel model = refined.model();
    Constraints constraints = space().constraints();
    List<Structure> structures =
        IntStream.range(0, bases.size())
            .mapToObj(
                input ->
                    new Structure(
                        bases.get(input),
                        extent.lags(),
                        Math.max(space().shortestDelay(input), model.input(input).delay()),
                        extent.stride(),
                        constraints.initial(),
                        constraints.offset()))
            .toList();
    // A plant that was steady at the start shows its response from the first row on.
    int lead = extent.lags() + structures.stream().mapToInt(Structure::delay).max().orElseThrow();
    boolean steady = constraints.initial() == Initial.UNKNOWN && !refined.solution().freeState();
    Optional<double[]> whitening =
        !refined.whitened()
            ? Optional.empty()
            : Optional.of(
                Autoregression.of(space().residual(model), extent.stride(), WHITENING_ORDER));
    return records -> {
      Problem problem =
          Problem.ofInputs(
              steady ? records.map(experiment -> experiment.settledFor(lead)) : records,
              structures);
      return whitening.map(problem::whitened).orElse(problem);
    };
  }

  private List<Basis> bases() {
    return IntStream.range(0, space().sample().inputs()).mapToObj(this::basis).toList();
  }

  /**
   * Where the search has gone over to splines, these estimators keep to polynomials of as many
   * stored terms.
   */
  private Basis basis(int input) {
    Constraints constraints = space().constraints();
    int terms =
        Bases.stored(refined.model())
            .input(input)
            .curve()
            .map(curve -> curve.basis().terms())
            .orElse(2);
    return space()
        .fixedBasis(input)
        .orElseGet(
            () ->
                constraints.basis(
                    constraints.family() == null ? Math.min(POLYNOMIAL_TERMS, terms) : terms,
                    space().summary().input(input)));
  }

  /**
   * Returns KOP's taps as a finalist. They are fitted only if the errors still follow an input, or
   * if the search has run out of orders. A filter of such an order spreads what it misses over many
   * lags.
   */
  Optional<Tapped> rival() {
    Experiment experiment = space().sample().experiments().get(0);
    OutputModel model = refined.model();
    ResidualCorrelations left =
        ResidualCorrelations.of(
            model,
            Lags.affordable(space()),
            experiment,
            FreeRun.of(model, experiment, experiment.rows()));
    if (!left.followInput()
        && model.inputs().stream()
            .noneMatch(
                chain ->
                    chain
                        .last(Rational.class)
                        .filter(filter -> filter.poles() >= Space.HIGHEST_ORDER)
                        .isPresent())) {
      return Optional.empty();
    }
    List<Basis> bases = bases();
    Function<Records, Problem> poser =
        poser(bases, Lags.reaching(space(), refined.solution(), left.lag(), bases));
    Function<Records, Fit> fitter = records -> KernelEstimator.DC.fit(poser.apply(records));
    try {
      return Optional.of(
          new Tapped(KernelEstimator.DC.name(), fitter.apply(space().sample().records()), fitter));
    } catch (UnidentifiableException tooFewRows) {
      return Optional.empty();
    }
  }
}
