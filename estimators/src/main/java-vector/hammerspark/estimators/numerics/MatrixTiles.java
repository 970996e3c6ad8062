package hammerspark.estimators.numerics;

import static hammerspark.estimators.numerics.Lanes.LANES;
import static hammerspark.estimators.numerics.Lanes.all;
import static hammerspark.estimators.numerics.Lanes.load;

import jdk.incubator.vector.DoubleVector;

/** The innermost loops of {@link VectorLoops} that work on matrices. */
final class MatrixTiles {
  private MatrixTiles() {}

  /**
   * Adds the products of three signals with three, over one vector in every step, to nine places
   * that are a step apart. That needs a third of the loads of nine inner products.
   */
  static void gramTile(
      double[][] signals, int i, int j, int from, int to, int step, double[] sums, int at) {
    int last = signals.length - 1;
    double[] a = signals[i], b = signals[Math.min(i + 1, last)], c = signals[Math.min(i + 2, last)];
    double[] x = signals[j], y = signals[Math.min(j + 1, last)], z = signals[Math.min(j + 2, last)];
    DoubleVector ax = load(sums, at), ay = load(sums, at + step), az = load(sums, at + 2 * step);
    DoubleVector bx = load(sums, at + 3 * step), by = load(sums, at + 4 * step);
    DoubleVector bz = load(sums, at + 5 * step), cx = load(sums, at + 6 * step);
    DoubleVector cy = load(sums, at + 7 * step), cz = load(sums, at + 8 * step);
    for (int t = from; t < to; t += step) {
      DoubleVector first = load(x, t), second = load(y, t), third = load(z, t);
      DoubleVector row = load(a, t);
      ax = row.fma(first, ax);
      ay = row.fma(second, ay);
      az = row.fma(third, az);
      row = load(b, t);
      bx = row.fma(first, bx);
      by = row.fma(second, by);
      bz = row.fma(third, bz);
      row = load(c, t);
      cx = row.fma(first, cx);
      cy = row.fma(second, cy);
      cz = row.fma(third, cz);
    }
    ax.intoArray(sums, at);
    ay.intoArray(sums, at + step);
    az.intoArray(sums, at + 2 * step);
    bx.intoArray(sums, at + 3 * step);
    by.intoArray(sums, at + 4 * step);
    bz.intoArray(sums, at + 5 * step);
    cx.intoArray(sums, at + 6 * step);
    cy.intoArray(sums, at + 7 * step);
    cz.intoArray(sums, at + 8 * step);
  }

  /**
   * Sets the vector at an index to the inner products in its lanes, of all places before some end.
   */
  static void dotAbreastTile(double[] x, double[] y, int end, double[] out, int at) {
    int width = Abreast.WIDTH;
    DoubleVector s0 = all(0), s1 = s0, s2 = s0, s3 = s0;
    int i = at % width;
    for (; i < end - 3 * width; i += 4 * width) {
      s0 = load(x, i).fma(load(y, i), s0);
      s1 = load(x, i + width).fma(load(y, i + width), s1);
      s2 = load(x, i + 2 * width).fma(load(y, i + 2 * width), s2);
      s3 = load(x, i + 3 * width).fma(load(y, i + 3 * width), s3);
    }
    for (; i < end; i += width) {
      s0 = load(x, i).fma(load(y, i), s0);
    }
    s0.add(s1).add(s2.add(s3)).intoArray(out, at);
  }

  /**
   * A vector that would pass the end of the rows ends with them, and repeats a part of the one
   * before.
   */
  static void combineTile(double[][] rows, double[] weights, double[] out, int at) {
    int last = out.length - LANES;
    int at0 = Math.min(at, last), at1 = Math.min(at + LANES, last);
    int at2 = Math.min(at + 2 * LANES, last), at3 = Math.min(at + 3 * LANES, last);
    DoubleVector s0 = all(0), s1 = s0, s2 = s0, s3 = s0;
    for (int k = 0; k < rows.length; k++) {
      double[] row = rows[k];
      DoubleVector weight = all(weights[k]);
      s0 = load(row, at0).fma(weight, s0);
      s1 = load(row, at1).fma(weight, s1);
      s2 = load(row, at2).fma(weight, s2);
      s3 = load(row, at3).fma(weight, s3);
    }
    s0.intoArray(out, at0);
    s1.intoArray(out, at1);
    s2.intoArray(out, at2);
    s3.intoArray(out, at3);
  }

  /** Two vectors of columns, from the diagonal down. */
  static void eliminateTile(double[][] matrix, double[][] panel, double[] inverses, int at) {
    double[] first = panel[0];
    double[] second = panel[1];
    double[] third = panel[2];
    double[] fourth = panel[3];
    DoubleVector a0 = load(first, at).mul(all(-inverses[0]));
    DoubleVector a1 = load(first, at + LANES).mul(all(-inverses[0]));
    DoubleVector b0 = load(second, at).mul(all(-inverses[1]));
    DoubleVector b1 = load(second, at + LANES).mul(all(-inverses[1]));
    DoubleVector c0 = load(third, at).mul(all(-inverses[2]));
    DoubleVector c1 = load(third, at + LANES).mul(all(-inverses[2]));
    DoubleVector d0 = load(fourth, at).mul(all(-inverses[3]));
    DoubleVector d1 = load(fourth, at + LANES).mul(all(-inverses[3]));
    for (int i = at; i < matrix.length; i++) {
      double[] row = matrix[i];
      DoubleVector weight = all(first[i]);
      DoubleVector left = a0.fma(weight, load(row, at));
      DoubleVector right = a1.fma(weight, load(row, at + LANES));
      weight = all(second[i]);
      left = b0.fma(weight, left);
      right = b1.fma(weight, right);
      weight = all(third[i]);
      left = c0.fma(weight, left);
      right = c1.fma(weight, right);
      weight = all(fourth[i]);
      d0.fma(weight, left).intoArray(row, at);
      d1.fma(weight, right).intoArray(row, at + LANES);
    }
  }
}
