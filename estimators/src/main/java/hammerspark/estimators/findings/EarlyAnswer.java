package hammerspark.estimators.findings;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.search.starts.KopLadder;
import hammerspark.estimators.search.starts.LagStart;
import hammerspark.estimators.search.strategy.Refined;
import hammerspark.estimators.search.strategy.Searcher;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An output that answers before its input moves, because their clocks differ. */
public final class EarlyAnswer {
  /** y is looked for up to this share of the record ahead. */
  private static final double REACH = 0.1;

  /** A lag that answers early must leave less than this share of what the chosen model leaves. */
  private static final double SHARE = 0.5;

  private EarlyAnswer() {}

  /**
   * Makes y late, and looks for a lag whose dead time is shorter than that. Each input has its
   * turn.
   */
  public static Optional<Finding> of(Refined chosen, Feedback feedback) {
    Space space = chosen.space();
    int reach = (int) (REACH * space.sample().longest());
    if (!space.delayIsFree() || reach < 2) {
      return Optional.empty();
    }
    Sample late =
        space
            .sample()
            .map(
                one ->
                    one.withOutput(
                        Arrays.copyOf(
                            Vectors.concat(Vectors.filled(reach, Double.NaN), one.y()),
                            one.rows())));
    if (Vectors.present(late.joined(Experiment::y)).length < 2) {
      return Optional.empty();
    }
    Searcher searcher =
        new Searcher(
            Space.of(
                late.records(),
                space.constraints().withModel(Blocks.HAMMERSTEIN, false),
                List.of(),
                Set.of()),
            new SearchTrace(false));
    OutputModel model = chosen.model().withNoise(Noise.WHITE);
    OutputModel delayed =
        model.withInputs(
            model.inputs().stream()
                .map(chain -> chain.idle() ? chain : chain.with(new Delay(chain.delay() + reach)))
                .toList());
    double left = Vectors.deviation(Vectors.present(space.residual(model)));
    // A loop's free runs are poor in any case, so there the lag must beat the chosen model's
    // predictions too.
    double bar =
        Math.min(
            SHARE * left * left,
            feedback.any() ? chosen.coloured().meanSquare() : Double.POSITIVE_INFINITY);
    return Arrays.stream(searcher.space().inputs())
        .boxed()
        .flatMap(
            input -> {
              OutputModel others =
                  model.blocks() == Blocks.HAMMERSTEIN && model.loop().isEmpty()
                      ? delayed.withInput(input, Chain.IDLE)
                      : OutputModel.of(
                          Collections.nCopies(late.inputs(), Chain.IDLE), 0, model.start());
              return LagStart.addedTo(others, KopLadder.of(searcher.space(), others, input))
                  // That start is coarse, so a response without any dead time is looked at closely
                  // too.
                  .filter(
                      start ->
                          start.input(input).delay() < reach - 1
                              || (!model.input(input).idle() && model.input(input).delay() == 0))
                  .flatMap(
                      start ->
                          searcher
                              .space()
                              .refinement()
                              .refine(Attempt.of(start, false), Refinement.Depth.ROUGH))
                  .map(start -> searcher.settle(start, Moves.ofChain(input)))
                  .filter(
                      found ->
                          found.meanSquare() < bar && smooths(found.blocks().input(input), late))
                  .filter(found -> predictsBetter(found, searcher, chosen))
                  .map(found -> reach - found.blocks().input(input).delay())
                  .filter(lead -> lead > 1)
                  .stream();
            })
        .findFirst()
        .map(
            lead ->
                Code.CLOCK.formatted(
                    "y answers about %d rows before the input moves, so their clocks differ; move"
                        + " y's times later by at least that, and fit again",
                    lead));
  }

  /**
   * A free run can gain by following slow noise. With a noise model, only a true early answer
   * gains.
   */
  private static boolean predictsBetter(Solution early, Searcher searcher, Refined chosen) {
    Criterion criterion = chosen.space().around(chosen.coloured());
    Solution coloured =
        searcher
            .refined(early, early.model().withNoise(chosen.model().noise()))
            .map(other -> criterion.best(List.of(early, other)).orElseThrow())
            .orElse(early);
    return criterion.score(coloured) + Criterion.HOPELESS < criterion.score(chosen.coloured());
  }

  /**
   * With swapped columns or in a loop, y also comes first. But what leads from u to y is then no
   * lag, and sharpens.
   */
  private static boolean smooths(Chain chain, Sample sample) {
    return 2 * Math.pow(Vectors.norm(chain.filter().impulse(sample.longest())), 2)
        < Math.pow(chain.filter().steady(1), 2);
  }
}
