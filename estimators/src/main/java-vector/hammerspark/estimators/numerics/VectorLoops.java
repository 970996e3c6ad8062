package hammerspark.estimators.numerics;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The loops on the Vector API. {@link Platform} loads this class only where that module is on. */
final class VectorLoops extends PlainLoops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Below this length, adding up the lanes costs more than the vectors save. */
  private static final int SHORT = 4 * LANES;

  /** From this length on, two sums are too few: each step would wait for the one before. */
  private static final int LONG = 32 * LANES;

  VectorLoops() {
    if (LANES < 2 || 2 * LANES > Matrices.PADDING) {
      throw new UnsupportedOperationException("vectors of " + LANES + " doubles");
    }
  }

  private static DoubleVector load(double[] array, int at) {
    return DoubleVector.fromArray(SPECIES, array, at);
  }

  private static DoubleVector all(double value) {
    return DoubleVector.broadcast(SPECIES, value);
  }

  @Override
  public double dot(double[] x, int xFrom, double[] y, int yFrom, int length) {
    if (length < SHORT) {
      return super.dot(x, xFrom, y, yFrom, length);
    }
    if (length >= LONG) {
      int body = length - length % (4 * LANES);
      return longDot(x, xFrom, y, yFrom, body)
          + super.dot(x, xFrom + body, y, yFrom + body, length - body);
    }
    DoubleVector first = all(0);
    DoubleVector second = all(0);
    int i = 0;
    for (; i + 2 * LANES <= length; i += 2 * LANES) {
      first = load(x, xFrom + i).fma(load(y, yFrom + i), first);
      second = load(x, xFrom + i + LANES).fma(load(y, yFrom + i + LANES), second);
    }

    if (i + LANES <= length) {
      first = load(x, xFrom + i).fma(load(y, yFrom + i), first);
      i += LANES;
    }
    double sum = total(first.add(second));
    for (; i < length; i++) {
      sum += x[xFrom + i] * y[yFrom + i];
    }
    return sum;
  }

  /** The length is a multiple of four vectors. */
  private static double longDot(double[] x, int xFrom, double[] y, int yFrom, int length) {
    DoubleVector s0 = all(0), s1 = s0, s2 = s0, s3 = s0;
    for (int i = 0; i < length; i += 4 * LANES) {
      s0 = load(x, xFrom + i).fma(load(y, yFrom + i), s0);
      s1 = load(x, xFrom + i + LANES).fma(load(y, yFrom + i + LANES), s1);
      s2 = load(x, xFrom + i + 2 * LANES).fma(load(y, yFrom + i + 2 * LANES), s2);
      s3 = load(x, xFrom + i + 3 * LANES).fma(load(y, yFrom + i + 3 * LANES), s3);
    }
    return total(s0.add(s1).add(s2.add(s3)));
  }

  /**
   * reduceLanes changes its order once it is compiled, so results would depend on when a fit ran.
   */
  private static double total(DoubleVector x) {
    double sum = x.lane(0) + x.lane(1);
    if (LANES > 2) {
      sum += x.lane(2) + x.lane(3);
    }
    if (LANES > 4) {
      sum += (x.lane(4) + x.lane(5)) + (x.lane(6) + x.lane(7));
    }
    return sum;
  }

  @Override
  public void addGram(double[][] signals, int from, int to, double[][] gram) {
    int body = to - (to - from) % LANES;
    double[] lanes = new double[9 * LANES];
    for (int i = 0; i < signals.length; i += 3) {
      for (int j = 0; j <= i; j += 3) {
        gramTile(signals, i, j, from, body, lanes);
        for (int row = i; row < Math.min(i + 3, signals.length); row++) {
          for (int column = j; column <= Math.min(j + 2, row); column++) {
            int at = (3 * (row - i) + column - j) * LANES;
            double sum = 0;
            for (int lane = 0; lane < LANES; lane++) {
              sum += lanes[at + lane];
            }
            for (int t = body; t < to; t++) {
              sum += signals[row][t] * signals[column][t];
            }
            gram[row][column] += sum;
          }
        }
      }
    }
  }

  /** Three signals against three, which needs a third of the loads of nine inner products. */
  private static void gramTile(double[][] signals, int i, int j, int from, int to, double[] lanes) {
    int last = signals.length - 1;
    double[] a = signals[i], b = signals[Math.min(i + 1, last)], c = signals[Math.min(i + 2, last)];
    double[] x = signals[j], y = signals[Math.min(j + 1, last)], z = signals[Math.min(j + 2, last)];
    DoubleVector ax = all(0),
        ay = ax,
        az = ax,
        bx = ax,
        by = ax,
        bz = ax,
        cx = ax,
        cy = ax,
        cz = ax;
    for (int t = from; t < to; t += LANES) {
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
    ax.intoArray(lanes, 0);
    ay.intoArray(lanes, LANES);
    az.intoArray(lanes, 2 * LANES);
    bx.intoArray(lanes, 3 * LANES);
    by.intoArray(lanes, 4 * LANES);
    bz.intoArray(lanes, 5 * LANES);
    cx.intoArray(lanes, 6 * LANES);
    cy.intoArray(lanes, 7 * LANES);
    cz.intoArray(lanes, 8 * LANES);
  }

  @Override
  public void addScaled(double scale, double[] x, int xFrom, double[] y, int yFrom, int length) {
    DoubleVector factor = all(scale);
    int i = 0;
    for (; i + LANES <= length; i += LANES) {
      load(x, xFrom + i).fma(factor, load(y, yFrom + i)).intoArray(y, yFrom + i);
    }
    for (; i < length; i++) {
      y[yFrom + i] += scale * x[xFrom + i];
    }
  }

  @Override
  public void convolve(double[] taps, int delay, double[] x, double past, double[] y) {
    int from = (int) Math.min(y.length, (long) delay + taps.length - 1);
    int to = y.length - (y.length - from) % (4 * LANES);
    convolveRows(taps, delay, x, past, y, delay, from);
    convolveTile(taps, delay, x, past, y, from, to);
    convolveRows(taps, delay, x, past, y, to, y.length);
  }

  private static void convolveTile(
      double[] taps, int delay, double[] x, double past, double[] y, int from, int to) {
    DoubleVector level = all(past);
    for (int t = from; t < to; t += 4 * LANES) {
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
  }

  @Override
  public double[][] correlate(double[][] fixed, int from, double[] sliding, int length, int width) {
    int tile = 4 * LANES;
    double[][] result = Matrices.zeros(fixed.length, (width + tile - 1) / tile * tile);
    for (int a = 0; a < fixed.length; a += 2) {
      int b = Math.min(a + 1, fixed.length - 1);
      int at = 0;
      for (; a == b && at + tile < width; at += 2 * tile) {
        correlateWideTile(fixed[a], from, sliding, length, at, result[a]);
      }
      for (; at < width; at += tile) {
        correlateTile(fixed[a], fixed[b], from, sliding, length, at, result[a], result[b]);
      }
    }
    return result;
  }

  /** One signal against eight vectors of lags. */
  private static void correlateWideTile(
      double[] signal, int from, double[] sliding, int length, int at, double[] out) {
    DoubleVector s0 = all(0), s1 = s0, s2 = s0, s3 = s0, s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    for (int t = 0; t < length; t++) {
      DoubleVector x = all(signal[from + t]);
      s0 = load(sliding, t + at).fma(x, s0);
      s1 = load(sliding, t + at + LANES).fma(x, s1);
      s2 = load(sliding, t + at + 2 * LANES).fma(x, s2);
      s3 = load(sliding, t + at + 3 * LANES).fma(x, s3);
      s4 = load(sliding, t + at + 4 * LANES).fma(x, s4);
      s5 = load(sliding, t + at + 5 * LANES).fma(x, s5);
      s6 = load(sliding, t + at + 6 * LANES).fma(x, s6);
      s7 = load(sliding, t + at + 7 * LANES).fma(x, s7);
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
   * Two signals against four vectors of lags. More sums than eight spill out of AVX2's registers.
   * So do these eight if the compiler inlines the method, which its length prevents.
   */
  private static void correlateTile(
      double[] first,
      double[] second,
      int from,
      double[] sliding,
      int length,
      int at,
      double[] firstOut,
      double[] secondOut) {
    DoubleVector a0 = all(0), a1 = all(0), a2 = all(0), a3 = all(0);
    DoubleVector b0 = all(0), b1 = all(0), b2 = all(0), b3 = all(0);
    for (int t = 0; t < length; t++) {
      DoubleVector x = all(first[from + t]);
      DoubleVector y = all(second[from + t]);
      DoubleVector window = load(sliding, t + at);
      a0 = window.fma(x, a0);
      b0 = window.fma(y, b0);
      window = load(sliding, t + at + LANES);
      a1 = window.fma(x, a1);
      b1 = window.fma(y, b1);
      window = load(sliding, t + at + 2 * LANES);
      a2 = window.fma(x, a2);
      b2 = window.fma(y, b2);
      window = load(sliding, t + at + 3 * LANES);
      a3 = window.fma(x, a3);
      b3 = window.fma(y, b3);
    }
    a0.intoArray(firstOut, at);
    a1.intoArray(firstOut, at + LANES);
    a2.intoArray(firstOut, at + 2 * LANES);
    a3.intoArray(firstOut, at + 3 * LANES);
    b0.intoArray(secondOut, at);
    b1.intoArray(secondOut, at + LANES);
    b2.intoArray(secondOut, at + 2 * LANES);
    b3.intoArray(secondOut, at + 3 * LANES);
  }

  @Override
  public void combine(double[][] rows, double[] weights, double[] out) {
    if (out.length < LANES) {
      super.combine(rows, weights, out);
      return;
    }
    for (int at = 0; at < out.length; at += 4 * LANES) {
      combineTile(rows, weights, out, at);
    }
  }

  /**
   * A vector that would pass the end of the rows ends with them, and repeats a part of the one
   * before.
   */
  private static void combineTile(double[][] rows, double[] weights, double[] out, int at) {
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

  @Override
  public double[] positions(double[] x, double low, double high) {
    return x.length < LANES ? super.positions(x, low, high) : positionsTile(x, low, high);
  }

  private static double[] positionsTile(double[] x, double low, double high) {
    double[] positions = new double[x.length];
    DoubleVector from = all(low), half = all((high - low) / 2), one = all(1), least = all(-1);
    for (int t = 0; t < x.length; t += LANES) {
      int at = Math.min(t, x.length - LANES);
      load(x, at).sub(from).div(half).sub(one).min(one).max(least).intoArray(positions, at);
    }
    return positions;
  }

  @Override
  public double[] series(double[] weights, double[] falls, double[] x) {
    int last = x.length - 4 * LANES;
    if (last < 0) {
      return super.series(weights, falls, x);
    }
    double[] out = new double[x.length];
    for (int at = 0; at < x.length; at += 4 * LANES) {
      seriesTile(weights, falls, x, out, Math.min(at, last));
    }
    return out;
  }

  private static void seriesTile(
      double[] weights, double[] falls, double[] x, double[] out, int at) {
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

  @Override
  public double[][] resonate(double[] first, double[] second, double[] drive, double[] target) {
    int width = (first.length + LANES - 1) / LANES * LANES;
    double[][] sums = Matrices.zeros(5, width);
    double[] near = Arrays.copyOf(Vectors.scaled(-1, first), width);
    double[] far = Arrays.copyOf(Vectors.scaled(-1, second), width);
    for (int at = 0; at < width; at += LANES) {
      resonateTile(near, far, drive, target, sums, at);
    }
    return sums;
  }

  private static void resonateTile(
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

  @Override
  void moveRows(double[][] rows, int columns, Elimination.Factor factor, double[][] panel) {
    DoubleVector l10 = all(-factor.l10());
    DoubleVector l20 = all(-factor.l20());
    DoubleVector l21 = all(-factor.l21());
    DoubleVector l30 = all(-factor.l30());
    DoubleVector l31 = all(-factor.l31());
    DoubleVector l32 = all(-factor.l32());
    DoubleVector zero = all(0);
    for (int at = 0; at < columns; at += LANES) {
      DoubleVector v0 = load(rows[0], at);
      DoubleVector v1 = v0.fma(l10, load(rows[1], at));
      DoubleVector v2 = v1.fma(l21, v0.fma(l20, load(rows[2], at)));
      DoubleVector v3 = v2.fma(l32, v1.fma(l31, v0.fma(l30, load(rows[3], at))));
      v0.intoArray(panel[0], at);
      v1.intoArray(panel[1], at);
      v2.intoArray(panel[2], at);
      v3.intoArray(panel[3], at);
      zero.intoArray(rows[0], at);
      zero.intoArray(rows[1], at);
      zero.intoArray(rows[2], at);
      zero.intoArray(rows[3], at);
    }
  }

  @Override
  void eliminate(double[][] matrix, double[][] panel, double[] inverses) {
    for (int at = 0; at < matrix.length; at += 2 * LANES) {
      eliminateTile(matrix, panel, inverses, at);
    }
  }

  /** Two vectors of columns, from the diagonal down. */
  private static void eliminateTile(
      double[][] matrix, double[][] panel, double[] inverses, int at) {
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
