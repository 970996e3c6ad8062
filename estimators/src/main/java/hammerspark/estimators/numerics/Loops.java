package hammerspark.estimators.numerics;

/** The few inner loops that take nearly all of a fit's time, in a plain and a vector form. */
public interface Loops {
  /** The fastest form that this JVM can run. */
  Loops BEST = Platform.loops();

  /** Zeros that {@link #correlate} needs after the end of its sliding signal. */
  int SLACK = 32;

  /** Returns the sum over i below length of x[xFrom + i] y[yFrom + i]. */
  double dot(double[] x, int xFrom, double[] y, int yFrom, int length);

  /**
   * Adds the inner products of some signals, over a range that all have, to the lower half of a
   * matrix.
   */
  void addGram(double[][] signals, int from, int to, double[][] gram);

  /** Adds scale x[xFrom + i] to y[yFrom + i] for i below length. */
  void addScaled(double scale, double[] x, int xFrom, double[] y, int yFrom, int length);

  /**
   * Adds to each of some signals of one length those before it, as they were: signal k gains
   * weights[k][j] times signal j, for each j below k.
   */
  void addEarlier(double[][] weights, double[][] signals);

  /**
   * Sets y[t] to the sum of taps[k] (x[t - delay - k] - past), from some first row on. Rows before
   * that are neither read nor written. The two arrays may be one.
   */
  void convolve(double[] taps, int delay, double[] x, double past, double[] y, int first);

  /** Returns the sum of x. */
  double sum(double[] x);

  /** Returns the sum of the squares of x - level - factor y, over the length of x. */
  double distance(double[] x, double level, double factor, double[] y);

  /** Returns the sum of (y - yLevel) times the sign of x - xLevel, over the length of x. */
  double outwards(double[] x, double xLevel, double[] y, double yLevel);

  /**
   * Returns r[a][i], the sum over t below length of fixed[a][from + t] sliding[t + i], for i below
   * width. The rows may be longer than width. Sliding must hold length + width + SLACK values.
   */
  double[][] correlate(double[][] fixed, int from, double[] sliding, int length, int width);

  /**
   * Takes {@link Abreast} signals of one length, and returns the lower half of their inner
   * products.
   */
  double[][] gramAbreast(double[][] signals);

  /**
   * Sets one place of out to the inner products of so many leading places of {@link Abreast}
   * signals.
   */
  void dotAbreast(double[] x, double[] y, int places, double[] out, int place);

  /**
   * A step of forward substitution on {@link Abreast} signals. Sets one place of x to that of b,
   * less the inner products of the earlier places of x and the row, times that place of the row.
   */
  void substituteAbreast(double[] row, double[] b, double[] x, int place);

  /**
   * A step of back substitution. Multiplies one place of x by that of the row, and takes the
   * result, times the row, from each earlier place.
   */
  void subtractAbreast(double[] row, double[] x, int place);

  /** Returns 2 (x - low) / (high - low) - 1 at each x, held to [-1, 1]. */
  double[] positions(double[] x, double low, double high);

  /** Sets out to the sum of weights[k] rows[k]. */
  void combine(double[][] rows, double[] weights, double[] out);

  /** Does the same for each of several weights and outs, which is faster than one by one. */
  void combineAll(double[][] rows, double[][] weights, double[][] out);

  /**
   * Returns the sum of weights[k] Q[k] at each x, by Clenshaw's recurrence. Q[0] is one, Q[1] is x,
   * and Q[k + 1] = x Q[k] - falls[k] Q[k - 1].
   */
  double[] series(double[] weights, double[] falls, double[] x);

  /**
   * Runs m[t] = drive[t] - first[i] m[t - 1] - second[i] m[t - 2] from rest, for each i. With l[t]
   * = m[t - 1], it returns the five rows m'm, m'l, l'l, m'target and l'target. They may be longer
   * than first.
   */
  double[][] resonate(double[] first, double[] second, double[] drive, double[] target);

  /**
   * Adds up a sum of outer products down each diagonal. With P[j][k] as level[j] plus the sum over
   * e of left[e][j] right[e][k], it sets out[j][k] to scale[j] scale[k] (P[j][k] + P[j - 1][k - 1]
   * + ...) in some leading rows. All arrays are as long as the rows of out, which is {@link
   * Matrices#padded}.
   */
  void downDiagonals(
      double[] level, double[][] left, double[][] right, double[] scale, int rows, double[][] out);

  /**
   * With W[j][k] = x[j] x[k] - scale[j] scale[k] matrix[j][k], it sets out[j][k] to W[j][k] + W[j +
   * 1][k + 1] + ... The arrays are as long as the rows of the padded matrix, and both vectors are
   * zero past the last row of out.
   */
  void upDiagonals(double[] x, double[] scale, double[][] matrix, double[][] out);

  /**
   * Symmetric Gauss-Jordan elimination on all pivots but the last of a matrix from {@link
   * Matrices#padded}. It turns [M h; h' e] into [-inv(M) z; z' e - h'z], with z = inv(M) h.
   *
   * @return log det M, or NaN if M is not positive definite
   */
  double sweep(double[][] matrix);
}
