package hammerspark.estimators.numerics;

import java.util.Arrays;

/**
 * The work of {@link Loops#sweep}. Four pivots go in each pass through the matrix. Their block B is
 * factored as L D L', with -I put in its place. Each column x of their rows moves to a panel as v =
 * inv(L) x, and leaves zeros. Then the whole matrix loses v' inv(D) v, which turns those zeros into
 * inv(B) x, and the block into -inv(B).
 */
final class Elimination {
  static final int PIVOTS = 4;

  /**
   * One logarithm serves many pivots: it is taken once their product passes this, or its inverse.
   */
  private static final double LARGE = 1e100;

  /** The entries of L below its diagonal of ones, and the diagonal of inv(D). */
  record Factor(
      double l10, double l20, double l21, double l30, double l31, double l32, double[] inverses) {
    /** Factors the block at column k of four rows. */
    static Factor of(double[][] rows, int k) {
      double b10 = rows[1][k];
      double b20 = rows[2][k];
      double b30 = rows[3][k];
      double i0 = 1 / rows[0][k];
      double l10 = b10 * i0;
      double l20 = b20 * i0;
      double l30 = b30 * i0;
      double i1 = 1 / (rows[1][k + 1] - l10 * b10);
      double b21 = rows[2][k + 1] - l20 * b10;
      double b31 = rows[3][k + 1] - l30 * b10;
      double l21 = b21 * i1;
      double l31 = b31 * i1;
      double i2 = 1 / (rows[2][k + 2] - l20 * b20 - l21 * b21);
      double b32 = rows[3][k + 2] - l30 * b20 - l31 * b21;
      double l32 = b32 * i2;
      double i3 = 1 / (rows[3][k + 3] - l30 * b30 - l31 * b31 - l32 * b32);
      return new Factor(l10, l20, l21, l30, l31, l32, new double[] {i0, i1, i2, i3});
    }
  }

  private final PlainLoops loops;
  private final double[][] matrix;

  /** The pivots' rows. */
  private final double[][] rows = new double[PIVOTS][];

  /** The rows of v. */
  private final double[][] panel;

  Elimination(PlainLoops loops, double[][] matrix) {
    this.loops = loops;
    this.matrix = matrix;
    panel = Matrices.zeros(PIVOTS, matrix[0].length);
  }

  /** Returns the logarithm of the product of the pivots, or NaN if one is not positive. */
  double run(int pivots) {
    double logarithm = 0;
    double product = 1;
    for (int k = 0; k < pivots; k += PIVOTS) {
      for (double inverse : pass(k, Math.min(PIVOTS, pivots - k))) {
        if (!(inverse > 0 && inverse < Double.POSITIVE_INFINITY)) {
          return Double.NaN;
        }
        product *= inverse;
        if (product > LARGE || product < 1 / LARGE) {
          logarithm -= Math.log(product);
          product = 1;
        }
      }
    }
    return logarithm - Math.log(product);
  }

  /** Sweeps some pivots from k on, and returns their inverses. Rows of I make their number up. */
  private double[] pass(int k, int count) {
    for (int r = 0; r < PIVOTS; r++) {
      rows[r] = r < count ? matrix[k + r] : Vectors.unit(matrix[0].length, k + r);
    }
    Factor factor = Factor.of(rows, k);
    for (int r = 0; r < PIVOTS; r++) {
      for (int s = 0; s < PIVOTS; s++) {
        rows[r][k + s] = r == s && r < count ? -1 : 0;
      }
    }
    loops.moveRows(rows, k + PIVOTS, factor, panel);
    moveColumns(k, count, factor);
    loops.eliminate(matrix, panel, factor.inverses());
    return factor.inverses();
  }

  /** Only the lower half is kept, so the right part of the pivots' rows lies in their columns. */
  private void moveColumns(int k, int count, Factor factor) {
    double[] first = panel[0], second = panel[1], third = panel[2], fourth = panel[3];
    for (int i = k + count; i < matrix.length; i++) {
      double[] row = matrix[i];
      double v0 = row[k];
      double v1 = count > 1 ? row[k + 1] - factor.l10 * v0 : 0;
      double v2 = count > 2 ? row[k + 2] - factor.l20 * v0 - factor.l21 * v1 : 0;
      first[i] = v0;
      second[i] = v1;
      third[i] = v2;
      fourth[i] = count > 3 ? row[k + 3] - factor.l30 * v0 - factor.l31 * v1 - factor.l32 * v2 : 0;
      if (count == PIVOTS) {
        row[k] = row[k + 1] = row[k + 2] = row[k + 3] = 0;
      } else {
        Arrays.fill(row, k, k + count, 0);
      }
    }
  }
}
