package hammerspark.estimators.numerics;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The loops on the Vector API. {@link Platform} loads this class only where that module is on. */
final class VectorLoops extends PlainLoops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Below this length, adding up the lanes costs more than the vectors save. */
  private static final int SHORT = 64;

  VectorLoops() {
    if (LANES < 2 || LANES > Matrices.PADDING) {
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
    DoubleVector first = all(0);
    DoubleVector second = all(0);
    int i = 0;
    for (; i + 2 * LANES <= length; i += 2 * LANES) {
      first = load(x, xFrom + i).fma(load(y, yFrom + i), first);
      second = load(x, xFrom + i + LANES).fma(load(y, yFrom + i + LANES), second);
    }
    // reduceLanes changes its order once it is compiled, so results would depend on when a fit ran.
    double[] lanes = new double[LANES];
    first.add(second).intoArray(lanes, 0);
    return Vectors.sum(lanes) + super.dot(x, xFrom + i, y, yFrom + i, length - i);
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
  public double[][] correlate(double[][] fixed, int from, double[] sliding, int length, int width) {
    int tile = 4 * LANES;
    double[][] result = Matrices.zeros(fixed.length, (width + tile - 1) / tile * tile);
    int last = fixed.length - 1;
    for (int a = 0; a <= last; a += 3) {
      int b = Math.min(a + 1, last);
      int c = Math.min(a + 2, last);
      for (int at = 0; at < width; at += tile) {
        correlateTile(
            fixed[a], fixed[b], fixed[c], from, sliding, length, at, result[a], result[b],
            result[c]);
      }
    }
    return result;
  }

  /** Three signals against four vectors of lags: twelve sums that stay in registers. */
  private static void correlateTile(
      double[] first,
      double[] second,
      double[] third,
      int from,
      double[] sliding,
      int length,
      int at,
      double[] firstOut,
      double[] secondOut,
      double[] thirdOut) {
    DoubleVector a0 = all(0), a1 = a0, a2 = a0, a3 = a0;
    DoubleVector b0 = a0, b1 = a0, b2 = a0, b3 = a0;
    DoubleVector c0 = a0, c1 = a0, c2 = a0, c3 = a0;
    for (int t = 0; t < length; t++) {
      DoubleVector x = all(first[from + t]);
      DoubleVector y = all(second[from + t]);
      DoubleVector z = all(third[from + t]);
      DoubleVector window = load(sliding, t + at);
      a0 = window.fma(x, a0);
      b0 = window.fma(y, b0);
      c0 = window.fma(z, c0);
      window = load(sliding, t + at + LANES);
      a1 = window.fma(x, a1);
      b1 = window.fma(y, b1);
      c1 = window.fma(z, c1);
      window = load(sliding, t + at + 2 * LANES);
      a2 = window.fma(x, a2);
      b2 = window.fma(y, b2);
      c2 = window.fma(z, c2);
      window = load(sliding, t + at + 3 * LANES);
      a3 = window.fma(x, a3);
      b3 = window.fma(y, b3);
      c3 = window.fma(z, c3);
    }
    a0.intoArray(firstOut, at);
    a1.intoArray(firstOut, at + LANES);
    a2.intoArray(firstOut, at + 2 * LANES);
    a3.intoArray(firstOut, at + 3 * LANES);
    b0.intoArray(secondOut, at);
    b1.intoArray(secondOut, at + LANES);
    b2.intoArray(secondOut, at + 2 * LANES);
    b3.intoArray(secondOut, at + 3 * LANES);
    c0.intoArray(thirdOut, at);
    c1.intoArray(thirdOut, at + LANES);
    c2.intoArray(thirdOut, at + 2 * LANES);
    c3.intoArray(thirdOut, at + 3 * LANES);
  }

  @Override
  public void combine(double[][] rows, double[] weights, double[] out) {
    Arrays.fill(out, 0);
    int k = 0;
    for (; k + 2 < rows.length; k += 3) {
      addThree(rows[k], rows[k + 1], rows[k + 2], weights, k, out);
    }
    for (; k < rows.length; k++) {
      addScaled(weights[k], rows[k], 0, out, 0, out.length);
    }
  }

  private static void addThree(
      double[] x, double[] y, double[] z, double[] weights, int at, double[] out) {
    DoubleVector first = all(weights[at]);
    DoubleVector second = all(weights[at + 1]);
    DoubleVector third = all(weights[at + 2]);
    int i = 0;
    for (; i + LANES <= out.length; i += LANES) {
      load(x, i)
          .fma(first, load(y, i).fma(second, load(z, i).fma(third, load(out, i))))
          .intoArray(out, i);
    }
    for (; i < out.length; i++) {
      out[i] += weights[at] * x[i] + weights[at + 1] * y[i] + weights[at + 2] * z[i];
    }
  }

  @Override
  void eliminate(
      double[][] matrix,
      double[] first,
      double firstInverse,
      double[] second,
      double secondInverse) {
    int at = 0;
    for (; at + 4 * LANES <= first.length; at += 4 * LANES) {
      eliminateTile(matrix, first, firstInverse, second, secondInverse, at);
    }
    for (; at < first.length; at += LANES) {
      DoubleVector p = load(first, at);
      DoubleVector q = load(second, at);
      for (int i = 0; i < matrix.length; i++) {
        double[] row = matrix[i];
        if (row != first && row != second) {
          q.fma(
                  all(-second[i] * secondInverse),
                  p.fma(all(-first[i] * firstInverse), load(row, at)))
              .intoArray(row, at);
        }
      }
    }
  }

  private static void eliminateTile(
      double[][] matrix,
      double[] first,
      double firstInverse,
      double[] second,
      double secondInverse,
      int at) {
    DoubleVector p0 = load(first, at);
    DoubleVector p1 = load(first, at + LANES);
    DoubleVector p2 = load(first, at + 2 * LANES);
    DoubleVector p3 = load(first, at + 3 * LANES);
    DoubleVector q0 = load(second, at);
    DoubleVector q1 = load(second, at + LANES);
    DoubleVector q2 = load(second, at + 2 * LANES);
    DoubleVector q3 = load(second, at + 3 * LANES);
    for (int i = 0; i < matrix.length; i++) {
      double[] row = matrix[i];
      if (row != first && row != second) {
        DoubleVector x = all(-first[i] * firstInverse);
        DoubleVector y = all(-second[i] * secondInverse);
        q0.fma(y, p0.fma(x, load(row, at))).intoArray(row, at);
        q1.fma(y, p1.fma(x, load(row, at + LANES))).intoArray(row, at + LANES);
        q2.fma(y, p2.fma(x, load(row, at + 2 * LANES))).intoArray(row, at + 2 * LANES);
        q3.fma(y, p3.fma(x, load(row, at + 3 * LANES))).intoArray(row, at + 3 * LANES);
      }
    }
  }
}
