package hammerspark.estimators.refinement;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What a refinement minimises, at one point: the squared errors, plus each prior term times its
 * weight.
 *
 * <p>A weight is the variance of the noise times the prior's strength. That is one, or else the
 * strength with the most evidence, by the fixed point of MacKay (Bayesian interpolation, Neural
 * Computation, 1992).
 *
 * @param spared for each prior term, how many of its rows the belief fixes in place of the data
 */
record Terms(Sums data, List<PriorTerm> priors, double[] weights, double[] spared) {

  /**
   * A prior leaves the data at least this much of an unknown. No record shows that an effect is
   * exactly zero.
   */
  private static final double LEAST_FREEDOM = 0.5;

  /** The strengths have settled once the effective unknowns move by less than this. */
  private static final double SETTLED = 0.05;

  /**
   * Returns the terms with the weights that suit the minimum which one Gauss-Newton step promises.
   *
   * @param inflation the rows over what they are worth
   */
  static Terms weighed(Sums data, List<PriorTerm> priors, double inflation) {
    int count = priors.size();
    double[] strengths = Vectors.filled(count, 1);
    double variance = inflation * data.cost() / (double) data.rows();
    Terms terms = new Terms(data, priors, Vectors.scaled(variance, strengths), new double[count]);
    if (count == 0) {
      return terms;
    }
    boolean[] kept = terms.total().independent(Cholesky.DEPENDENT);
    // Each pass settles about one unknown, at the least.
    for (int pass = 0; pass <= kept.length; pass++) {
      double[][] gram = terms.total().masked(kept);
      Cholesky factor = Cholesky.of(Arrays.copyOf(gram, kept.length));
      double[] step = Vectors.concat(factor.solve(gram[kept.length]), -1);
      variance =
          inflation * Math.max(0, Matrices.quadratic(data.gram(), step)) / (double) data.rows();
      double[] spared = new double[count];
      for (int k = 0; k < count; k++) {
        PriorTerm prior = priors.get(k);
        if (prior.adapts()) {
          spared[k] = Math.min(prior.rows(), terms.weights[k] * prior.totalLeverage(factor));
          // strength = the unknowns that the data fix / the squared misses
          double free = prior.rows() - spared[k];
          double most =
              free < 1
                  ? strengths[k] * free / (1 - free) * (1 / LEAST_FREEDOM - 1)
                  : Double.MAX_VALUE;
          double next = Math.min(most, free / Matrices.quadratic(prior.gram(), step));
          strengths[k] = next > 1 ? next : 1;
        }
      }
      if (pass > 0
          && Vectors.norm(Vectors.plus(spared, -1, terms.spared)) < SETTLED
          && growth(terms.weights, variance, strengths) < 2) {
        return new Terms(data, priors, terms.weights, spared);
      }
      terms = new Terms(data, priors, Vectors.scaled(variance, strengths), spared);
      if (priors.stream().noneMatch(PriorTerm::adapts)) {
        break;
      }
    }
    return terms;
  }

  /** A prior that is still far too weak spares nothing, and yet has not settled. */
  private static double growth(double[] weights, double variance, double[] strengths) {
    return IntStream.range(0, weights.length)
        .mapToDouble(k -> variance * strengths[k] / weights[k])
        .filter(Double::isFinite)
        .max()
        .orElse(1);
  }

  /** Returns the terms at another point, with the same weights. */
  Terms at(Sums otherData, List<PriorTerm> otherPriors) {
    return new Terms(otherData, otherPriors, weights, spared);
  }

  /** Returns the sums of all terms. */
  Sums total() {
    return data.plus(weights, priors);
  }

  /** Returns the squared errors that one Gauss-Newton step on all terms promises. */
  double forecast() {
    double[][] gram = total().gram(Cholesky.DEPENDENT);
    int last = gram.length - 1;
    Cholesky factor = Cholesky.of(gram);
    double[] seen = new double[last + 1];
    Arrays.setAll(seen, i -> i < last ? factor.get(last, i) : 0);
    double[] step = factor.backward(seen);
    step[last] = -1;
    double left = Math.pow(factor.get(last, last), 2);
    for (int k = 0; k < weights.length; k++) {
      left -= weights[k] * Matrices.quadratic(priors.get(k).gram(), step);
    }
    return Math.max(0, left);
  }

  /**
   * Returns what the unknowns under adapting priors cost in -2 log evidence, less some price for
   * each. By Laplace's method that cost is the squared misses, plus the log of the prior's variance
   * over the posterior's.
   *
   * @param variance of the noise, times the rows over what they are worth
   */
  double evidenceBeyond(double price, double variance) {
    double[][] gram = total().gram(Cholesky.DEPENDENT);
    int last = gram.length - 1;
    Cholesky factor = Cholesky.of(Arrays.copyOf(gram, last));
    double cost = 0;
    for (int k = 0; k < weights.length; k++) {
      PriorTerm prior = priors.get(k);
      if (prior.adapts() && weights[k] > 0) {
        Cholesky shrunk = Cholesky.of(prior.leverage(factor));
        for (int row : shrunk.kept()) {
          cost -= Math.log(weights[k]) + 2 * Math.log(shrunk.get(row, row));
        }
        cost +=
            weights[k] * prior.gram()[last][last] / variance - price * (prior.rows() - spared[k]);
      }
    }
    return cost;
  }

  /** Returns the unknowns that the priors spare the chain at a place. */
  double spared(int input) {
    double sum = 0;
    for (int k = 0; k < spared.length; k++) {
      sum += priors.get(k).input() == input ? spared[k] : 0;
    }
    return sum;
  }
}
