package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Criterion;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Walk;
import hammerspark.estimators.search.moves.Moves;
import hammerspark.estimators.search.strategy.Refined;
import java.util.ArrayList;
import java.util.List;

/** The rivals of a model's own kind: its draws, and its neighbours in the search. */
public final class NearbyShapes {
  /** So many neighbours are refined. Further ones cost as much, and change no band. */
  private static final int COUNT = 6;

  private NearbyShapes() {}

  /**
   * Returns a model among its neighbours.
   *
   * @param found the chosen solution, refined closely
   */
  public static Posterior of(Refined chosen, Solution found) {
    Space space = chosen.space();
    Solution own = chosen.solution();
    Walk walk = new Walk(space, space.around(own), new SearchTrace(false));
    double inflation = (double) own.rows() / space.worth(own);
    List<Rival> rivals =
        new ArrayList<>(List.of(new Rival(found.errors(1, inflation), Rival.NOISE)));
    for (Solution other :
        walk.rivals(own, Moves.of(own.blocks().active()), Criterion.HOPELESS, COUNT)) {
      double odds = Rival.odds(walk.criterion().score(other) - walk.criterion().score(own));
      if (odds > Rival.odds(Criterion.HOPELESS)) {
        rivals.add(new Rival(other.errors(odds, inflation), doubt(own.blocks(), other.blocks())));
      }
    }
    return new Posterior(rivals);
  }

  /** Returns what to tell the user if another model disagrees with the chosen one. */
  static Finding doubt(OutputModel chosen, OutputModel other) {
    return chosen.structure().equals(other.structure())
        ? Code.POOR_FIT.saying(
            "the record cannot tell this model from one with another curve or other dynamics; step"
                + " each input through more levels, and hold each until y has settled")
        : Code.POOR_FIT.formatted(
            "the record cannot tell a %s model from a %s one; make large and small steps both ways,"
                + " some of them twice in the same direction, and hold each until y has settled",
            chosen.structure(), other.structure());
  }
}
