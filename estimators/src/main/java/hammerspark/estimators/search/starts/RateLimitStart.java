package hammerspark.estimators.search.starts;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Puts a rate limit ahead of an input's blocks. Without one, the filter has stood in for its
 * slowness, so each width also starts with a plain lag that is faster by the time that the limit
 * takes.
 */
record RateLimitStart() implements Extension {
  @Override
  public String name() {
    return "a rate limit at the input";
  }

  @Override
  public List<OutputModel> near(Space space, Solution from) {
    OutputModel model = from.model();
    return Extension.eachInputWithout(
        RateLimit.class, model, input -> limited(space, model.input(input), input));
  }

  private static List<Chain> limited(Space space, Chain chain, int input) {
    double[] moves =
        Vectors.present(
            space.sample().joined(experiment -> Vectors.differences(experiment.input(input))));
    double largest = moves.length == 0 ? 0 : Math.abs(moves[Vectors.peak(moves)]);
    double gain = chain.filter().steady(1);
    // The whole response is late by about this many rows, of which the limit takes some.
    double late =
        Math.min(
            space.sample().longest(),
            chain.delay() + Arrays.stream(chain.filter().timeConstants()).sum());
    List<Chain> chains = new ArrayList<>();
    // The largest move takes 2, 4, 8 and more rows, and a usual one arrives a quarter of that late.
    for (double rows = 2; largest > 0 && (rows == 2 || rows / 4 < 2 * late); rows *= 2) {
      Chain limited = chain.replacing(0, new RateLimit(largest / rows, 1), chain.blocks().get(0));
      chains.add(limited);
      double left = Math.max(late / 4, late - rows / 4);
      chains.add(
          limited
              .with(new Delay(space.shortestDelay(input)))
              .with(Poles.unitGain(new double[] {1, -left / (left + 1)}).times(gain)));
    }
    return chains;
  }
}
