package hammerspark.estimators.search;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Excerpt;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Picks the few attempts that are worth a forecast on all rows of a long record. A lively part of
 * it ranks them nearly as well. It only nominates: every choice is still made on all rows.
 */
final class Shortlist {
  /** The part of a record that is looked at is one in so many. */
  private static final int PARTS = 5;

  private @Nullable Refinement glimpse;

  /**
   * Returns those attempts, or all of them if they are few, the record is short, or its part cannot
   * rank them.
   */
  List<Attempt> of(List<Attempt> attempts, Space space, Criterion criterion) {
    if (!space.costly() || attempts.size() <= Walk.TRIES + 1) {
      return attempts;
    }
    Refinement part = glimpse(space);
    List<Glance> glances =
        space.spread(attempts).map(attempt -> new Glance(attempt, part.evaluate(attempt))).toList();
    if (2 * glances.stream().filter(Glance::tells).count() < glances.size()) {
      return attempts;
    }
    return glances.stream()
        .map(
            glance ->
                Map.entry(
                    glance.attempt(),
                    glance.seen().map(criterion::promise).orElse(Double.POSITIVE_INFINITY)))
        .sorted(Map.Entry.comparingByValue())
        .limit(Walk.TRIES)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** An attempt on the part. */
  private record Glance(Attempt attempt, Optional<Solution> seen) {
    /** A part tells little if most of it is lost to the dead time. */
    boolean tells() {
      return seen.filter(start -> start.rows() > attempt.model().delay()).isPresent();
    }
  }

  private synchronized Refinement glimpse(Space space) {
    if (glimpse == null) {
      glimpse = space.refinement().on(Shortlist::part);
    }
    return glimpse;
  }

  private static Experiment part(Experiment whole) {
    return whole.rows() < Space.LONG
        ? whole
        : Excerpt.only(whole, Excerpt.forChoices(whole, whole.rows() / PARTS));
  }
}
