package hammerspark.estimators.numerics;

import static hammerspark.estimators.numerics.Lanes.LANES;
import static hammerspark.estimators.numerics.Lanes.all;
import static hammerspark.estimators.numerics.Lanes.load;

import jdk.incubator.vector.DoubleVector;

/** The innermost loops of {@link VectorLoops} that work on matrices. */
final class MatrixTiles {
  private MatrixTiles() {}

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

  /** Does eight vectors of {@link Loops#addEarlier}, which stay in the first-level cache. */
  static void addEarlierTile(double[][] weights, double[][] signals, int at) {
    for (int k = signals.length - 1; k > 0; k--) {
      double[] own = signals[k], shares = weights[k];
      DoubleVector s0 = load(own, at), s1 = load(own, at + LANES);
      DoubleVector s2 = load(own, at + 2 * LANES), s3 = load(own, at + 3 * LANES);
      DoubleVector s4 = load(own, at + 4 * LANES), s5 = load(own, at + 5 * LANES);
      DoubleVector s6 = load(own, at + 6 * LANES), s7 = load(own, at + 7 * LANES);
      for (int j = 0; j < k; j++) {
        double[] other = signals[j];
        DoubleVector share = all(shares[j]);
        s0 = load(other, at).fma(share, s0);
        s1 = load(other, at + LANES).fma(share, s1);
        s2 = load(other, at + 2 * LANES).fma(share, s2);
        s3 = load(other, at + 3 * LANES).fma(share, s3);
        s4 = load(other, at + 4 * LANES).fma(share, s4);
        s5 = load(other, at + 5 * LANES).fma(share, s5);
        s6 = load(other, at + 6 * LANES).fma(share, s6);
        s7 = load(other, at + 7 * LANES).fma(share, s7);
      }
      s0.intoArray(own, at);
      s1.intoArray(own, at + LANES);
      s2.intoArray(own, at + 2 * LANES);
      s3.intoArray(own, at + 3 * LANES);
      s4.intoArray(own, at + 4 * LANES);
      s5.intoArray(own, at + 5 * LANES);
      s6.intoArray(own, at + 6 * LANES);
      s7.intoArray(own, at + 7 * LANES);
    }
  }

  /** Four weights, from some first one on. The last stands in for any that are lacking. */
  static void combineFourTile(double[][] rows, double[][] weights, int first, double[][] out) {
    int second = first + 1,
        third = Math.min(first + 2, out.length - 1),
        fourth = Math.min(first + 3, out.length - 1);
    double[] a = weights[first], b = weights[second], c = weights[third], d = weights[fourth];
    int length = out[first].length;
    for (int from = 0; from < length; from += 2 * LANES) {
      int at = Math.min(from, length - 2 * LANES);
      DoubleVector a0 = all(0), b0 = a0, c0 = a0, d0 = a0, a1 = a0, b1 = a0, c1 = a0, d1 = a0;
      for (int k = 0; k < rows.length; k++) {
        DoubleVector near = load(rows[k], at), far = load(rows[k], at + LANES);
        DoubleVector weight = all(a[k]);
        a0 = near.fma(weight, a0);
        a1 = far.fma(weight, a1);
        weight = all(b[k]);
        b0 = near.fma(weight, b0);
        b1 = far.fma(weight, b1);
        weight = all(c[k]);
        c0 = near.fma(weight, c0);
        c1 = far.fma(weight, c1);
        weight = all(d[k]);
        d0 = near.fma(weight, d0);
        d1 = far.fma(weight, d1);
      }
      a0.intoArray(out[first], at);
      a1.intoArray(out[first], at + LANES);
      b0.intoArray(out[second], at);
      b1.intoArray(out[second], at + LANES);
      c0.intoArray(out[third], at);
      c1.intoArray(out[third], at + LANES);
      d0.intoArray(out[fourth], at);
      d1.intoArray(out[fourth], at + LANES);
    }
  }

  /**
   * Adds two terms to one row of {@link Loops#downDiagonals}, whose sums so far begin at some
   * place.
   */
  static void downTile(
      double level,
      double a,
      double[] x,
      double b,
      double[] y,
      double[] sums,
      int from,
      double[] scale,
      double own,
      double[] row) {
    DoubleVector common = all(level), first = all(a), second = all(b), factor = all(own);
    // Rows are short, so this must not be a loop with a fixed end.
    for (int at = 0; at + LANES <= row.length; at += LANES) {
      DoubleVector sum =
          load(y, at).fma(second, load(x, at).fma(first, common)).add(load(sums, from + at));
      sum.intoArray(sums, from + at);
      sum.mul(load(scale, at)).mul(factor).intoArray(row, at);
    }
  }

  /** Does {@link Loops#upDiagonals}, with zeros in which to add up each diagonal. */
  static void upTile(double[] x, double[] scale, double[][] matrix, double[] sums, double[][] out) {
    for (int j = out.length - 1, from = 0; j >= 0; j--, from++) {
      double[] own = matrix[j], row = out[j];
      DoubleVector share = all(x[j]), factor = all(-scale[j]);
      for (int at = 0; at < row.length; at += LANES) {
        DoubleVector sum =
            load(own, at)
                .mul(load(scale, at))
                .fma(factor, load(x, at).mul(share))
                .add(load(sums, from + at));
        sum.intoArray(sums, from + at);
        sum.intoArray(row, at);
      }
    }
  }
}
