package hammerspark.estimators.uncertainty;

import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * Tests whether features explain a target whose rows hang together. Slow noise and cycles can be
 * predicted a little by chance. So the same is done with the target moved along in time, which
 * keeps its nature and parts it from the inputs.
 */
final class ShiftTest {
  /** So many moved targets show what chance gives. */
  static final int SHIFTS = 20;

  /**
   * One of the three tests for misfit passes this many of their deviations in some 3 % of records
   * by chance.
   */
  private static final double CLEAR = 3;

  private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);

  private final HeldOutRidge ridge;
  private final double[] ring;
  private final double own;

  /** What the moved targets have given so far. */
  private double[] chance = {};

  ShiftTest(HeldOutRidge ridge, double[] target) {
    this.ridge = ridge;
    // Going back and forth, the target has no jump at its ends.
    ring = Vectors.concat(Vectors.concat(target, Vectors.reversed(target, target.length)), target);
    own = ridge.explained(target);
  }

  private void moveOnceMore() {
    int rows = ring.length / 3;
    int from = (int) (2L * rows * (chance.length + 1) / (SHIFTS + 1));
    chance = Vectors.concat(chance, ridge.explained(Arrays.copyOfRange(ring, from, from + rows)));
  }

  /** Tells whether the true target is explained clearly better than the moved ones. */
  boolean found() {
    // Once a moved target is explained as well, the true one cannot stand out. Most records end
    // here after a few.
    while (Arrays.stream(chance).allMatch(share -> share < own)) {
      if (chance.length == SHIFTS) {
        return own > Vectors.mean(chance) + CLEAR * Vectors.deviation(chance);
      }
      moveOnceMore();
    }
    return false;
  }

  /**
   * Returns the share of the target's variance that is explained beyond chance, if that is found.
   */
  double share() {
    return found() ? Math.max(0, own - Math.max(0, Vectors.mean(chance))) : 0;
  }

  /**
   * Returns the share to expect where none is found. In a record of a few moves, chance explains so
   * much that the test could miss nearly all.
   *
   * <p>Beforehand the share is as likely to be zero as to lie anywhere up to one. If chance has the
   * deviation s, and the true target stands z of those above it, the posterior mean is s (z P(z) +
   * p(z)) / (P(z) + p(z) / s), with the normal distribution P and its density p.
   */
  double overlooked() {
    while (chance.length < SHIFTS) {
      moveOnceMore();
    }
    double deviation = Vectors.deviation(chance);
    double z = (own - Math.max(0, Vectors.mean(chance))) / deviation;
    double below = NORMAL.cumulativeProbability(z), density = NORMAL.density(z);
    double share = deviation * (z * below + density) / (below + density / deviation);
    return share > 0 ? share : 0;
  }
}
