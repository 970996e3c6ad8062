package hammerspark.estimators.search.starts;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Realisation;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Turns a Hammerstein model into one whose inputs share the poles of a {@link Loop} with no terms
 * yet.
 */
public final class LoopStart {
  /**
   * The most poles of a loop. Feedback acts on a plant's main modes, and others stay in the chains.
   */
  public static final int MOST_POLES = Loop.MOST_STATES - 1;

  /** The range of the rate leaves out this share of the rows at each end, which a jump may fill. */
  private static final double TRIM = 0.002;

  /** An input that is woken starts with this share of y's deviation. */
  private static final double FAINT = 1e-9;

  private LoopStart() {}

  /** Returns the input that moves y most. One that is integrated comes first. */
  private static int strongest(Space space, OutputModel model) {
    return Arrays.stream(model.active())
        .boxed()
        .max(
            Comparator.comparing((Integer input) -> model.integrates(input))
                .thenComparingDouble(
                    input -> Vectors.deviation(space.through(model.input(input), input))))
        .orElseThrow();
  }

  /** Returns the same response, with the slowest poles of the strongest input in the loop. */
  public static Optional<OutputModel> exact(Space space, OutputModel model) {
    int lead = strongest(space, model);
    List<double[]> factors = new ArrayList<>(Filters.factors(model.input(lead).rational().a()));
    factors.sort(Comparator.comparingDouble(factor -> -Filters.radius(factor)));
    double[] shared = {1};
    while (!factors.isEmpty() && shared.length + factors.get(0).length - 2 <= MOST_POLES) {
      shared = Filters.multiply(shared, factors.remove(0));
    }
    OutputModel start = model;
    for (int input : model.active()) {
      Chain chain = model.input(input);
      double[] b = chain.rational().b();
      Optional<Rational> rest =
          input == lead
              ? Rational.ifStable(b, Filters.product(factors))
              : Rational.ifStable(
                  Filters.multiply(
                      Filters.multiply(b, shared),
                      model.integrates() && !chain.integrates()
                          ? new double[] {1, -1}
                          : new double[] {1}),
                  chain.rational().a());
      if (rest.isEmpty()) {
        return Optional.empty();
      }
      start = start.withInput(input, chain.with(rest.get()).only(block -> !block.integrates()));
    }
    return closed(space, model, start, shared);
  }

  /**
   * Returns the nearest model in which all inputs have straight curves, and only the loop's poles.
   * A bent curve and further poles may have stood in for the feedback.
   *
   * @param states the loop's poles, with any integrator
   */
  public static Optional<OutputModel> plain(Space space, OutputModel bent, int states) {
    OutputModel model = Straight.ifBent(bent, space).orElse(bent);
    int poles = states - (model.integrates() ? 1 : 0);
    IntFunction<double[]> taps =
        input -> {
          double[] g =
              Responses.untilTail(
                  model.input(input).filter(), TRIM * TRIM, space.sample().longest());
          return model.integrates(input) == model.integrates()
              ? g
              : Vectors.differences(Vectors.concat(new double[1], g));
        };
    double[] shared =
        poles == 0
            ? new double[] {1}
            : Realisation.of(taps.apply(strongest(space, model)), poles - 1, poles).a();
    OutputModel start = model;
    for (int input : model.active()) {
      double[] g = Arrays.copyOf(taps.apply(input), space.sample().longest());
      start =
          start.withInput(
              input,
              model
                  .input(input)
                  .only(block -> !block.integrates())
                  .with(
                      new Rational(
                          Realisation.withZeros(g, states - 1, shared).b(), new double[] {1})));
    }
    for (int input : space.joint() ? space.inputs() : new int[0]) {
      start = woken(space, start, input, states);
    }
    Optional<OutputModel> loop = closed(space, bent, start, shared);
    return loop.map(found -> centred(space, bent, found));
  }

  /** Sets the bias so that the loop's mean level, or its mean rate, is that of another model. */
  private static OutputModel centred(Space space, OutputModel like, OutputModel model) {
    Loop loop = model.loop().orElseThrow();
    double mean =
        loop.integrates()
            ? Vectors.mean(rates(space, like))
            : Vectors.mean(Vectors.present(space.sample().joined(Experiment::y))) - model.offset();
    double[] sum = space.sample().joined(experiment -> model.sum(experiment.heldInputs()));
    return model.withOutput(
        Chain.of(loop.withBias(Vectors.sum(loop.a()) * mean - Vectors.mean(sum))));
  }

  private static double[] rates(Space space, OutputModel model) {
    return space
        .sample()
        .joined(
            experiment -> Vectors.differences(FreeRun.of(model, experiment, experiment.rows())));
  }

  /**
   * Gives an input that is idle a chain of some taps that do nothing yet, with the shortest dead
   * time in use.
   */
  public static OutputModel woken(Space space, OutputModel model, int input, int taps) {
    if (!model.input(input).idle()) {
      return model;
    }
    int delay =
        Arrays.stream(model.active()).map(other -> model.input(other).delay()).min().orElseThrow();
    Basis basis = space.fixedBasis(input).orElse(space.line(input));
    // Neither the curve nor the taps may be zero, or the other could not be fitted.
    return model.withInput(
        input,
        Chain.of(
            new Curve(
                basis,
                Vectors.scaled(FAINT * Math.sqrt(space.independent().variance()), basis.line())),
            new Delay(space.allowsDelay(input, delay) ? delay : space.shortestDelay(input)),
            new Rational(Vectors.unit(taps, 0), new double[] {1})));
  }

  /** Puts a loop behind some chains, and lays its range over the record. */
  private static Optional<OutputModel> closed(
      Space space, OutputModel bent, OutputModel chains, double[] a) {
    boolean integrates = bent.integrates();
    double[] y = Vectors.quantiles(Vectors.present(space.sample().joined(Experiment::y)), 0, 1);

    double[] centres = new double[Loop.INPUTS + chains.inputs().size()];
    double[] spans = new double[centres.length];
    double middle = (y[0] + y[1]) / 2;
    boolean centred = space.constraints().offset() && chains.start() == Start.STEADY && !integrates;
    double offset = centred ? middle : chains.offset();
    centres[Loop.LEVEL] = middle - offset;
    spans[Loop.LEVEL] = (y[1] - y[0]) / 2;
    spans[Loop.RATE] = Vectors.quantiles(Vectors.magnitudes(rates(space, bent)), 1 - TRIM)[0];
    for (int input = 0; input < chains.inputs().size(); input++) {
      RecordSummary.Range range = space.summary().input(input);
      centres[Loop.INPUTS + input] = (range.low() + range.high()) / 2;
      spans[Loop.INPUTS + input] = range.varies() ? (range.high() - range.low()) / 2 : 1;
    }
    if (!Filters.stable(a)
        || !(Vectors.sum(a) > 0)
        || !Arrays.stream(spans).allMatch(span -> span > 0 && Double.isFinite(span))) {
      return Optional.empty();
    }
    double bias = Vectors.sum(a) * (chains.offset() - offset);
    Loop loop = new Loop(a, integrates, bias, 1, centres, spans, List.of());
    // The terms are to change the pulls by about their own size.
    double[] pulls = loop.pulls();
    double size =
        Math.abs(pulls[Loop.LEVEL]) * spans[Loop.LEVEL]
            + (pulls.length > 1 ? Math.abs(pulls[Loop.RATE]) : integrates ? 1 : 0)
                * spans[Loop.RATE];
    return Optional.of(
        chains
            .withOffset(offset)
            .withOutput(Chain.of(new Loop(a, integrates, bias, size, centres, spans, List.of()))));
  }
}
