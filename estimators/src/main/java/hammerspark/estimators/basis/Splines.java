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
  public double[] combine(double[] c, double[] inputs, double low, double high) {
    return pieces(c).at(inputs, low, high);
  }

  @Override
  public double[] slopes(double[] c, double[] inputs, double low, double high) {
    return pieces(c).derivative(high - low).at(inputs, low, high);
  }

  private Cubics pieces(double[] c) {
    int intervals = c.length - degree;
    double[] powers = new double[4 * (intervals + 2)];
    for (int i = 0, at = 4; i < intervals; i++, at += 4) {
      if (this == LINEAR) {
        powers[at] = c[i];
        powers[at + 1] = c[i + 1] - c[i];
      } else {
        powers[at] = (c[i] + 4 * c[i + 1] + c[i + 2]) / 6;
        powers[at + 1] = (c[i + 2] - c[i]) / 2;
        powers[at + 2] = (c[i] + c[i + 2]) / 2 - c[i + 1];
        powers[at + 3] = (c[i + 3] - c[i]) / 6 + (c[i + 1] - c[i + 2]) / 2;
      }
    }
    return Cubics.withEnds(powers);
  }

  /** Returns the cubic spline at a share s of an interval from where it leaves zero. */
  static double foot(double s) {
    return s * s * s * (1.0 / 6);
  }

  /** Returns it at a share s of an interval from its peak. */
  static double crest(double s) {
    return 2.0 / 3 + s * s * (s / 2 - 1);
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
