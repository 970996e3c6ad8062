package hammerspark.estimators.numerics;

/**
 * Eight problems of one size, side by side in the lanes of a vector. Entry i of problem k stands at
 * 8 i + k, and those eight numbers are one place. A matrix is the rows of its lower half. Small
 * problems are far faster so, since no sum goes across the lanes.
 */
public final class Abreast {
  /** The number of problems: as many as the widest vector has lanes. */
  public static final int WIDTH = 8;

  private Abreast() {}

  static double[][] triangle(int size) {
    double[][] rows = new double[size][];
    for (int i = 0; i < size; i++) {
      rows[i] = new double[WIDTH * (i + 1)];
    }
    return rows;
  }

  /**
   * Cuts the leading rows of a signal, less a level, into even stretches. Shorter ones end in a
   * zero.
   */
  public static double[] stretches(double[] signal, int rows, double level) {
    double[] result = new double[(rows + WIDTH - 1) / WIDTH * WIDTH];
    for (int lane = 0; lane < WIDTH; lane++) {
      int from = (int) ((long) rows * lane / WIDTH), to = (int) ((long) rows * (lane + 1) / WIDTH);
      for (int t = from; t < to; t++) {
        result[WIDTH * (t - from) + lane] = signal[t] - level;
      }
    }
    return result;
  }

  /** Returns, for each problem, the sum of the other problems' entries. */
  public static double[] others(double[] x) {
    double[] result = new double[x.length];
    for (int at = 0; at < x.length; at += WIDTH) {
      double all = 0;
      for (int lane = 0; lane < WIDTH; lane++) {
        all += x[at + lane];
      }
      for (int lane = 0; lane < WIDTH; lane++) {
        result[at + lane] = all - x[at + lane];
      }
    }
    return result;
  }

  /** Returns the inner products of some signals with one more. */
  public static double[] times(double[][] signals, double[] x) {
    double[] result = new double[WIDTH * signals.length];
    for (int i = 0; i < signals.length; i++) {
      Loops.BEST.dotAbreast(signals[i], x, x.length / WIDTH, result, i);
    }
    return result;
  }

  /** Returns the sum of x' M x over all problems. */
  public static double quadratic(double[][] matrix, double[] x) {
    double[] below = new double[x.length];
    double diagonal = 0;
    for (int i = 0; i < matrix.length; i++) {
      Loops.BEST.dotAbreast(matrix[i], x, i, below, i);
      for (int at = WIDTH * i; at < WIDTH * (i + 1); at++) {
        diagonal += matrix[i][at] * x[at] * x[at];
      }
    }
    return diagonal + 2 * Vectors.dot(below, x);
  }

  /**
   * Returns the Cholesky factors L of M + ridge I, with reciprocals on their diagonals. An unknown
   * whose pivot is not positive is zero in every solution.
   */
  public static double[][] factor(double[][] matrix, double ridge) {
    double[][] lower = triangle(matrix.length);
    // Going by columns, no entry waits for the one before it.
    for (int j = 0; j < lower.length; j++) {
      double[] pivots = lower[j];
      Loops.BEST.dotAbreast(pivots, pivots, j, pivots, j);
      for (int at = WIDTH * j; at < WIDTH * (j + 1); at++) {
        double pivot = matrix[j][at] + ridge - pivots[at];
        pivots[at] = pivot > 0 ? 1 / Math.sqrt(pivot) : 0;
      }
      for (int i = j + 1; i < lower.length; i++) {
        Loops.BEST.substituteAbreast(pivots, matrix[i], lower[i], j);
      }
    }
    return lower;
  }

  /** Returns x with L L' x = b, for factors from {@link #factor}. */
  public static double[] solve(double[][] lower, double[] b) {
    double[] x = new double[b.length];
    for (int i = 0; i < lower.length; i++) {
      Loops.BEST.substituteAbreast(lower[i], b, x, i);
    }
    for (int i = lower.length - 1; i >= 0; i--) {
      Loops.BEST.subtractAbreast(lower[i], x, i);
    }
    return x;
  }
}
