package hammerspark.estimators.refinement;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.List;

/**
 * What least squares needs of some segments at one point. Sums of parts add up.
 *
 * @param gram that of [J r], with each segment's own unknowns projected out
 * @param sizes each column's sum of squares before the projection
 * @param rows the rows in the cost
 * @param ownUnknowns the states and levels of the segments
 * @param levels the sum over the rows of their segment's own level
 * @param states the own unknowns of each segment, if the segments are in this JVM
 */
record Sums(
    double[][] gram,
    double[] sizes,
    long rows,
    long ownUnknowns,
    double levels,
    List<double[]> states)
    implements Serializable {
  /** Returns the sums of some rows whose derivatives have not been worked out. */
  static Sums ofCost(int parameters, double cost, long rows) {
    double[][] gram = Matrices.zeros(parameters + 1, parameters + 1);
    gram[parameters][parameters] = cost;
    return new Sums(gram, new double[parameters], rows, 0, 0, List.of());
  }

  Sums plus(Sums other) {
    return new Sums(
        Matrices.plus(gram, 1, other.gram),
        Vectors.plus(sizes, 1, other.sizes),
        rows + other.rows,
        ownUnknowns + other.ownUnknowns,
        levels + other.levels,
        List.of());
  }

  double cost() {
    return Math.max(0, gram[sizes.length][sizes.length]);
  }

  boolean usable() {
    boolean usable = rows > 0;
    for (double[] row : gram) {
      usable &= Vectors.finite(row);
    }
    return usable;
  }

  /** Returns these sums with the rows of some priors, each times a weight. */
  Sums plus(double[] weights, List<PriorTerm> priors) {
    double[] larger = sizes.clone();
    double[][] total = new double[gram.length][];
    for (int i = 0; i < total.length; i++) {
      total[i] = gram[i].clone();
      for (int k = 0; k < weights.length; k++) {
        double[] row = priors.get(k).gram()[i];
        Vectors.addTo(total[i], weights[k], row);
        if (i < larger.length) {
          larger[i] += weights[k] * row[i];
        }
      }
    }
    return new Sums(total, larger, rows, ownUnknowns, levels, states);
  }

  /**
   * Returns the Gram matrix with zeros for the parameters that others can stand in for. Blocks in a
   * row share their gain and their level, so there always are some, and this holds them still.
   *
   * @param floor the share of a column that must be its own
   */
  double[][] gram(double floor) {
    return masked(independent(floor));
  }

  boolean[] independent(double floor) {
    return Cholesky.independent(gram, sizes, floor);
  }

  double[][] masked(boolean[] kept) {
    double[] mask = Vectors.filled(gram.length, 1);
    for (int i = 0; i < kept.length; i++) {
      mask[i] = kept[i] ? 1 : 0;
    }
    double[][] result = new double[gram.length][];
    for (int i = 0; i < result.length; i++) {
      result[i] = mask[i] > 0 ? Vectors.product(gram[i], mask) : new double[mask.length];
    }
    result[kept.length][kept.length] = cost();
    return result;
  }

  Sums withStates(List<double[]> others) {
    return new Sums(gram, sizes, rows, ownUnknowns, levels, others);
  }
}
