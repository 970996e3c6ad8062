package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Walk;
import hammerspark.estimators.search.starts.Extension;
import hammerspark.estimators.search.starts.Extensions;
import hammerspark.estimators.search.starts.Straight;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Goes on from a Hammerstein model to richer structures, one block at a time.
 *
 * @param lenient whether a further part is free, for errors that are no likelihood and leave more
 *     to the judge
 * @param tried where every structure that is refined is noted
 */
record StructureSearch(Searcher searcher, boolean lenient, List<Solution> tried) {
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
        extended(hammerstein, extension, true)
            .orElseThrow(
                () ->
                    new UnidentifiableException(
                        Code.TOO_FEW_ROWS,
                        "too few rows, or too few levels, for a " + blocks.label() + " model"));
    // Further inputs may each gain a filter of their own.
    return grown(first, List.of(extension)).stream().reduce(first, searcher::better);
  }

  /**
   * Returns a solution and each structure that the criterion prefers to the one that it grew from.
   * The most trusted comes first: a structure before those that grew from it, and of those the
   * best.
   */
  List<Solution> grown(Solution from, List<Extension> extensions) {
    List<Solution> richer = new ArrayList<>();
    for (Extension extension : extensions) {
      extended(from, extension, false)
          .filter(
              found ->
                  lenient
                      ? searcher.space().around(found).gains(found, from)
                      : (sealsLeak(found, from) || searcher.better(from, found).equals(found)))
          .ifPresent(richer::add);
    }
    Optional<Solution> lead =
        searcher.best(richer).filter(best -> searcher.better(from, best).equals(best));
    lead.ifPresent(richer::remove);
    // An integrator is simpler than the slow pole that it replaces, so it is that pole which must
    // win clearly.
    List<Solution> ahead = new ArrayList<>();
    List<Solution> behind = new ArrayList<>();
    lead.map(best -> extensions.contains(Extensions.OUTPUT_CURVE) ? simplified(best) : best)
        .ifPresent(
            best -> {
              boolean simpler = !lenient && replaced(best, from).findAny().isPresent();
              List<Solution> further = grown(best, extensions);
              int next = further.indexOf(best) + 1;
              (simpler ? ahead : behind).addAll(further.subList(0, next));
              behind.addAll(further.subList(next, further.size()));
            });
    richer.forEach(other -> (sealsLeak(other, from) ? ahead : behind).add(other));
    return Stream.of(ahead, List.of(from), behind).flatMap(List::stream).toList();
  }

  /**
   * Tells whether an integrator has replaced a pole that outlasts the record. No record can tell
   * the two apart, so the criterion is not asked.
   */
  private boolean sealsLeak(Solution grown, Solution from) {
    return !lenient
        && replaced(grown, from)
            .anyMatch(before -> Responses.outlasts(before, searcher.space().sample()));
  }

  /** Returns the chains of a solution that have gained an integrator in another. */
  private static Stream<Chain> replaced(Solution grown, Solution from) {
    return Arrays.stream(from.blocks().active())
        .filter(input -> grown.blocks().input(input).integrates())
        .mapToObj(from.blocks()::input)
        .filter(before -> !before.integrates());
  }

  /** Returns the Wiener model within a Wiener-Hammerstein one, if that is better. */
  private Solution simplified(Solution sandwich) {
    return Straight.withoutSecondFilter(sandwich.model(), searcher.space())
        .flatMap(start -> searcher.refined(sandwich, start))
        .map(searcher::settle)
        .map(wiener -> searcher.better(sandwich, wiener))
        .orElse(sandwich);
  }

  /**
   * A walk costs as much as the whole search so far, so a block that gains nothing gets none unless
   * it is asked for.
   */
  private Optional<Solution> extended(Solution from, Extension extension, boolean asked) {
    List<Solution> found = new ArrayList<>();
    for (List<OutputModel> group : extension.groups(searcher.space(), from)) {
      if (!group.isEmpty()) {
        searcher.trace().note("trying %s", extension.name());
        Walk walk = searcher.around(from);
        List<Attempt> attempts =
            group.stream().map(start -> Extension.attempt(from, start)).toList();
        searcher
            .best(
                asked || !extension.startsAlike()
                    ? walk.refineBest("start", attempts, Walk.TRIES)
                    : walk.refineAlike("start", attempts, from))
            .map(
                start ->
                    (asked || sealsLeak(start, from) || walk.criterion().gains(start, from))
                        ? searcher.settle(start)
                        : start)
            .ifPresent(found::add);
      }
    }
    Optional<Solution> best = searcher.best(found);
    best.ifPresent(tried::add);
    return best;
  }
}
