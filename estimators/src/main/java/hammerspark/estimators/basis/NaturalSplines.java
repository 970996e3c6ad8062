package hammerspark.estimators.basis;

import hammerspark.estimators.numerics.Vectors;

/**
 * Cubic splines without curvature at either end, so that they go on beyond their range as the data
 * inside it lead. They are {@link Splines#CUBIC} with each outermost coefficient in line with its
 * two neighbours.
 */
enum NaturalSplines implements Family {
  NATURAL;

  @Override
  public String label() {
    return "natural";
  }

  @Override
  public int fewestTerms() {
    return 2;
  }

  @Override
  public void evaluate(double[] x, double[][] values) {
    int intervals = values.length - 1;
    for (int t = 0; t < x.length; t++) {
      double position = (x[t] + 1) / 2 * intervals;
      int first = Math.min((int) position, intervals - 1);
      double s = position - first;
      double below = Splines.foot(1 - s), above = Splines.foot(s);
      double left = Splines.crest(s), right = Splines.crest(1 - s);
      // The spline beyond an end has twice the nearest coefficient, less the next.
      if (first > 0) {
        values[first - 1][t] = below;
      } else {
        left += 2 * below;
        right -= below;
      }
      if (first + 1 < intervals) {
        values[first + 2][t] = above;
      } else {
        right += 2 * above;
        left -= above;
      }
      values[first][t] = left;
      values[first + 1][t] = right;
    }
  }

  @Override
  public double[] combine(double[] c, double[] inputs, double low, double high) {
    return Splines.CUBIC.combine(cubic(c), inputs, low, high);
  }

  @Override
  public double[] slopes(double[] c, double[] inputs, double low, double high) {
    return Splines.CUBIC.slopes(cubic(c), inputs, low, high);
  }

  static double[] cubic(double[] c) {
    int last = c.length - 1;
    double[] below = {2 * c[0] - c[1]};
    return Vectors.concat(Vectors.concat(below, c), 2 * c[last] - c[last - 1]);
  }

  @Override
  public double[] edgeSlopes(int terms, int edge) {
    return Splines.LINEAR.edgeSlopes(terms, edge);
  }
}
