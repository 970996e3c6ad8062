package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Walk;
import hammerspark.estimators.search.moves.Moves;
import java.util.List;
import java.util.stream.Stream;

/**
 * The uncertainty of a refined model. Its orders and its basis are uncertain too, so their nearest
 * rivals join in, each with its Akaike weight.
 */
public final class Bands {
  /** A rival enters from this weight on. Lighter ones cost as much, and change no band. */
  private static final double LEAST_WEIGHT = 1e-3;

  /** Unless a pole of it is this many times slower. No record rules out a slow and tiny mode. */
  private static final double SLOWER = 3;

  private Bands() {}

  /**
   * Returns the bands of a solution alone.
   *
   * @param inflation the rows over their worth
   */
  public static Ensemble of(Solution found, double inflation) {
    return new Ensemble(List.of(found.errors(1, inflation)));
  }

  /**
   * Returns the bands of a solution of a space, with rivals where it is a Hammerstein model of one
   * input.
   */
  public static Ensemble withRivals(Solution found, Space space) {
    OutputModel model = found.model();
    double worth = space.worth(found);
    if (model.inputs().size() > 1 || model.blocks() != Blocks.HAMMERSTEIN) {
      return of(found, (double) found.rows() / worth);
    }
    Walk walk = new Walk(space, space.around(found), new SearchTrace(false));
    return of(
        found,
        worth,
        Moves.ofChain(0).stream()
            .flatMap(
                move ->
                    walk
                        .refineBest(move.name(), move.neighbours(space, found), Walk.TRIES)
                        .stream())
            .filter(
                rival ->
                    Responses.slowest(rival.blocks().input(0))
                        < SLOWER * (1 + Responses.slowest(model.input(0))))
            .toList());
  }

  private static Ensemble of(Solution found, double worth, List<Solution> rivals) {
    List<Solution> all =
        Stream.concat(
                Stream.of(found),
                rivals.stream().filter(rival -> weight(rival, found, worth) > LEAST_WEIGHT))
            .toList();
    double total = all.stream().mapToDouble(one -> weight(one, found, worth)).sum();
    return new Ensemble(
        all.stream()
            .map(
                one -> one.errors(weight(one, found, worth) / total, (double) found.rows() / worth))
            .toList());
  }

  /**
   * exp(-(difference in AIC) / 2), but no rival outweighs the model by more than a light one trails
   * it.
   */
  private static double weight(Solution rival, Solution found, double worth) {
    double lead =
        worth / 2 * Math.log(found.meanSquare() / rival.meanSquare())
            - (double) (rival.unknowns() - found.unknowns());
    return rival.equals(found) ? 1 : Math.min(1 / LEAST_WEIGHT, Math.exp(lead));
  }
}
