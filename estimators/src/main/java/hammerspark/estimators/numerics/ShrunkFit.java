package hammerspark.estimators.numerics;

import java.util.ArrayList;
import java.util.List;

/**
 * The posterior mean of y = X w + F v + e, where e is white, each w is normal with a given
 * deviation, and nothing is known of v. The marginal likelihood chooses the variance of e. It may
 * also widen the prior of w, at a price, so that data which clearly contradict that prior are
 * followed. X is factored once, for any number of priors and targets.
 */
public final class ShrunkFit {
  /** A signal adds nothing to the others below this share of the largest one's size. */
  private static final double DEPENDENT = 1e-9;

  /** The variances that are tried are this factor apart. */
  private static final double STEP = 4;

  /** A prior that is k times as wide in variance costs this times log k in -2 log likelihood. */
  private static final double WIDENING_PRICE = 30;

  /** The largest ratio of signal to noise that rounding allows. */
  private static final double SHARPEST = 1e13;

  private final double[][] freeSignals;
  private final Cholesky free;
  private final int rows;

  /** The v that is nearest to each signal. */
  private final double[][] inFree;

  /** What that leaves of X is Q R. These are the columns of Q, and the rows of R. */
  private final List<double[]> units = new ArrayList<>();

  private final List<double[]> factor = new ArrayList<>();

  /**
   * A posterior mean.
   *
   * @param shrunk w
   * @param free v
   * @param cost -2 log of the marginal likelihood, but for a constant
   */
  public record Weights(double[] shrunk, double[] free, double cost) {}

  /**
   * Factors the signals X, and overwrites them.
   *
   * @param widest the largest deviation that each w will be given
   * @param rows those that count. In any later ones, all signals and targets are zero.
   */
  public ShrunkFit(List<double[]> signals, double[] widest, double[][] freeSignals, int rows) {
    this.freeSignals = freeSignals;
    free = Cholesky.of(Matrices.gram(freeSignals));
    this.rows = rows - free.kept().length;
    inFree = new double[signals.size()][];
    double largest = 0;
    for (int i = 0; i < inFree.length; i++) {
      largest = Math.max(largest, widest[i] * Vectors.norm(signals.get(i)));
      inFree[i] = takeOutFree(signals.get(i));
    }
    // Modified Gram-Schmidt, since slow responses are too alike for normal equations.
    for (int i = 0; i < inFree.length; i++) {
      double[] unit = signals.get(i);
      double size = Vectors.norm(unit);
      if (widest[i] * size > DEPENDENT * largest) {
        Vectors.scale(1 / size, unit, unit);
        double[] row = new double[inFree.length];
        row[i] = size;
        for (int later = i + 1; later < row.length; later++) {
          row[later] = takeOut(unit, signals.get(later));
        }
        units.add(unit);
        factor.add(row);
      }
    }
  }

  private double[] takeOutFree(double[] signal) {
    if (free.kept().length == 0) {
      return new double[freeSignals.length];
    }
    double[] weights = free.solve(Matrices.times(freeSignals, signal));
    for (int i = 0; i < weights.length; i++) {
      Vectors.addTo(signal, -weights[i], freeSignals[i]);
    }
    return weights;
  }

  private static double takeOut(double[] unit, double[] signal) {
    double share = Vectors.dot(unit, signal);
    Vectors.addTo(signal, -share, unit);
    return share;
  }

  /**
   * Returns the fit to a target.
   *
   * @param leastVariance what the variance of e is known to reach, or zero
   */
  public Weights of(double[] target, double[] deviations, double leastVariance) {
    double[] left = target.clone();
    double[] levels = takeOutFree(left);
    double[] seen = new double[units.size()];
    double[][] scaled = new double[seen.length][];
    for (int i = 0; i < seen.length; i++) {
      seen[i] = takeOut(units.get(i), left);
      scaled[i] = Vectors.product(factor.get(i), deviations);
    }
    Weights none = new Weights(new double[deviations.length], levels, Double.POSITIVE_INFINITY);
    Weights standard = likeliest(scaled, seen, Vectors.dot(left, left), leastVariance, none);
    double[] shrunk = Vectors.product(standard.shrunk(), deviations);
    return new Weights(
        shrunk, Vectors.plus(levels, -1, Matrices.transposeTimes(inFree, shrunk)), standard.cost());
  }

  /**
   * With w standard normal, the prior variance k, the noise variance s, r = k / s and M = I + r R
   * R', the cost is n log s + log det M + (outside + g' inv(M) g) / s, and w = r R' inv(M) g.
   *
   * @param seen g, which is Q'y
   * @param outside what Q leaves of y'y
   */
  private Weights likeliest(
      double[][] scaled, double[] seen, double outside, double leastVariance, Weights none) {
    double[][] gram = Matrices.gram(scaled);
    double trace = Matrices.trace(gram);
    // The noise is at most all of y, which gives the least r.
    double leastRatio =
        1
            / (Math.max(leastVariance, (outside + Vectors.dot(seen, seen)) / Math.max(1, rows))
                + Double.MIN_NORMAL);
    double mostRatio = SHARPEST / trace;
    Weights best = none;
    for (double ratio = Math.min(leastRatio, mostRatio);
        trace > 0 && ratio <= mostRatio;
        ratio *= STEP) {
      double[][] matrix = new double[gram.length][];
      for (int i = 0; i < matrix.length; i++) {
        matrix[i] = Vectors.scaled(ratio, gram[i]);
        matrix[i][i] += 1;
      }
      Cholesky root = Cholesky.of(matrix, new double[matrix.length]);
      double[] solved = root.solve(seen);
      double price = WIDENING_PRICE * Math.log(ratio);
      for (int i : root.kept()) {
        price += 2 * Math.log(root.get(i, i));
      }
      // Here k = r s is at least one.
      double cost =
          price + misfit(outside + Vectors.dot(seen, solved), Math.max(leastVariance, 1 / ratio));
      if (cost < best.cost()) {
        best =
            new Weights(
                Vectors.scaled(ratio, Matrices.transposeTimes(scaled, solved)), none.free(), cost);
      }
      // The price only rises with r, and no w explains what lies outside.
      if (price + WIDENING_PRICE * Math.log(STEP) + misfit(outside, leastVariance) > best.cost()) {
        break;
      }
    }
    return best;
  }

  /** Returns the part of the cost that depends on s, at the best s from some least one on. */
  private double misfit(double squares, double least) {
    double noise = Math.max(least, squares / (rows + WIDENING_PRICE));
    return (rows + WIDENING_PRICE) * Math.log(noise) + squares / noise;
  }
}
