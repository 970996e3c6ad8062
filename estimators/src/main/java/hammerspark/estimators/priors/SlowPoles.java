package hammerspark.estimators.priors;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;

/**
 * Dynamics are fast beside the record. A pole or a dead time that spans much of it can follow drift
 * that the input never caused, so it must gain more than a fast one.
 *
 * @param rows of the longest experiment
 */
public record SlowPoles(int rows) implements Prior {
  /** A span is slow from this share of the record on. */
  private static final double SLOW = 0.05;

  /** With this factor an integrator costs 24, twice what a random walk gains once in a hundred. */
  private static final double PRICE = 4;

  /**
   * Returns what the search charges a chain: 4 log(1 + (20 span / rows)^2) for each time constant
   * and the delay. An integrator spans the record, so it is cheaper than a pole that outlasts it.
   */
  public double price(Chain chain) {
    if (chain.integrates() && cancelled(chain.filter())) {
      return Double.POSITIVE_INFINITY;
    }
    double price = 0;
    for (double span :
        Vectors.concat(chain.timeConstants(), chain.delay(), chain.integrates() ? rows : 0)) {
      price += PRICE * Math.log1p(Math.pow(span / (SLOW * rows), 2));
    }
    return price;
  }

  /**
   * Where the ramp after a step stays below the rest of the response for the whole record, an
   * integrator only draws a drift.
   */
  private boolean cancelled(Chain filter) {
    double slope = filter.steady(1);
    double[] rest =
        Vectors.runningSums(Vectors.shifted(Vectors.runningSums(filter.impulse(rows)), -slope));
    return Math.abs(slope) * rows < Math.abs(rest[Vectors.peak(rest)]);
  }

  /** Tells whether a model has a pole that can follow drift. */
  public boolean in(OutputModel model) {
    return model.opened().inputs().stream()
        .anyMatch(
            chain ->
                chain.integrates()
                    || Arrays.stream(chain.timeConstants()).anyMatch(span -> span > SLOW * rows));
  }

  /**
   * Holds a filter back from poles that outlast the record, and leaves faster ones to the data. The
   * miss is asinh(lag / rows), where the mean lag of 1 / A is -sum(k a[k]) / sum(a[k]).
   */
  @Override
  public List<Penalty> on(int input, Chain chain, Block block) {
    if (!(block instanceof Rational filter) || filter.poles() == 0) {
      return List.of();
    }
    double[] a = filter.a();
    double sum = Vectors.sum(a);
    double lag = -Vectors.dot(a, Vectors.grid(0, filter.poles(), a.length)) / sum;
    double[][] slopes = Matrices.zeros(filter.zeros() + a.length, 1);
    for (int k = 1; k < a.length; k++) {
      slopes[filter.zeros() + k][0] = -(k + lag) / sum / Math.hypot(lag, rows);
    }
    return List.of(
        new Penalty(new double[] {FastMath.asinh(lag / rows)}, slopes, /* adapts= */ false));
  }
}
