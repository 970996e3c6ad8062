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
    int terms = values.length;
    double[][] cubic = new double[terms + 2][];
    System.arraycopy(values, 0, cubic, 1, terms);
    cubic[0] = new double[x.length];
    cubic[terms + 1] = new double[x.length];
    Splines.CUBIC.evaluate(x, cubic);
    Vectors.addTo(values[0], 2, cubic[0]);
    Vectors.addTo(values[1], -1, cubic[0]);
    Vectors.addTo(values[terms - 1], 2, cubic[terms + 1]);
    Vectors.addTo(values[terms - 2], -1, cubic[terms + 1]);
  }

  @Override
  public double[] combine(double[] c, double[] x) {
    int last = c.length - 1;
    double[] below = {2 * c[0] - c[1]};
    return Splines.CUBIC.combine(
        Vectors.concat(Vectors.concat(below, c), 2 * c[last] - c[last - 1]), x);
  }

  @Override
  public double[] edgeSlopes(int terms, int edge) {
    return Splines.LINEAR.edgeSlopes(terms, edge);
  }
}
