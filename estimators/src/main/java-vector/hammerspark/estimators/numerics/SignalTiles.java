package hammerspark.estimators.numerics;

import static hammerspark.estimators.numerics.Lanes.LANES;
import static hammerspark.estimators.numerics.Lanes.all;
import static hammerspark.estimators.numerics.Lanes.load;
import static hammerspark.estimators.numerics.Lanes.total;

import jdk.incubator.vector.DoubleVector;

/** The innermost loops of {@link VectorLoops} that filter and bend signals. */
final class SignalTiles {

  private SignalTiles() {}

  /** Goes backwards over a whole number of vectors, four at a time where it can. */
  static void convolveTile(
      double[] taps, int delay, double[] x, double past, double[] y, int from, int to) {
    DoubleVector level = all(past);
    int t = to - 4 * LANES;
    for (; t >= from; t -= 4 * LANES) {
      DoubleVector s0 = all(0), s1 = s0, s2 = s0, s3 = s0;
      for (int k = 0; k < taps.length; k++) {
        DoubleVector tap = all(taps[k]);
        int at = t - delay - k;
        s0 = load(x, at).sub(level).fma(tap, s0);
        s1 = load(x, at + LANES).sub(level).fma(tap, s1);
        s2 = load(x, at + 2 * LANES).sub(level).fma(tap, s2);
        s3 = load(x, at + 3 * LANES).sub(level).fma(tap, s3);
      }
      s0.intoArray(y, t);
      s1.intoArray(y, t + LANES);
      s2.intoArray(y, t + 2 * LANES);
      s3.intoArray(y, t + 3 * LANES);
    }
    for (t += 3 * LANES; t >= from; t -= LANES) {
      DoubleVector sum = all(0);
      for (int k = 0; k < taps.length; k++) {
        sum = load(x, t - delay - k).sub(level).fma(all(taps[k]), sum);
      }
      sum.intoArray(y, t);
    }
  }

  static void threeTapsTile(
      double[] taps, int delay, double[] x, double past, double[] y, int from) {
    DoubleVector level = all(past),
        first = all(taps[0]),
        second = all(taps[1]),
        third = all(taps[2]);
    for (int at = y.length - LANES - delay; at >= from - delay; at -= LANES) {
      DoubleVector sum = load(x, at).sub(level).mul(first);
      sum = load(x, at - 1).sub(level).fma(second, sum);
      load(x, at - 2).sub(level).fma(third, sum).intoArray(y, at + delay);
    }
  }

