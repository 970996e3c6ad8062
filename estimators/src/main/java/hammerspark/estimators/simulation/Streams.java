package hammerspark.estimators.simulation;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/**
 * The random numbers of one run. They depend on nothing but these values and a purpose.
 *
 * @param scenario a text that tells the scenario from every other
 */
public record Streams(long seed, String scenario, long run) {
  /** Returns the seed for a purpose. */
  public long seedFor(String purpose) {
    return mix(mix(absorb(absorb(mix(seed), scenario), purpose)) + run);
  }

  UniformRandomProvider open(String purpose) {
    return RandomSource.XO_SHI_RO_256_PP.create(seedFor(purpose));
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
    long z = value + 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
