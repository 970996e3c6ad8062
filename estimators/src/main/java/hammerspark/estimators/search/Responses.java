package hammerspark.estimators.search;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How long a filter's response lasts. */
public final class Responses {
  private Responses() {}

  /** Returns the time constant of each pole, in rows. An integrator's is infinite. */
  public static double[] timeConstants(Chain chain) {
    DoubleStream.Builder constants = DoubleStream.builder();
    for (Block block : chain.blocks()) {
      if (block instanceof Rational filter) {
        Filters.factors(filter.a())
            .forEach(
                factor ->
                    Arrays.stream(factor)
                        .skip(1)
                        .forEach(pole -> constants.add(timeConstant(factor))));
      } else if (block instanceof Integrator) {
        constants.add(Double.POSITIVE_INFINITY);
      }
    }
    return constants.build().toArray();
  }

  /** Returns the time constant of one of the {@link Filters#factors}, in rows. */
  public static double timeConstant(double[] factor) {
    return -1 / Math.log(Math.min(Filters.radius(factor), Math.nextDown(1.0)));
  }

  /** Returns the longest time constant of the filter behind a chain's curve. */
  public static double slowest(Chain chain) {
    return Arrays.stream(timeConstants(chain.filter())).max().orElse(0);
  }

  /**
   * Returns the taps of a filter up to where a share of their energy is left, but not past a limit.
   */
  public static double[] untilTail(Chain filter, double share, int most) {
    // The energy of a mode falls as exp(-2 t / time constant). Twice that span allows for repeated
    // poles.
    double span = filter.parameters().length - Math.log(share) * slowest(filter);
    double[] g = filter.impulse((int) Math.min(most, span + 1));
    double[] energy = Vectors.runningSums(Vectors.product(g, g));
    double enough = (1 - share) * energy[g.length - 1];
    return Arrays.copyOf(
        g,
        1
            + IntStream.range(0, g.length)
                .filter(k -> energy[k] >= enough)
                .findFirst()
                .orElse(g.length - 1));
  }
}
