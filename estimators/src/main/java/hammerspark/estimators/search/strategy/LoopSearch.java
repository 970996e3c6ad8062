package hammerspark.estimators.search.strategy;

import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.search.starts.LoopStart;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Goes on from Hammerstein models to those whose inputs share their poles, with a loop inside or
 * without. It fits free runs. A noise model would take what the loop is to explain.
 */
final class LoopSearch {
  /** Plain starts have up to so many states. The walk may add one more. */
  private static final int STATES = LoopStart.MOST_POLES - 1;

  private final Searcher searcher;

  LoopSearch(Searcher plain) {
    searcher = new Searcher(plain.space().withMostWorth(Criterion.WORTH_IN_MISFIT), plain.trace());
  }

  /** Returns the linear models and the best loops, from a Hammerstein model with white noise. */
  Stream<Solution> from(Solution base) {
    searcher.trace().note("trying a loop");
    List<Solution> linear = linear(base).toList();
    // A bent curve may have stood in for the feedback, so loops with straight ones get their own
    // turn.
    Stream<Solution> loops =
        Stream.of(linear, exact(base).stream().toList())
            .flatMap(starts -> withTerms(starts).stream());
    return Stream.concat(
        linear.stream()
            .filter(one -> !one.blocks().integrates() && one.blocks().start() == Start.STEADY),
        loops);
  }

  private Optional<Solution> exact(Solution base) {
    Space space = searcher.space();
    return LoopStart.exact(space, base.model())
        .flatMap(
            start ->
                space
                    .refinement()
                    .evaluate(
                        base.continuing(start).withInflation(space.around(base).inflation())));
  }

  /** Returns the linear models of each low order in which all inputs share their poles. */
  private Stream<Solution> linear(Solution base) {
    Space space = searcher.space();
    return IntStream.rangeClosed(base.blocks().integrates() ? 2 : 1, STATES)
        .boxed()
        .flatMap(states -> LoopStart.plain(space, base.model(), states).stream())
        .flatMap(
            start ->
                space
                    .refinement()
                    .refine(Attempt.of(start, base.freeState()), Refinement.Depth.ROUGH)
                    .stream())
        .map(start -> searcher.settle(start, Moves.ofTiming(start.blocks().active())));
  }

  /** Gives each start its terms, and walks on from the best one that has kept any. */
  private Optional<Solution> withTerms(List<Solution> starts) {
    List<Solution> found =
        starts.stream().map(start -> searcher.settle(start, List.of(Moves.LOOP_TERM))).toList();
    return searcher
        .best(found)
        .filter(LoopSearch::feedsBack)
        .map(searcher::settle)
        .filter(LoopSearch::feedsBack);
  }

  private static boolean feedsBack(Solution solution) {
    return !solution.blocks().loop().orElseThrow().terms().isEmpty();
  }
}
