package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Walk;
import hammerspark.estimators.search.moves.Moves;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Predicate;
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

  /**
   * A refit without the only rows of some kind can be anything. It counts for at most this many
   * times the bands.
   */
  private static final double WILDEST = 5;

  /**
   * The delay, the curve and the noise were chosen on the same rows, which now and then goes far
   * wrong. With this factor the 95 % interval of the gain holds in 95 % of varied records.
   */
  public static final double CHOICE = 1.7;

  private Bands() {}

  /**
   * Bands, with what is already known of them.
   *
   * @param spread the root mean square by which their models differ on input like the sample's
   */
  public record Measured(Ensemble ensemble, OptionalDouble spread) {}

  /**
   * Returns the mean of two estimates of the variance. The bands of a solution take its blocks and
   * its noise to be right. The spread of refits does not, but rests on few of them: it is the
   * jackknife, (k - 1) / k times their squared distances from the model.
   *
   * @param refits one without each of k stretches, or none
   * @param error the root mean square of free runs. Bands that are wider than both that and the
   *     jackknife are past the reach of first order, and are cut to the larger.
   */
  public static Measured withRefits(
      Ensemble bands, List<OutputModel> refits, Sample sample, double error) {
    Probe probe = Probe.of(sample);
    OutputModel centre = bands.groups().get(0).centre();
    Ensemble jackknife =
        Ensemble.of(
            centre,
            refits.stream()
                .map(refit -> sample.pooled() ? refit.withOffset(centre.offset()) : refit)
                .map(
                    refit ->
                        new Ensemble.Step(refit, Math.sqrt(refits.size() / (refits.size() - 1.0))))
                .toList());
    boolean spreads = refits.size() > 1;
    double limit = Math.max(error, spreads ? probe.spread(jackknife) : 0);
    Probe.Spread cut = probe.cut(bands, limit);
    double spread = cut.size();
    Ensemble own = spread > limit ? cut.ensemble().widened(limit / spread) : cut.ensemble();
    double size = Math.min(limit, spread);
    if (!spreads) {
      return new Measured(own, OptionalDouble.of(size));
    }
    Probe.Spread tamed = probe.cut(jackknife, WILDEST * size);
    return new Measured(
        new Ensemble(
                Stream.of(own, tamed.ensemble()).flatMap(part -> part.groups().stream()).toList())
            .widened(Math.sqrt(0.5)),
        OptionalDouble.of(Math.hypot(size, tamed.size()) * Math.sqrt(0.5)));
  }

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
    // A forecast is first order, so it may miss the least weight by as much again.
    Predicate<Solution> hopeful =
        start -> lead(start, start.forecast(), found, worth) > 2 * Math.log(LEAST_WEIGHT);
    return of(
        found,
        worth,
        Moves.ofChain(0).stream()
            .flatMap(move -> walk.rivals(found, move, hopeful).stream())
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
    return rival.equals(found)
        ? 1
        : Math.min(1 / LEAST_WEIGHT, Math.exp(lead(rival, rival.meanSquare(), found, worth)));
  }

  private static double lead(Solution rival, double meanSquare, Solution found, double worth) {
    return worth / 2 * Math.log(found.meanSquare() / meanSquare)
        - (double) (rival.unknowns() - found.unknowns());
  }
}
