package hammerspark.estimators.moments;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * All that least squares needs from the data: P'P, P'y, y'y and the count, where P is the regressor
 * of the overparameterised model. With an offset, each experiment's mean is projected out.
 */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 2;

  /** This share of y'y stays, so that what others leave of noise-free data is still positive. */
  private static final double ROUNDING = 1e-12;

  final Gram gram;

  /** P'y for each term and tap. */
  final double[][] cross;

  /** The column sums of P for each term and tap, before any projection. */
  final double[][] sums;

  final Totals totals;

  /** The sizes are each term's sum of squares over all taps, before any projection. */
  record Totals(
      double energy, double outputSum, double weight, long steps, long rows, double[] sizes)
      implements Serializable {
    Totals plus(Totals other) {
      return new Totals(
          energy + other.energy,
          outputSum + other.outputSum,
          weight + other.weight,
          steps + other.steps,
          rows + other.rows,
          Vectors.plus(sizes, 1, other.sizes));
    }
  }

  Moments(Gram gram, double[][] cross, double[][] sums, Totals totals) {
    this.gram = gram;
    this.cross = cross;
    this.sums = sums;
    this.totals = totals;
  }

  /** Returns the moments of the rows that have an output and whose inputs are all known. */
  public static Moments of(Experiment experiment, Structure structure) {
    return Accumulator.moments(experiment, Regressor.of(List.of(structure)), row -> 1);
  }

  /** Returns the moments of both sets of data, which must share their structure. */
  public Moments plus(Moments other) {
    return new Moments(
        gram.dense().plus(other.gram.dense()),
        Matrices.plus(cross, 1, other.cross),
        Matrices.plus(sums, 1, other.sums),
        totals.plus(other.totals));
  }

  /**
   * Returns the moments of some terms alone, less what other regressors explain.
   *
   * @param explained what P'P and P'y lose, term after term and tap after tap, with y last
   */
  Moments part(int first, int terms, double[][] explained) {
    int taps = taps();
    int last = terms * taps;
    double[][] ownCross = new double[terms][];
    for (int a = 0; a < terms; a++) {
      ownCross[a] =
          Vectors.plus(
              cross[first + a], -1, Arrays.copyOfRange(explained[last], a * taps, (a + 1) * taps));
    }
    return new Moments(
        gram.dense().part(first, terms, explained),
        ownCross,
        Arrays.copyOfRange(sums, first, first + terms),
        new Totals(
            totals.energy() * (1 + ROUNDING) - explained[last][last],
            totals.outputSum(),
            totals.weight(),
            totals.steps(),
            totals.rows(),
            Arrays.copyOfRange(totals.sizes(), first, first + terms)));
  }

  /** Returns the number of free taps. */
  public int taps() {
    return cross[0].length;
  }

  /** Returns the number of basis functions. */
  public int terms() {
    return cross.length;
  }

  /** Returns the entry of P'P for term a at tap j and term b at tap k. */
  public double gram(int a, int j, int b, int k) {
    return gram.dense().get(a, j, b, k);
  }

  /**
   * Returns the products of term b, a row for each tap, with the taps of a weighted sum of the
   * terms from some first one on.
   */
  public double[][] gramWith(int first, double[] weights, int b) {
    return gram.dense().combined(first, weights, b);
  }

  /** Returns the entry of P'y for a term at a tap. */
  public double cross(int term, int tap) {
    return cross[term][tap];
  }

  /** Returns y'y. */
  public double energy() {
    return totals.energy();
  }

  /** Returns the number of equations, less one for each offset. */
  public long count() {
    return totals.steps();
  }

  /** Returns the number of rows behind the equations. */
  public long rows() {
    return totals.rows();
  }

  /** Returns the mean of each basis function over the rows that were used. */
  public double[] means() {
    double[] means = new double[terms()];
    Arrays.setAll(means, a -> sums[a][0] / totals.weight());
    return means;
  }

  /** Returns the mean of what the model with each input's g and c leaves of the output. */
  double meanResidual(List<double[]> g, List<double[]> c) {
    double left = totals.outputSum();
    for (int input = 0, first = 0; input < g.size(); first += c.get(input++).length) {
      double[][] own = Arrays.copyOfRange(sums, first, first + c.get(input).length);
      left -= Vectors.dot(c.get(input), Matrices.times(own, g.get(input)));
    }
    return left / totals.weight();
  }
}
