package hammerspark.estimators.pipeline;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.strategy.Refined;
import hammerspark.estimators.validation.Judge;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The table of the structures that were compared. */
final class Comparison {
  private Comparison() {}

  /**
   * Returns a row for each structure: the chosen model, or else its best candidate, or else its
   * closest try.
   */
  static List<Review.Compared> of(Choice choice) {
    Refined chosen = choice.chosen();
    if (chosen.space().constraints().blocks() != Blocks.AUTO) {
      return List.of();
    }
    Map<String, Review.Compared> rows = new LinkedHashMap<>();
    Judge judge = choice.screened().judge();
    for (Refined one : choice.candidates().all()) {
      double heldOut =
          !judge.tried(one)
              ? Double.NaN
              : judge.heldOut(one).map(SimulationError::rmse).orElse(Double.NaN);
      Review.Compared row = row(one.space(), one.solution(), heldOut);
      rows.merge(
          row.structure(),
          row,
          (first, later) ->
              one.equals(chosen)
                      || (Double.compare(later.heldOut(), first.heldOut()) < 0
                          && !chosen.model().structure().equals(later.structure()))
                  ? later
                  : first);
    }
    choice.tried().stream()
        .sorted(Comparator.comparingDouble(Solution::meanSquare))
        .forEach(
            solution ->
                rows.computeIfAbsent(
                    solution.blocks().structure(),
                    unused -> row(chosen.space(), solution, Double.NaN)));
    return List.copyOf(rows.values());
  }

  private static Review.Compared row(Space space, Solution solution, double heldOut) {
    double[] residual = Vectors.present(space.residual(solution.model()));
    return new Review.Compared(
        solution.blocks().structure(),
        solution.parameters(),
        Vectors.norm(residual) / Math.sqrt(residual.length),
        heldOut);
  }
}
