package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Walk;
import hammerspark.estimators.search.starts.Extension;
import hammerspark.estimators.search.starts.Extensions;
import hammerspark.estimators.search.starts.Straight;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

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
   * Returns each structure that the criterion prefers to the one that it grew from, the best of
   * each round first.
   */
  List<Solution> grown(Solution from, List<Extension> extensions) {
    List<Solution> richer = new ArrayList<>();
    for (Extension extension : extensions) {
      extended(from, extension, false)
          .filter(
              found ->
                  lenient
                      ? searcher.space().around(found).gains(found, from)
                      : searcher.better(from, found).equals(found))
          .ifPresent(richer::add);
    }
    Optional<Solution> lead = searcher.best(richer);
    if (lead.isEmpty() || searcher.better(from, lead.get()).equals(from)) {
      return richer;
    }
    Solution best =
        extensions.contains(Extensions.OUTPUT_CURVE) ? simplified(lead.get()) : lead.get();
    richer.remove(lead.get());
    richer.add(0, best);
    richer.addAll(grown(best, extensions));
    return richer;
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
        searcher
            .best(
                walk.refineBest(
                    "start",
                    group.stream().map(start -> Extension.attempt(from, start)).toList(),
                    Walk.TRIES))
            .map(
                start ->
                    asked || walk.criterion().gains(start, from) ? searcher.settle(start) : start)
            .ifPresent(found::add);
      }
    }
    Optional<Solution> best = searcher.best(found);
    best.ifPresent(tried::add);
    return best;
  }
}
