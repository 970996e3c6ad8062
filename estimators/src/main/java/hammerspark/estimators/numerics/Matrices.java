package hammerspark.estimators.numerics;

/** Operations on matrices that are stored as arrays of rows. */
public final class Matrices {
  /** Rows of a padded matrix hold a multiple of this many values: the widest vector. */
  static final int PADDING = 8;

  /** From this size on, a tuned LAPACK repays the cost of calling it. */
  private static final int NATIVE_SIZE = 96;

  private Matrices() {}

  /** Returns a square matrix of zeros whose rows end on a whole vector. */
  public static double[][] padded(int size) {
    return zeros(size, (size + PADDING - 1) / PADDING * PADDING);
  }

  /** Returns a matrix of zeros. Java's own two-dimensional new is a slow call into the runtime. */
  public static double[][] zeros(int rows, int columns) {
    double[][] matrix = new double[rows][];
    for (int i = 0; i < rows; i++) {
      matrix[i] = new double[columns];
    }
    return matrix;
  }

  /** Runs {@link Loops#sweep} on all pivots but the last, natively where that is faster. */
  public static double sweepAllButLast(double[][] matrix) {
    return matrix.length > NATIVE_SIZE && Lapack.tuned()
        ? Lapack.sweepAllButLast(matrix)
        : Loops.BEST.sweep(matrix, matrix.length - 1);
  }

  /** Returns M x, over the columns that x has. */
  public static double[] times(double[][] matrix, double[] x) {
    double[] result = new double[matrix.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = Vectors.dot(x, matrix[i]);
    }
    return result;
  }

  /** Returns M' x: the rows of M, weighted by x and added up. */
  public static double[] transposeTimes(double[][] matrix, double[] x) {
    double[] result = new double[matrix[0].length];
    Loops.BEST.combine(matrix, x, result);
    return result;
  }

  /** Returns x' M x. */
  public static double quadratic(double[][] matrix, double[] x) {
    return Vectors.dot(x, times(matrix, x));
  }

  /** Returns R M R', where R has the given rows and M is symmetric. */
  public static double[][] congruent(double[][] rows, double[][] matrix) {
    double[][] result = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      result[i] = times(rows, times(matrix, rows[i]));
    }
    return result;
  }

  /** Returns first + scale second. */
  public static double[][] plus(double[][] first, double scale, double[][] second) {
    double[][] result = new double[first.length][];
    for (int i = 0; i < result.length; i++) {
      result[i] = Vectors.plus(first[i], scale, second[i]);
    }
    return result;
  }

  /** Returns x x'. */
  public static double[][] outer(double[] x) {
    double[][] result = new double[x.length][];
    for (int i = 0; i < x.length; i++) {
      result[i] = Vectors.scaled(x[i], x);
    }
    return result;
  }

  public static double[][] transpose(double[][] matrix) {
    double[][] result = new double[matrix[0].length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = matrix[i][j];
      }
    }
    return result;
  }
}