  /** One signal against eight vectors of lags. */
  static void correlateWideTile(
      double[] signal, int from, double[] sliding, int length, int at, double[] out) {
    DoubleVector s0 = all(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (int t = at, shift = from - at; t < at + length; t++) {
      DoubleVector x = all(signal[t + shift]);
      s0 = load(sliding, t).fma(x, s0);
      s1 = load(sliding, t + LANES).fma(x, s1);
      s2 = load(sliding, t + 2 * LANES).fma(x, s2);
      s3 = load(sliding, t + 3 * LANES).fma(x, s3);
      s4 = load(sliding, t + 4 * LANES).fma(x, s4);
      s5 = load(sliding, t + 5 * LANES).fma(x, s5);
      s6 = load(sliding, t + 6 * LANES).fma(x, s6);
      s7 = load(sliding, t + 7 * LANES).fma(x, s7);
    }
    s0.intoArray(out, at);
    s1.intoArray(out, at + LANES);
    s2.intoArray(out, at + 2 * LANES);
    s3.intoArray(out, at + 3 * LANES);
    s4.intoArray(out, at + 4 * LANES);
    s5.intoArray(out, at + 5 * LANES);
    s6.intoArray(out, at + 6 * LANES);
    s7.intoArray(out, at + 7 * LANES);
  }

  /**
   * Four signals, from some first one on, against two vectors of lags. The last stands in for any
   * that are lacking. With the 16 registers of AVX2, more sums would go to memory in every row. The
   * sums land one after the other in a single array, since more values to keep would crowd the loop
   * too.
   */
  static void correlateTile(
      double[][] fixed, int first, int from, double[] sliding, int length, int at, double[] out) {
    int last = fixed.length - 1;
    double[] a = fixed[first],
        b = fixed[Math.min(first + 1, last)],
        c = fixed[Math.min(first + 2, last)],
        d = fixed[Math.min(first + 3, last)];

    DoubleVector a0 = all(0), b0 = a0, c0 = a0, d0 = a0;
    DoubleVector a1 = a0, b1 = a0, c1 = a0, d1 = a0;
    // The second test serves as it does in GramTiles.gramTile.
    for (int t = from, shift = at - from; t < from + length && t != from + length + 1; t++) {
      DoubleVector near = load(sliding, t + shift), far = load(sliding, t + shift + LANES);
      DoubleVector x = all(a[t]);
      a0 = near.fma(x, a0);
      a1 = far.fma(x, a1);
      x = all(b[t]);
      b0 = near.fma(x, b0);
      b1 = far.fma(x, b1);
      x = all(c[t]);
      c0 = near.fma(x, c0);
      c1 = far.fma(x, c1);
      x = all(d[t]);
      d0 = near.fma(x, d0);
      d1 = far.fma(x, d1);
    }
    a0.intoArray(out, 0);
    a1.intoArray(out, LANES);
    b0.intoArray(out, 2 * LANES);
    b1.intoArray(out, 3 * LANES);
    c0.intoArray(out, 4 * LANES);
    c1.intoArray(out, 5 * LANES);
    d0.intoArray(out, 6 * LANES);
    d1.intoArray(out, 7 * LANES);
  }

  /** Puts the sums of a {@link #correlateTile} into their rows. */
  static void shareOutTile(double[] sums, double[][] rows, int first, int at) {
    for (int row = first; row < Math.min(first + 4, rows.length); row++) {
      load(sums, 2 * LANES * (row - first)).intoArray(rows[row], at);
      load(sums, 2 * LANES * (row - first) + LANES).intoArray(rows[row], at + LANES);
    }
  }

  static double outwardsTile(double[] x, double xLevel, double[] y, double yLevel, int end) {
    DoubleVector zero = all(0),
        above = zero,
        below = zero,
        middle = all(xLevel),
        level = all(yLevel);
    for (int t = 0; t < end; t += LANES) {
      DoubleVector side = load(x, t), value = load(y, t).sub(level);
      above = above.add(zero.blend(value, middle.lt(side)));
      below = below.add(zero.blend(value, side.lt(middle)));
    }
    return total(above.sub(below));
  }

  static double[] positionsTile(double[] x, double low, double high) {
    double[] positions = new double[x.length];
    DoubleVector from = all(low), half = all((high - low) / 2), one = all(1), least = all(-1);
    for (int t = 0; t < x.length; t += LANES) {
      int at = Math.min(t, x.length - LANES);
      DoubleVector position = load(x, at).sub(from).div(half).sub(one);
      position
          .blend(one, one.lt(position))
          .blend(least, position.lt(least))
          .intoArray(positions, at);
    }
    return positions;
  }

  /** Does a whole series of five terms, whose weights stay in the registers. */
  static double[] fiveTermsTile(double[] weights, double[] falls, double[] x) {
    double[] out = new double[x.length];
    DoubleVector w0 = all(weights[0]),
        w1 = all(weights[1]),
        w3 = all(weights[3]),
        w4 = all(weights[4]);
    DoubleVector f1 = all(-falls[1]), f2 = all(-falls[2]);
    DoubleVector w2 = w4.fma(all(-falls[3]), all(weights[2]));
    for (int t = 0; t < x.length; t += LANES) {
      int at = Math.min(t, x.length - LANES);
      DoubleVector value = load(x, at);
      DoubleVector third = value.fma(w4, w3), second = value.fma(third, w2);
      DoubleVector first = value.fma(second, third.fma(f2, w1));
      value.fma(first, second.fma(f1, w0)).intoArray(out, at);
    }
    return out;
  }

  static void seriesTile(double[] weights, double[] falls, double[] x, double[] out, int at) {
    DoubleVector s0 = all(weights[weights.length - 1]), s1 = s0, s2 = s0, s3 = s0;
    DoubleVector b0 = all(0), b1 = b0, b2 = b0, b3 = b0;
    for (int k = weights.length - 2; k >= 0; k--) {
      DoubleVector weight = all(weights[k]);
      DoubleVector fall = all(-falls[k + 1]);
      DoubleVector next = load(x, at).fma(s0, b0.fma(fall, weight));
      b0 = s0;
      s0 = next;
      next = load(x, at + LANES).fma(s1, b1.fma(fall, weight));
      b1 = s1;
      s1 = next;
      next = load(x, at + 2 * LANES).fma(s2, b2.fma(fall, weight));
      b2 = s2;
      s2 = next;
      next = load(x, at + 3 * LANES).fma(s3, b3.fma(fall, weight));
      b3 = s3;
      s3 = next;
    }
    s0.intoArray(out, at);
    s1.intoArray(out, at + LANES);
    s2.intoArray(out, at + 2 * LANES);
    s3.intoArray(out, at + 3 * LANES);
  }

  static void resonateTile(
      double[] near, double[] far, double[] drive, double[] target, double[][] sums, int at) {
    DoubleVector first = load(near, at), second = load(far, at);
    DoubleVector late = all(0), later = late, ml = late, ll = late, mt = late, lt = late;
    for (int t = 0; t < drive.length; t++) {
      // The tiny drive keeps a response that dies out from the slow subnormal numbers.
      DoubleVector mode = late.fma(first, later.fma(second, all(drive[t] + Recursion.NEGLIGIBLE)));
      DoubleVector aim = all(target[t]);
      ml = mode.fma(late, ml);
      ll = late.fma(late, ll);
      mt = mode.fma(aim, mt);
      lt = late.fma(aim, lt);
      later = late;
      late = mode;
    }
    late.fma(late, ll).intoArray(sums[0], at);
    ml.intoArray(sums[1], at);
    ll.intoArray(sums[2], at);
    mt.intoArray(sums[3], at);
    lt.intoArray(sums[4], at);
  }
}
