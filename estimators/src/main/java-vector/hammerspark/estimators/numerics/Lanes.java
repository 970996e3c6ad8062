package hammerspark.estimators.numerics;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The widest vector that the processor has. Each method must be inlined, or its vector becomes an
 * object.
 */
final class Lanes {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  static final int LANES = SPECIES.length();

  private Lanes() {}

  static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  /**
   * reduceLanes changes its order once it is compiled, so results would depend on when a fit ran.
   */
  static double total(DoubleVector x) {
    double sum = x.lane(0) + x.lane(1);
    if (LANES > 2) {
      sum += x.lane(2) + x.lane(3);
    }
    if (LANES > 4) {
      sum += (x.lane(4) + x.lane(5)) + (x.lane(6) + x.lane(7));
    }
    return sum;
  }
}
