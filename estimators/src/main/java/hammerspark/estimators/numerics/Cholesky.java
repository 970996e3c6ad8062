package hammerspark.estimators.numerics;

import java.util.Arrays;

/**
 * The factor L of a positive semidefinite matrix L L'. A column that depends on earlier ones is
 * left out, and its unknown is zero in every solution, so a singular system needs no special care.
 */
public final class Cholesky {
  /** A column with less than this share of its size to itself is only rounding. */
  public static final double DEPENDENT = 1e-13;

  private final double[][] lower;

  private Cholesky(double[][] lower) {
    this.lower = lower;
  }

  /** Factors the lower triangle, leaving out only what rounding has wiped out. */
  public static Cholesky of(double[][] matrix) {
    double[] floors = new double[matrix.length];
    for (int i = 0; i < floors.length; i++) {
      floors[i] = DEPENDENT * matrix[i][i];
    }
    return of(matrix, floors);
  }

  /** Factors the lower triangle, leaving out each column whose pivot is not above its floor. */
  public static Cholesky of(double[][] matrix, double[] floors) {
    double[][] lower = new double[matrix.length][];
    double[] reciprocals = new double[matrix.length];
    for (int i = 0; i < lower.length; i++) {
      double[] row = Arrays.copyOf(matrix[i], i + 1);
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - Loops.BEST.dot(row, 0, lower[j], 0, j)) * reciprocals[j];
      }
      double pivot = row[i] - Loops.BEST.dot(row, 0, row, 0, i);
      row[i] = pivot > Math.max(floors[i], 0) ? Math.sqrt(pivot) : 0;
      reciprocals[i] = row[i] > 0 ? 1 / row[i] : 0;
      lower[i] = row;
    }
    return new Cholesky(lower);
  }

  /**
   * Tells for each column of a Gram matrix whether it belongs to a well-conditioned set that spans
   * them all. The column with most left to add goes next, which is complete pivoting.
   *
   * @param sizes what each column's remainder is measured against
   * @param floor a column with less than this share of its size left is dependent
   */
  public static boolean[] independent(double[][] gram, double[] sizes, double floor) {
    boolean[] taken = new boolean[sizes.length];
    double[] left = new double[sizes.length];
    for (int i = 0; i < left.length; i++) {
      left[i] = gram[i][i];
    }
    double[][] lower = Matrices.zeros(sizes.length, sizes.length);
    for (int rank = 0; ; rank++) {
      int pivot = -1;
      double most = floor;
      for (int i = 0; i < sizes.length; i++) {
        if (!taken[i] && left[i] > most * sizes[i]) {
          pivot = i;
          most = left[i] / sizes[i];
        }
      }
      if (pivot < 0) {
        return taken;
      }
      taken[pivot] = true;
      double root = Math.sqrt(left[pivot]);
      for (int i = 0; i < sizes.length; i++) {
        if (!taken[i]) {
          lower[i][rank] =
              (gram[pivot][i] - Loops.BEST.dot(lower[i], 0, lower[pivot], 0, rank)) / root;
          left[i] -= lower[i][rank] * lower[i][rank];
        }
      }
    }
  }

  /** Returns the columns that were kept, in order. */
  public int[] kept() {
    int[] kept = new int[lower.length];
    int count = 0;
    for (int i = 0; i < lower.length; i++) {
      if (lower[i][i] > 0) {
        kept[count++] = i;
      }
    }
    return Arrays.copyOf(kept, count);
  }

  /** Returns the entry of L at or below the diagonal. */
  public double get(int row, int column) {
    return lower[row][column];
  }

  /** Returns inv(L) b. */
  public double[] forward(double[] b) {
    double[] x = Arrays.copyOf(b, lower.length);
    for (int i = 0; i < x.length; i++) {
      x[i] = lower[i][i] > 0 ? (x[i] - Loops.BEST.dot(lower[i], 0, x, 0, i)) / lower[i][i] : 0;
    }
    return x;
  }

  /** Returns inv(L) B, given the rows of B. Whole rows go at once. */
  public double[][] forwardAll(double[][] rows) {
    double[][] solved = Matrices.zeros(lower.length, rows[0].length);
    for (int i = 0; i < lower.length; i++) {
      if (lower[i][i] > 0) {
        double[][] known = Arrays.copyOf(solved, i + 1);
        double[] weights = Vectors.scaled(-1 / lower[i][i], lower[i]);
        known[i] = rows[i];
        weights[i] = 1 / lower[i][i];
        Loops.BEST.combine(known, weights, solved[i]);
      }
    }
    return solved;
  }

  /** Returns inv(L') b. */
  public double[] backward(double[] b) {
    double[] x = Arrays.copyOf(b, lower.length);
    for (int i = x.length - 1; i >= 0; i--) {
      if (x[i] != 0) {
        x[i] = lower[i][i] > 0 ? x[i] / lower[i][i] : 0;
        Loops.BEST.addScaled(-x[i], lower[i], 0, x, 0, i);
      }
    }
    return x;
  }

  /** Returns x with L L' x = b. */
  public double[] solve(double[] b) {
    return backward(forward(b));
  }

  /** Returns one vector v for each kept column, such that the sum of v v' is inv(L L'). */
  public double[][] inverseRoot() {
    int[] kept = kept();
    double[][] root = new double[kept.length][];
    for (int k = 0; k < kept.length; k++) {
      root[k] = backward(Vectors.unit(lower.length, kept[k]));
    }
    return root;
  }

  /**
   * Returns the columns of L for a whole symmetric matrix times a factor: vectors v such that the
   * sum of v v' is that product. Whole rows go at once, which is faster than {@link #of} on a large
   * matrix.
   */
  public static double[][] root(double[][] matrix, double factor) {
    int size = matrix.length;
    double[][] root = new double[size][];
    double[] weights = new double[size];
    for (int j = 0; j < size; j++) {
      // v[j] is row j of the product, less v[i][j] v[i] for each earlier i, over the root of its
      // pivot.
      double[][] rows = Arrays.copyOf(root, j + 1);
      for (int i = 0; i < j; i++) {
        weights[i] = -root[i][j];
      }
      rows[j] = matrix[j];
      weights[j] = factor;
      double[] column = new double[size];
      root[j] = column;
      Loops.BEST.combine(rows, weights, column);
      double pivot = column[j];
      Arrays.fill(column, 0, j, 0);
      Vectors.scale(
          pivot > Math.max(0, DEPENDENT * factor * matrix[j][j]) ? 1 / Math.sqrt(pivot) : 0,
          column,
          column);
    }
    return root;
  }
}
