package hammerspark.estimators.pipeline;

import hammerspark.estimators.model.Review;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.validation.Judge;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The table of the structures that were compared. */
final class Candidates {
  private Candidates() {}

  /**
   * Returns a row for each structure: the chosen model, or else its best finalist, or else its
   * closest try.
   */
  static List<Review.Candidate> of(
      Refined chosen, List<Refined> finalists, List<Solution> tried, Judge judge) {
    Map<String, Review.Candidate> rows = new LinkedHashMap<>();
    for (Refined finalist : finalists) {
      Review.Candidate row = row(finalist, judge);
      rows.merge(
          row.structure(),
          row,
          (first, later) -> later.heldOut() < first.heldOut() ? later : first);
    }
    rows.put(chosen.model().structure(), row(chosen, judge));
    tried.stream()
        .sorted(Comparator.comparingDouble(Solution::meanSquare))
        .forEach(
            solution ->
                rows.computeIfAbsent(
                    solution.blocks().structure(),
                    unused -> row(chosen.space(), solution, Double.NaN)));
    return List.copyOf(rows.values());
  }

  private static Review.Candidate row(Refined finalist, Judge judge) {
    return row(
        finalist.space(),
        finalist.solution(),
        judge.heldOut(finalist).map(SimulationError::rmse).orElse(Double.NaN));
  }

  private static Review.Candidate row(Space space, Solution solution, double heldOut) {
    double[] residual = Vectors.present(space.residual(solution.model()));
    return new Review.Candidate(
        solution.blocks().structure(),
        solution.parameters(),
        Vectors.norm(residual) / Math.sqrt(residual.length),
        heldOut);
  }
}
