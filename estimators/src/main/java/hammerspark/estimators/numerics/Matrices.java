package hammerspark.estimators.numerics;

import java.util.Arrays;

/** Operations on matrices that are stored as arrays of rows. */
public final class Matrices {
  /** The rows of a padded matrix hold a multiple of so many columns: two of the widest vectors. */
  static final int PADDING = 16;

  /** From this size on, a tuned LAPACK repays the cost of calling it. */
  private static final int NATIVE_SIZE = 96;

  /** So many rows of some dozen signals stay in the second-level cache. */
  private static final int CACHED_ROWS = 2048;

  private Matrices() {}

  /** Returns a square matrix of zeros whose rows end on a whole vector. */
  public static double[][] padded(int size) {
    return zeros(size, paddedLength(size));
  }

  /** Returns the length of the rows of that matrix. */
  public static int paddedLength(int size) {
    return (size + PADDING - 1) / PADDING * PADDING;
  }

  /** Returns a matrix of zeros. Java's own two-dimensional new is a slow call into the runtime. */
  public static double[][] zeros(int rows, int columns) {
    double[][] matrix = new double[rows][];
    for (int i = 0; i < rows; i++) {
      matrix[i] = new double[columns];
    }
    return matrix;
  }

  /** Runs {@link Loops#sweep}, natively where that is faster. */
  public static double sweep(double[][] matrix) {
    return matrix.length > NATIVE_SIZE && Lapack.tuned()
        ? Lapack.sweep(matrix)
        : Loops.BEST.sweep(matrix);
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

  /** Returns the inner products of some signals. One that is shorter ends in zeros. */
  public static double[][] gram(double[]... signals) {
    return gram(signals, 0, Vectors.longest(Arrays.asList(signals)));
  }

  /** Returns the same over a range of rows. */
  public static double[][] gram(double[][] signals, int first, int end) {
    double[][] gram = zeros(signals.length, signals.length);
    // The leading signals, up to the last short one, are taken one by one.
    int lead = signals.length;
    while (lead > 0 && signals[lead - 1].length >= end) {
      lead--;
    }
    double[][] whole = Arrays.copyOfRange(signals, lead, signals.length);
    double[][] ofWhole = lead == 0 ? gram : zeros(whole.length, whole.length);
    for (int from = first; from < end; from += CACHED_ROWS) {
      int to = Math.min(end, from + CACHED_ROWS);
      Loops.BEST.addGram(whole, from, to, ofWhole);
      addColumns(signals, lead, from, to, gram);
    }
    for (int i = 0; lead > 0 && i < whole.length; i++) {
      System.arraycopy(ofWhole[i], 0, gram[lead + i], lead, i + 1);
    }
    complete(gram);
    return gram;
  }

  /**
   * Returns the same as {@link #gram(double[][], int, int)}, but rounded as single inner products
   * are.
   */
  public static double[][] gramByPairs(double[][] signals, int first, int end) {
    double[][] gram = zeros(signals.length, signals.length);
    for (int from = first; from < end; from += CACHED_ROWS) {
      addColumns(signals, signals.length, from, Math.min(end, from + CACHED_ROWS), gram);
    }
    complete(gram);
    return gram;
  }

  /** Copies the lower half of a matrix into the upper one. */
  public static void complete(double[][] matrix) {
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < i; j++) {
        matrix[j][i] = matrix[i][j];
      }
    }
  }

  private static void addColumns(
      double[][] signals, int columns, int from, int to, double[][] gram) {
    for (int j = 0; j < columns; j++) {
      for (int i = j; i < signals.length; i++) {
        int length = Math.min(to, Math.min(signals[i].length, signals[j].length)) - from;
        if (length > 0) {
          gram[i][j] += Loops.BEST.dot(signals[i], from, signals[j], from, length);
        }
      }
    }
  }

  /** Returns the weights with which some signals add up nearest to a target. */
  public static double[] leastSquares(double[][] signals, double[] target) {
    double[] cross = new double[signals.length];
    for (int i = 0; i < cross.length; i++) {
      cross[i] = Vectors.dot(signals[i], target);
    }
    return Cholesky.of(gram(signals)).solve(cross);
  }

  /** Returns the sum of the diagonal. */
  public static double trace(double[][] matrix) {
    double sum = 0;
    for (int i = 0; i < matrix.length; i++) {
      sum += matrix[i][i];
    }
    return sum;
  }

  /** Returns x x'. */
  public static double[][] outer(double[] x) {
    double[][] result = new double[x.length][];
    for (int i = 0; i < x.length; i++) {
      result[i] = Vectors.scaled(x[i], x);
    }
    return result;
  }

  /** Returns the lower half of x x', with zeros above it. */
  public static double[][] lowerOuter(double[] x) {
    double[][] result = zeros(x.length, x.length);
    for (int i = 0; i < x.length; i++) {
      Loops.BEST.addScaled(x[i], x, 0, result[i], 0, i + 1);
    }
    return result;
  }

  /** Returns the symmetric matrix whose lower half is in the leading rows of another. */
  public static double[][] mirrored(double[][] lower, int size) {
    double[][] result = new double[size][];
    for (int j = 0; j < size; j++) {
      double[] row = Arrays.copyOf(lower[j], size);
      for (int k = j + 1; k < size; k++) {
        row[k] = lower[k][j];
      }
      result[j] = row;
    }
    return result;
  }

  public static double[][] transpose(double[][] matrix) {
    double[][] result = zeros(matrix[0].length, matrix.length);
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < result.length; j++) {
        result[j][i] = matrix[i][j];
      }
    }
    return result;
  }
}
