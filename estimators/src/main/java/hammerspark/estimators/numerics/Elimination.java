package hammerspark.estimators.numerics;

/**
 * The work of {@link Loops#sweep}. Four pivots go in each pass through the matrix. Their block B is
 * factored as L D L', with -I put in its place. Each column x of their rows moves to a panel as v =
 * inv(L) x, and their rows and columns become zeros. Then the whole matrix loses v' inv(D) v, which
 * turns those zeros into inv(B) x, and the block into -inv(B).
 *
 * <p>Symmetry saves work. The columns go in strips, of which only the lower half is kept up once
 * the pivots have reached them, and only the upper half until then.
 */
final class Elimination {
  static final int PIVOTS = 4;

  /**
   * One logarithm serves many pivots: it is taken once their product passes this, or its inverse.
   */
  private static final double LARGE = 1e100;

  /**
   * The factor of a pass: the entries of L below its diagonal of ones, and the diagonal of inv(D).
   *
   * @param first the place of the first pivot
   * @param count how many pivots there are. The entries of any that lack are zero.
   */
  record Pass(
      int first,
      int count,
      double l10,
      double l20,
      double l21,
      double l30,
      double l31,
      double l32,
      double[] inverses) {

    /** Factors the block at column k of four rows. */
    static Pass of(double[][] rows, int k, int count) {
      double b10 = rows[1][k];
      double b20 = rows[2][k];
      double b30 = rows[3][k];
      double i0 = 1 / rows[0][k];
      double l10 = b10 * i0;
      double l20 = b20 * i0;
      double l30 = b30 * i0;
      double i1 = count > 1 ? 1 / (rows[1][k + 1] - l10 * b10) : 0;
      double b21 = rows[2][k + 1] - l20 * b10;
      double b31 = rows[3][k + 1] - l30 * b10;
      double l21 = b21 * i1;
      double l31 = b31 * i1;
      double i2 = count > 2 ? 1 / (rows[2][k + 2] - l20 * b20 - l21 * b21) : 0;
      double b32 = rows[3][k + 2] - l30 * b20 - l31 * b21;
      double l32 = b32 * i2;
      double i3 = count > 3 ? 1 / (rows[3][k + 3] - l30 * b30 - l31 * b31 - l32 * b32) : 0;
      return new Pass(k, count, l10, l20, l21, l30, l31, l32, new double[] {i0, i1, i2, i3});
    }
  }

  private Elimination() {}

  /** Returns the logarithm of the product of the pivots, or NaN if one is not positive. */
  static double run(PlainLoops loops, double[][] matrix) {
    int size = matrix.length;
    int pivots = size - 1;
    double[][] rows = new double[PIVOTS][];
    double[][] panel = Matrices.zeros(PIVOTS, matrix[0].length);
    int strip = loops.strip();
    double logarithm = 0;
    double product = 1;
    for (int k = 0; k < pivots; k += PIVOTS) {
      int count = Math.min(PIVOTS, pivots - k);
      for (int r = 0; r < PIVOTS; r++) {
        rows[r] = r < count ? matrix[k + r] : new double[matrix[0].length];
      }
      Pass pass = Pass.of(rows, k, count);
      for (int r = 0; r < count; r++) {
        double inverse = pass.inverses[r];
        if (!(inverse > 0 && inverse < Double.POSITIVE_INFINITY)) {
          return Double.NaN;
        }
        product *= inverse;
        if (product > LARGE || product < 1 / LARGE) {
          logarithm -= Math.log(product);
          product = 1;
        }
      }
      loops.moveRows(rows, pass, panel);
      for (int at = 0; at < size; at += strip) {
        boolean reached = at <= k;
        loops.eliminate(
            matrix,
            pass,
            panel,
            at,
            reached ? at : k + count,
            reached ? size : Math.min(size, at + strip));
      }
    }
    completeStrips(matrix, strip);
    return logarithm - Math.log(product);
  }

  /** Copies what lies below each strip's square to its mirror image. */
  private static void completeStrips(double[][] matrix, int strip) {
    for (int i = strip; i < matrix.length; i++) {
      double[] row = matrix[i];
      for (int j = i / strip * strip - 1; j >= 0; j--) {
        matrix[j][i] = row[j];
      }
    }
  }
}
