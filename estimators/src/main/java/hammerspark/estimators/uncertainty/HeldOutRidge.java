package hammerspark.estimators.uncertainty;

import hammerspark.estimators.numerics.Abreast;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Ridge regressions on fixed features, in which each of eight stretches of the rows is predicted
 * from the others. With so many, each fit sees most kinds of move, and slow errors do not span them
 * all. The stretches are worked on {@link Abreast}, and their factors are kept, so that a further
 * target costs little.
 */
final class HeldOutRidge {
  /** The weights of the ridge that are tried, as shares of the mean energy of a feature. */
  private static final List<Double> RIDGES = List.of(1e-3, 0.03, 1.0);

  private final double[][] features;

  /** F'F of each stretch. */
  private final double[][] grams;

  /** For each ridge, the factors of F'F + ridge I over the other stretches. */
  private final List<double[][]> factors = new ArrayList<>();

  /** Prepares to predict so many rows. The features are zero after them, and lose their means. */
  HeldOutRidge(List<double[]> signals, int rows) {
    features = new double[signals.size()][];
    double energy = 0;
    for (int i = 0; i < features.length; i++) {
      features[i] = Abreast.stretches(signals.get(i), rows, Vectors.sum(signals.get(i)) / rows);
      energy += Vectors.dot(features[i], features[i]) / features.length;
    }
    grams = Loops.BEST.gramAbreast(features);
    double[][] others = new double[grams.length][];
    for (int i = 0; i < grams.length; i++) {
      others[i] = Abreast.others(grams[i]);
    }
    for (double ridge : RIDGES) {
      factors.add(Abreast.factor(others, ridge * energy));
    }
  }

  /**
   * Returns the share of a target's variance that the best ridge explains. It is negative if none
   * helps.
   */
  double explained(double[] target) {
    double[] centred = Abreast.stretches(target, target.length, Vectors.mean(target));
    double[] products = Abreast.times(features, centred);
    double[] others = Abreast.others(products);
    double most = Double.NEGATIVE_INFINITY;
    for (double[][] factor : factors) {
      // e'e - |e - F w|^2 = 2 w'F'e - w'F'F w
      double[] weights = Abreast.solve(factor, others);
      most = Math.max(most, 2 * Vectors.dot(weights, products) - Abreast.quadratic(grams, weights));
    }
    return most / Vectors.dot(centred, centred);
  }
}
