package hammerspark.estimators.search.strategy;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Autoregression;
import hammerspark.estimators.search.Constraints;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Walk;
import hammerspark.estimators.search.moves.Moves;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Sends walks through one space, each under the criterion that suits the errors in hand. */
public record Searcher(Space space, SearchTrace trace) {
  /** Returns the same search among models with white noise. */
  Searcher withoutNoise() {
    return with(space.constraints().withModel(space.constraints().blocks(), false));
  }

  Searcher with(Constraints other) {
    return new Searcher(space.with(other), trace);
  }

  /** Returns a walk that takes the rows to be worth what they are under a solution. */
  public Walk around(Solution solution) {
    return new Walk(space, space.around(solution), trace);
  }

  /** Returns the best of some solutions. The closest of them says best how the noise correlates. */
  Optional<Solution> best(List<Solution> solutions) {
    return solutions.stream()
        .min(Comparator.comparingDouble(Solution::meanSquare))
        .flatMap(closest -> space.around(closest).best(solutions));
  }

  /** Returns a rival if it is better than a solution, and otherwise that solution. */
  Solution better(Solution solution, Solution rival) {
    return best(List.of(solution, rival)).orElseThrow();
  }

  /** Walks with the moves of all inputs. */
  public Solution settle(Solution start) {
    Solution found = settle(start, Moves.of(space.inputs()));
    return space.joint() ? found : refined(found, found.model()).orElse(found);
  }

  /**
   * A better model leaves whiter errors, which can pay for more. So walks go on while the worth
   * doubles.
   */
  public Solution settle(Solution start, List<Move> moves) {
    Walk walk = around(start);
    Solution found = walk.from(start, moves);
    return space.around(found).worth() > 2 * walk.criterion().worth()
        ? settle(found, moves)
        : found;
  }

  /**
   * Returns a model with all its parameters refined, from the first state that a solution takes.
   */
  public Optional<Solution> refined(Solution like, OutputModel model) {
    return space.refinement().refine(like.continuing(model), Refinement.Depth.ROUGH);
  }

  /** Returns the model in which y is only noise. */
  public Solution withoutInputs() {
    double[] y = space.sample().joined(Experiment::y);
    Constraints constraints = space.constraints();
    OutputModel model =
        OutputModel.of(
            Collections.nCopies(space.sample().inputs(), Chain.IDLE),
            constraints.offset() ? Vectors.mean(Vectors.present(y)) : 0,
            constraints.initial().start());
    Noise noise =
        constraints.noise()
            ? new Noise(new double[] {1}, Autoregression.of(y, 1, 1), 0)
            : Noise.WHITE;
    return space
        .refinement()
        .refine(Attempt.of(model.withNoise(noise), false), Refinement.Depth.ROUGH)
        .orElseThrow(
            () ->
                new UnidentifiableException(
                    Code.NUMERICAL, "the values of u or y are too large to square; rescale them"));
  }
}
