package hammerspark.estimators.posterior;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Space;

/**
 * One explanation of a record.
 *
 * @param models its model with the draws around it. Their weight is its odds.
 * @param doubt what to tell the user if it disagrees: what the record cannot tell apart, and what
 *     test would
 */
public record Rival(Ensemble.Group models, Finding doubt) {
  /**
   * The criterion takes the noise model to be right, and its prices are meant to keep a model
   * small. So only half of a difference in it counts as evidence. An unknown then costs about what
   * it does in Akaike's weights.
   */
  private static final double BELIEVED = 0.5;

  /** The doubt of a model's own draws. */
  public static final Finding NOISE =
      Code.POOR_FIT.saying(
          "the record cannot tell the response from its noise; move the inputs further and more"
              + " often, hold them for longer, or log more rows");

  /**
   * Returns the odds of a score that is worse than the model's by some amount. They are at most
   * even, so that no rival drowns the others.
   */
  public static double odds(double worse) {
    return Math.exp(-BELIEVED * Math.max(0, worse) / 2);
  }

  /** Returns by how much a score must be better to have some odds. */
  public static double lead(double odds) {
    return 2 * Math.log(odds) / BELIEVED;
  }

  /**
   * Returns a solution of a space with its draws. They widen as far as its errors hang together.
   */
  public static Rival of(Solution solution, Space space, double odds, Finding doubt) {
    return new Rival(
        solution.errors(odds, (double) solution.rows() / space.worth(solution)), doubt);
  }

  double odds() {
    return models.weight();
  }

  Rival times(double factor) {
    return new Rival(models.weighing(factor * odds()), doubt);
  }
}
