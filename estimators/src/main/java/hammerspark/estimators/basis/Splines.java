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
      if (this == LINEAR) {
        values[first][t] = 1 - s;
        values[first + 1][t] = s;
      } else {
        values[first][t] = foot(1 - s);
        values[first + 1][t] = crest(s);
        values[first + 2][t] = crest(1 - s);
        values[first + 3][t] = foot(s);
      }
    }
  }

  @Override
  public double[] combine(double[] c, double[] x) {
    int intervals = c.length - degree;
    double[] result = new double[x.length];
    for (int t = 0; t < x.length; t++) {
      double position = (x[t] + 1) / 2 * intervals;
      int first = Math.min((int) position, intervals - 1);
      double s = position - first;
      result[t] =
          this == LINEAR
              ? c[first] * (1 - s) + c[first + 1] * s
              : c[first] * foot(1 - s)
                  + c[first + 1] * crest(s)
                  + c[first + 2] * crest(1 - s)
                  + c[first + 3] * foot(s);
    }
    return result;
  }

  /** Returns the cubic spline at a share s of an interval from where it leaves zero. */
  private static double foot(double s) {
    return s * s * s / 6;
  }

  /** Returns it at a share s of an interval from its peak. */
  private static double crest(double s) {
    return (4 + 3 * s * s * (s - 2)) / 6;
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
