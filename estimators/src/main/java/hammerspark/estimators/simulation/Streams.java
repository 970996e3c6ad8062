package hammerspark.estimators.simulation;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * The random numbers of one run. They depend on nothing but these values and a purpose.
 *
 * @param scenario a text that tells the scenario from every other
 */
public record Streams(long seed, String scenario, long run) {
  /** The step of SplitMix64. */
  private static final long GOLDEN = 0x9e3779b97f4a7c15L;

  /** Returns the seed for a purpose. */
  public long seedFor(String purpose) {
    return mix(mix(absorb(absorb(mix(seed), scenario), purpose)) + run);
  }

  UniformRandomProvider open(String purpose) {
    // The state is the first four numbers of SplitMix64, as the generator's authors advise.
    long start = seedFor(purpose);
    long[] state = new long[4];
    Arrays.setAll(state, i -> mix(start + i * GOLDEN));
    return new XoShiRo256PlusPlus(state);
  }

  private static long absorb(long state, String text) {
    long result = state;
    for (int i = 0; i < text.length(); i++) {
      result = (result ^ text.charAt(i)) * 0x100000001b3L;
    }
    return mix(result);
  }

  /** The finaliser of SplitMix64, a bijection, so two runs of a scenario never share a seed. */
  private static long mix(long value) {
    long z = value + GOLDEN;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
