package hammerspark.estimators.search;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;

/**
 * The prior on slow dynamics. A pole or a dead time that spans much of the record can follow drift
 * that the input never caused, so it must gain more than a fast one.
 *
 * @param rows of the longest experiment
 */
record Slowness(int rows) {
  /** A span is slow from this share of the record on. */
  private static final double SLOW = 0.05;

  /** With this factor an integrator costs 24, twice what a random walk gains once in a hundred. */
  private static final double PRICE = 4;

  /** A response has settled after so many time constants. */
  private static final double SETTLING = 4;

  /**
   * From an unknown start, two poles that never settle can draw any smooth trend. They must cut the
   * squared error by this.
   */
  private static final double TREND_GAIN = 100;

  /** Tells whether a chain has a slow pole. */
  boolean in(Chain chain) {
    return Responses.slowest(chain) > SLOW * rows;
  }

  /**
   * 4 log(1 + (span / (rows / 20))^2), for each time constant and the delay. None spans more than
   * the record.
   */
  double price(Chain chain) {
    double price = 0;
    for (double span :
        Vectors.concat(chain.timeConstants(), chain.delay(), chain.integrates() ? rows : 0)) {
      price += PRICE * Math.log1p(Math.pow(Math.min(1, span / rows) / SLOW, 2));
    }
    return price;
  }

  /**
   * Returns the log of the factor by which a chain must cut the squared error. A fast ringing draws
   * no trend.
   */
  double trend(Chain chain) {
    int poles = chain.integrates() ? 1 : 0;
    for (double[] factor : Filters.factors(chain.rational().a())) {
      // The sum of a factor is the product of its poles' distances from one.
      boolean slow =
          SETTLING * Filters.timeConstant(factor) > rows
              && Vectors.sum(factor) * Math.pow(SLOW * rows, factor.length - 1) < 1;
      poles += slow ? factor.length - 1 : 0;
    }
    return poles > 1 ? Math.log(TREND_GAIN) : 0;
  }
}
