package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Responses;
import hammerspark.estimators.search.Space;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/** Changes an input's dead time, and with it what the filter may have to make up for. */
record DelayMove(int input) implements ChainMove {
  @Override
  public String name() {
    return "delay";
  }

  @Override
  public List<Chain> near(Chain chain, Space space, Solution from) {
    if (!space.delayIsFree()) {
      return List.of();
    }
    Rational filter = chain.rational();
    List<Chain> chains = new ArrayList<>();
    BiConsumer<Integer, Rational> add =
        (change, other) -> {
          if (space.allowsDelay(input, chain.delay() + change)) {
            chains.add(chain.with(new Delay(chain.delay() + change)).with(other));
          }
        };
    add.accept(-1, new Rational(Vectors.concat(new double[1], filter.b()), filter.a()));
    Reshaping reshaping = new Reshaping(filter, space, from);
    // The changes in delay, zeros and poles that leave about the same response.
    for (int[] change :
        new int[][] {{1, -1, 0}, {1, 0, 0}, {-1, 0, 0}, {1, 0, -1}, {1, -1, -1}, {-1, 0, 1}}) {
      reshaping
          .by(change[0], change[1], change[2])
          .ifPresent(other -> add.accept(change[0], other));
    }
    double reach =
        Math.min(
            space.sample().longest(),
            Math.max(chain.delay(), Responses.slowest(from.blocks().opened().input(input))));
    // In an oversampled record one row is no move at all, so the delay also leaps.
    for (int leap = 2; leap < reach; leap *= 2) {
      add.accept(leap, filter);
      add.accept(-leap, filter);
      // A further lag looks like dead time, so a part of that is traded for a pole of the same mean
      // delay.
      double pole = leap / (leap + 1.0);
      int traded = -leap;
      Rational.ifStable(
              Vectors.scaled(1 - pole, filter.b()), Filters.multiply(filter.a(), 1, -pole))
          .ifPresent(lagging -> add.accept(traded, lagging));
    }
    return chains;
  }
}
