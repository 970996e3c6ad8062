package hammerspark.estimators.search.strategy;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.Shape;
import hammerspark.estimators.search.Walk;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.search.starts.Extension;
import hammerspark.estimators.search.starts.Extensions;
import hammerspark.estimators.search.starts.Straight;
import java.util.ArrayList;
import java.util.List;

/**
 * Goes on from a Hammerstein model to richer structures, one block at a time.
 *
 * @param tried where every structure that is refined is noted
 * @param quiet whether the model leaves nothing to explain, so that a block can only take the place
 *     of a curve
 */
record StructureSearch(Searcher searcher, List<Solution> tried, boolean quiet) {
  /** A start that leaves this many times the mean square of a model will not catch up with it. */
  private static final double FAR_BEHIND = 2;

  /**
   * Returns the structure that the user has asked for.
   *
   * @throws UnidentifiableException if the records cannot fix it
   */
  Solution required(Solution hammerstein) {
    Blocks blocks = searcher.space().constraints().blocks();
    Extension extension =
        blocks == Blocks.WIENER_HAMMERSTEIN ? Extensions.PREFILTER : Extensions.OUTPUT_CURVE;
    Solution first =
        searcher
            .best(extended(hammerstein, extension, true))
            .orElseThrow(
                () ->
                    new UnidentifiableException(
                        Code.TOO_FEW_ROWS,
                        "too few rows, or too few levels, for a " + blocks.label() + " model"));
    // Further inputs may each gain a filter of their own.
    return richer(first, List.of(extension)).stream().reduce(first, searcher::better);
  }

  /**
   * * Returns each further structure that counts as an explanation. The best one may then gain
   * another block.
   */
  List<Solution> richer(Solution from, List<Extension> extensions) {
    List<Solution> richer = new ArrayList<>();
    for (Extension extension : extensions) {
      List<Solution> found = extended(from, extension, false);
      // The best, and any that gets by with fewer unknowns.
      searcher
          .best(found)
          .ifPresent(
              best ->
                  found.stream()
                      .filter(
                          one ->
                              (one.equals(best) || (one.simpler(from) && one.simpler(best)))
                                  && counts(one, from))
                      .forEach(richer::add));
    }
    searcher
        .best(richer)
        .filter(best -> searcher.better(from, best).equals(best))
        .ifPresent(
            best -> {
              Solution simpler =
                  extensions.contains(Extensions.OUTPUT_CURVE) ? simplified(best, from) : best;
              richer.set(richer.indexOf(best), simpler);
              richer.addAll(
                  new StructureSearch(searcher, tried, /* quiet= */ false)
                      .richer(simpler, extensions));
            });
    return richer;
  }

  /**
   * A block must pay for its unknowns. Where it stands in for more of them, as play does for a flat
   * spot, it need only come close.
   */
  private boolean counts(Solution found, Solution from) {
    Criterion criterion = searcher.space().around(found);
    return criterion.gains(found, from)
        || (found.simpler(from) && criterion.behind(found, from) < Criterion.HOPELESS);
  }

  /**
   * Tells whether a block gains only what any would. Where the errors still follow the inputs, the
   * plant is not of this structure either, and every block fits a little of what is left. There it
   * must gain a few percent.
   */
  private boolean futile(Criterion criterion, Solution start, Solution from) {
    return criterion.gains(start, from)
        && !criterion.upTo(Criterion.WORTH_IN_MISFIT).gains(start, from)
        && new Refined(searcher, start).misfits(/* closedLoop= */ false);
  }

  private boolean earnsWalk(
      Extension extension, Criterion criterion, Solution start, Solution from) {
    return criterion.gains(start, from)
        || (extension.wanted(searcher.space(), from)
            && start.meanSquare() < FAR_BEHIND * from.meanSquare());
  }

  /**
   * Returns the Wiener model within a Wiener-Hammerstein one, if that is better. One that has lost
   * all that the sandwich gained on an earlier model gets no walk.
   */
  private Solution simplified(Solution sandwich, Solution earlier) {
    return Straight.withoutSecondFilter(sandwich.model(), searcher.space())
        .flatMap(start -> searcher.refined(sandwich, start))
        .filter(
            start ->
                start.meanSquare()
                    < Math.max(earlier.meanSquare(), FAR_BEHIND * sandwich.meanSquare()))
        .map(searcher::settle)
        .map(wiener -> searcher.better(sandwich, wiener))
        .orElse(sandwich);
  }

  /**
   * A walk costs as much as the whole search so far, so a block that gains nothing gets none unless
   * it is asked for.
   */
  private List<Solution> extended(Solution from, Extension extension, boolean asked) {
    List<Solution> found = new ArrayList<>();
    for (List<OutputModel> group :
        quiet && !asked
            ? List.of(extension.inPlaceOfCurves(searcher.space(), from))
            : extension.groups(searcher.space(), from)) {
      if (!group.isEmpty()) {
        searcher.trace().note("trying %s", extension.name());
        Walk walk = searcher.around(from);
        List<Attempt> attempts =
            group.stream().map(start -> Extension.attempt(from, start)).toList();
        searcher
            .best(
                asked || !extension.startsAlike()
                    ? walk.refineBest("start", attempts, Walk.TRIES)
                    : quiet
                        ? walk.refineBelow("start", attempts, FAR_BEHIND * from.meanSquare())
                        : walk.refineAlike("start", attempts, from))
            // With fewer unknowns, slow errors that those had followed are left to the noise.
            .map(
                start ->
                    start.simpler(from) && start.meanSquare() < FAR_BEHIND * from.meanSquare()
                        ? searcher.settle(start, List.of(Moves.NOISE))
                        : start)
            .ifPresent(
                start -> {
                  if (!asked && futile(walk.criterion(), start, from)) {
                    tried.add(start);
                  } else {
                    boolean due = asked || earnsWalk(extension, walk.criterion(), start, from);
                    found.add(due ? searcher.settle(start) : start);
                  }
                });
      }
    }
    // A walk may take the block out again.
    found.removeIf(one -> !asked && Shape.of(one).equals(Shape.of(from)));
    tried.addAll(found);
    return found;
  }
}
