package hammerspark.estimators.posterior;

import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.priors.SmallEffect;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.strategy.Refined;
import hammerspark.estimators.search.strategy.Searcher;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Something that is not logged, and moves y too. A drift is always possible. So is a cycle or a
 * smooth trend, where an input is mostly that, since what times the input may also act on y. A
 * model that is fitted with those signals as further inputs keeps only the gain that the input's
 * other moves show.
 *
 * @param degree of the polynomial trend
 */
record Disturbance(int degree, Optional<Cycle> cycle) {
  /** An input is a trend if a polynomial holds this share of its variance. One step reaches 0.9. */
  private static final double SMOOTH = 0.95;

  /** The degree of that polynomial, which follows a warm-up or a season to a percent. */
  private static final int DEGREE = 4;

  /** Returns the disturbance that the inputs of a model could be taken for. */
  static Disturbance of(OutputModel model, Sample sample) {
    double[][] inputs = sample.liveliest().heldInputs();
    return new Disturbance(
        Arrays.stream(model.active()).anyMatch(input -> trends(inputs[input])) ? DEGREE : 1,
        Arrays.stream(model.active())
            .mapToObj(input -> Cycle.of(input, inputs[input]))
            .flatMap(Optional::stream)
            .findFirst());
  }

  private static boolean trends(double[] u) {
    double[][] terms = Legendre.withTerms(DEGREE + 1).evaluate(Vectors.grid(-1, 1, u.length));
    return Vectors.deviation(Matrices.transposeTimes(terms, Matrices.leastSquares(terms, u)))
        > Math.sqrt(SMOOTH) * Vectors.deviation(u);
  }

  /**
   * Behind an integrator, the level of the curve is a straight drift already, and a load that
   * drifts bends y.
   */
  private List<double[]> signals(Experiment experiment, boolean integrates) {
    int first = integrates ? 2 : 1;
    double[][] terms =
        Legendre.withTerms(Math.max(first, degree) + 1)
            .evaluate(Vectors.grid(-1, 1, experiment.rows()));
    return Stream.concat(
            Arrays.stream(terms).skip(first),
            cycle.stream().flatMap(own -> own.signals(experiment)))
        .toList();
  }

  /**
   * A model that is fitted beside the disturbance.
   *
   * @param both with the signals as its last inputs
   * @param count of those signals
   */
  record Fitted(Solution both, Sample disturbed, int count) {
    /** Fits a solution again, beside some signals. Their effect may be as large as y itself. */
    static Optional<Fitted> of(
        Solution own, Space space, Function<Experiment, List<double[]>> signals) {
      OutputModel model = own.model();
      Sample disturbed = space.sample().map(one -> one.withFurtherInputs(signals.apply(one)));
      int[] places = IntStream.range(model.inputs().size(), disturbed.inputs()).toArray();
      List<Chain> chains = new ArrayList<>(model.inputs());
      chains.addAll(
          Collections.nCopies(
              places.length, Chain.of(new Curve(Legendre.withTerms(2), new double[2]))));
      double widest =
          model.output().blocks().isEmpty()
              ? Math.sqrt(space.independent().variance())
              : Vectors.deviation(space.sum(model));
      return space
          .refinement()
          .over(disturbed.records())
          .believing(
              Arrays.stream(places)
                  .mapToObj(place -> new SmallEffect(place, widest, /* adapts= */ false))
                  .toList())
          .refine(
              own.continuing(model.withInputs(chains)).withOnlySlopesOf(places),
              Refinement.Depth.ROUGH)
          .map(both -> new Fitted(both, disturbed, places.length));
    }

    /** Returns a model without the signals. */
    OutputModel plant(OutputModel model) {
      return model.withInputs(model.inputs().subList(0, model.inputs().size() - count));
    }

    /**
     * Returns the same search on what the disturbance leaves of y. There must be no curve at the
     * output.
     */
    Searcher cleared(Searcher searcher) {
      Space space = searcher.space();
      OutputModel model = both.blocks();
      int[] inputs = IntStream.range(0, space.sample().inputs()).toArray();
      Sample rest =
          disturbed.map(
              one -> {
                double[] y = one.y();
                IntStream.range(inputs.length, one.inputs())
                    .forEach(
                        place ->
                            Vectors.addTo(y, -1, model.input(place).steadyAt(one.input(place))));
                return one.withInputs(inputs).withOutput(y);
              });
      return new Searcher(space.on(rest), new SearchTrace(false));
    }
  }

  /** Fits a solution again, beside the disturbance. */
  Optional<Fitted> beside(Solution own, Space space) {
    OutputModel model = own.model();
    return Fitted.of(own, space, one -> signals(one, model.integrates() && model.loop().isEmpty()));
  }

  /**
   * Returns a solution beside the disturbance, as a rival of the chosen one. The disturbance is
   * taken to be as likely beforehand as not, so each of its signals pays only the one that it gains
   * by chance.
   */
  Optional<Rival> rival(Solution other, Refined chosen) {
    Space space = chosen.space();
    Criterion criterion = space.around(chosen.solution());
    Finding doubt =
        cycle
            .map(Cycle::doubt)
            .orElse(
                Code.POOR_EXCITATION.saying(
                    "the record cannot tell the response from a drift of y; step the inputs both up"
                        + " and down, several times"));
    return beside(other, space)
        .map(
            fitted -> {
              double score =
                  criterion.misfit(fitted.both().meanSquare())
                      + criterion.price(other)
                      + fitted.count();
              double inflation = (double) other.rows() / space.worth(chosen.solution());
              return new Rival(
                  fitted
                      .both()
                      .errors(Rival.odds(score - criterion.score(chosen.solution())), inflation)
                      .map(fitted::plant),
                  doubt);
            });
  }
}
