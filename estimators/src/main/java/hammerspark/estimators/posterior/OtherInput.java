package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.search.strategy.Refined;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The rivals in which the response to one input is given to another that moves with it, in whole or
 * in half.
 */
record OtherInput(Refined chosen, int input, int other) {
  /**
   * Inputs that correlate less, behind the same dynamics, leave a third of a response to tell them
   * apart.
   */
  private static final double ALIKE = 0.8;

  /** Returns those rivals of a candidate. Each of its inputs has at most one partner. */
  static Stream<Rival> of(Refined chosen, List<String> names) {
    return Arrays.stream(chosen.model().active())
        .boxed()
        .flatMap(input -> partner(chosen, input).stream())
        .flatMap(
            pair ->
                pair.rivals(
                    Code.COLLINEAR.formatted(
                        "the record cannot tell the effect of %s from that of %s, since they move"
                            + " together; move each on its own, or keep one",
                        names.get(pair.input), names.get(pair.other))));
  }

  private static Optional<OtherInput> partner(Refined chosen, int input) {
    return Arrays.stream(chosen.space().inputs())
        .filter(other -> other != input)
        .mapToObj(other -> new OtherInput(chosen, input, other))
        .max(Comparator.comparingDouble(OtherInput::likeness))
        .filter(pair -> pair.likeness() > ALIKE);
  }

  private double likeness() {
    Chain filter = chosen.model().opened().input(input).filter();
    double[] own = Vectors.aboutMean(chosen.space().through(filter, input));
    double[] signal = Vectors.aboutMean(chosen.space().through(filter, other));
    return Math.abs(Vectors.dot(own, signal)) / (Vectors.norm(own) * Vectors.norm(signal));
  }

  /** An input that has a response already can only take a part of another. */
  private Stream<Rival> rivals(Finding doubt) {
    Solution own = chosen.solution();
    Criterion criterion = chosen.space().around(own);
    return (own.blocks().input(other).idle() ? Stream.of(1.0, 0.5) : Stream.of(0.5))
        .flatMap(share -> chosen.searcher().refined(own, handedOver(share)).stream())
        .map(start -> chosen.searcher().settle(start, Moves.of(input, other)))
        .map(
            found ->
                Rival.of(found, chosen.space(), Rival.odds(criterion.behind(found, own)), doubt));
  }

  /**
   * The other input gets the same dynamics, behind the straight line that comes nearest to the same
   * drive.
   */
  private OutputModel handedOver(double share) {
    Space space = chosen.space();
    OutputModel model = chosen.solution().model();
    Chain chain = model.input(input);
    double[] drive = space.through(chain.part(0, chain.dynamicsFrom()), input);
    Curve curve =
        Curve.through(
            space.fixedBasis(other).orElse(space.line(other)),
            space.through(Chain.of(), other),
            drive);
    return model
        .withInput(
            input,
            share == 1 && !model.loopSees(input)
                ? Chain.IDLE
                : chain.with(chain.curve().orElseThrow().mapped(1 - share, 0)))
        .withInput(
            other,
            chain
                .part(chain.dynamicsFrom() - 1, chain.blocks().size())
                .with(curve.mapped(share, 0)));
  }
}
