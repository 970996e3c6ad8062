package hammerspark.estimators.search.starts;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Space;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A block that a Hammerstein model may gain. A new block needs one of these, and a place in {@link
 * Extensions}.
 */
public interface Extension {
  /** Returns what messages call the block. */
  String name();

  /**
   * Returns starts with nearly the output of a solution, or none if it cannot gain this block. One
   * Gauss-Newton step from them shows whether the block helps.
   */
  List<OutputModel> near(Space space, Solution from);

  /**
   * Returns groups of starts. Forecasts compare well only within a group, so each gets its tries.
   */
  default List<List<OutputModel>> groups(Space space, Solution from) {
    return List.of(near(space, from));
  }

  /**
   * Returns starts in which this block does what an input's curve did. They may explain a record as
   * well as a solution that leaves nothing to explain.
   */
  default List<OutputModel> inPlaceOfCurves(Space space, Solution from) {
    return List.of();
  }

  /**
   * Tells whether the starts of a group lead to much the same minimum, so that the best one speaks
   * for all.
   */
  default boolean startsAlike() {
    return true;
  }

  /**
   * Tells whether a solution itself shows the want of this block. A start then gets a walk even if
   * it has gained nothing yet.
   */
  default boolean wanted(Space space, Solution from) {
    return false;
  }

  /**
   * Returns the attempt at a start. Only the chains that differ move, unless the output curve does.
   */
  static Attempt attempt(Solution from, OutputModel start) {
    OutputModel before = from.blocks();
    int[] changed =
        Arrays.stream(start.active())
            .filter(input -> !start.input(input).equals(before.input(input)))
            .toArray();
    return start.output().equals(before.output())
        ? from.continuing(start).movingOnly(changed)
        : from.continuing(start);
  }

  /** Returns a model with each of the chains that may stand for that of each active input. */
  static List<OutputModel> eachInput(OutputModel model, IntFunction<List<Chain>> chains) {
    return Arrays.stream(model.active())
        .boxed()
        .flatMap(input -> chains.apply(input).stream().map(chain -> model.withInput(input, chain)))
        .toList();
  }

  /** Does the same for the inputs that have no block of some kind yet. */
  static List<OutputModel> eachInputWithout(
      Class<? extends Block> kind, OutputModel model, IntFunction<List<Chain>> chains) {
    return eachInput(
        model, input -> model.input(input).has(kind) ? List.of() : chains.apply(input));
  }
}
