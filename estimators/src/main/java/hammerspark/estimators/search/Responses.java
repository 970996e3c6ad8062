package hammerspark.estimators.search;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** How long a filter's response lasts. */
public final class Responses {
  private Responses() {}

  /**
   * Tells whether a chain has a pole that outlasts a sample, which no record tells from an
   * integrator.
   */
  public static boolean outlasts(Chain chain, Sample sample) {
    return slowest(chain) > sample.longest();
  }

  /** Returns the longest time constant of the filter behind a chain's curve. */
  public static double slowest(Chain chain) {
    return Arrays.stream(chain.filter().timeConstants()).max().orElse(0);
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
