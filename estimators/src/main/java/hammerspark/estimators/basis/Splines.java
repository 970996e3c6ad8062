package hammerspark.estimators.basis;

/** B-splines on evenly spaced knots, which go on evenly past both ends of [-1, 1]. */
enum Splines implements Family {
  LINEAR("piecewise", 1),
  CUBIC("spline", 3);

  private final String label;
  private final int degree;

  Splines(String label, int degree) {
    this.label = label;
    this.degree = degree;
  }

  @Override
  public String label() {
    return label;
  }

  @Override
  public int fewestTerms() {
    return degree + 1;
  }

  @Override
  public void evaluate(double[] x, double[][] values) {
    int intervals = values.length - degree;
    for (int t = 0; t < x.length; t++) {
      double position = (x[t] + 1) / 2 * intervals;
      int first = Math.min((int) position, intervals - 1);
      double s = position - first;
      double r = 1 - s;
      if (this == LINEAR) {
        values[first][t] = r;
        values[first + 1][t] = s;
      } else {
        values[first][t] = r * r * r / 6;
        values[first + 1][t] = (4 + 3 * s * s * (s - 2)) / 6;
        values[first + 2][t] = (4 + 3 * r * r * (r - 2)) / 6;
        values[first + 3][t] = s * s * s / 6;
      }
    }
  }

  @Override
  public double[] edgeSlopes(int terms, int edge) {
    // At a knot, the slope is a difference of the coefficients one or two places apart.
    int apart = this == LINEAR ? 1 : 2;
    int first = edge < 0 ? 0 : terms - 1 - apart;
    double[] slopes = new double[terms];
    slopes[first + apart] = (terms - degree) / (2.0 * apart);
    slopes[first] = -slopes[first + apart];
    return slopes;
  }
}
