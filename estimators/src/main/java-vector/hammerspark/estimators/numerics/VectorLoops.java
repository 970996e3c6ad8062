package hammerspark.estimators.numerics;

import static hammerspark.estimators.numerics.Lanes.LANES;
import static hammerspark.estimators.numerics.Lanes.all;
import static hammerspark.estimators.numerics.Lanes.load;
import static hammerspark.estimators.numerics.Lanes.total;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/**
 * The loops on the Vector API. {@link Platform} loads this class only where that module is on.
 *
 * <p>The compiler takes the checks of an index out of a loop only if that has a constant step and a
 * fixed end. An index that is the loop's own, plus a constant, then costs nothing. Long loops are
 * written so. Short ones are not, since that also adds a loop before and after.
 */
final class VectorLoops extends PlainLoops {

  /** Below this length, adding up the lanes costs more than the vectors save. */
  private static final int SHORT = 2 * LANES;

  /** From this length on, two sums are too few: each step would wait for the one before. */
  private static final int LONG = 32 * LANES;

  /** A loop over so few taps costs more than their products. */
  private static final int FEW_TAPS = 3;

  /** So does one over so few terms of a series. */
  private static final int FEW_TERMS = 5;

  /** So few signals are added to each other fastest pair by pair. */
  private static final int FEW_SIGNALS = 3;

  /** A vector from index k of it is one in its last k lanes, and zero in the others. */
  private static final double[] UNSEEN =
      Vectors.concat(new double[LANES], Vectors.filled(LANES, 1));

  VectorLoops() {
    if (LANES < 2 || 2 * LANES > Matrices.PADDING) {
      throw new UnsupportedOperationException("vectors of " + LANES + " doubles");
    }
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
    // The last vector ends with the signals, and its lanes that were seen before count for zero.
    DoubleVector last = load(x, xFrom + length - LANES).mul(load(UNSEEN, length - i));
    return total(first.add(last.fma(load(y, yFrom + length - LANES), second)));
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

  @Override
  public void addGram(double[][] signals, int from, int to, double[][] gram) {
    GramTiles.addGram(signals, from, to, gram);
  }

  @Override
  public double[][] gramAbreast(double[][] signals) {
    return GramTiles.gramAbreast(signals);
  }

  @Override
  public void dotAbreast(double[] x, double[] y, int places, double[] out, int place) {
    for (int lane = 0; lane < Abreast.WIDTH; lane += LANES) {
      MatrixTiles.dotAbreastTile(x, y, places * Abreast.WIDTH, out, place * Abreast.WIDTH + lane);
    }
  }

  @Override
  public void substituteAbreast(double[] row, double[] b, double[] x, int place) {
    dotAbreast(row, x, place, x, place);
    for (int at = place * Abreast.WIDTH; at < (place + 1) * Abreast.WIDTH; at += LANES) {
      load(b, at).sub(load(x, at)).mul(load(row, at)).intoArray(x, at);
    }
  }

  @Override
  public void subtractAbreast(double[] row, double[] x, int place) {
    int end = place * Abreast.WIDTH;
    for (int lane = 0; lane < Abreast.WIDTH; lane += LANES) {
      DoubleVector found = load(x, end + lane).mul(load(row, end + lane));
      found.intoArray(x, end + lane);
      DoubleVector weight = found.mul(all(-1));
      for (int i = lane; i < end; i += Abreast.WIDTH) {
        load(row, i).fma(weight, load(x, i)).intoArray(x, i);
      }
    }
  }

  @Override
  public void addScaled(double scale, double[] x, int xFrom, double[] y, int yFrom, int length) {
    int i =
        length >= LONG && xFrom == yFrom
            ? addScaledTile(scale, x, y, xFrom, xFrom + length) - xFrom
            : 0;
    DoubleVector factor = all(scale);
    for (; i + LANES <= length; i += LANES) {
      load(x, xFrom + i).fma(factor, load(y, yFrom + i)).intoArray(y, yFrom + i);
    }
    for (; i < length; i++) {
      y[yFrom + i] += scale * x[xFrom + i];
    }
  }

  /** Returns where its whole vectors end. */
  private static int addScaledTile(double scale, double[] x, double[] y, int from, int to) {
    DoubleVector factor = all(scale);
    int end = to - (to - from) % LANES;
    for (int i = from; i < end; i += LANES) {
      load(x, i).fma(factor, load(y, i)).intoArray(y, i);
    }
    return end;
  }

  @Override
  public void addEarlier(double[][] weights, double[][] signals) {
    int at = 0;
    for (; signals.length > FEW_SIGNALS && at + 8 * LANES <= signals[0].length; at += 8 * LANES) {
      MatrixTiles.addEarlierTile(weights, signals, at);
    }
    addEarlierFrom(at, weights, signals);
  }

  @Override
  public void convolve(double[] taps, int delay, double[] x, double past, double[] y, int first) {
    int reached =
        (int) Math.min(y.length, (long) first + delay + Math.max(FEW_TAPS, taps.length) - 1);
    int from = reached + (y.length - reached) % LANES;
    if (taps.length <= FEW_TAPS) {
      SignalTiles.threeTapsTile(Arrays.copyOf(taps, FEW_TAPS), delay, x, past, y, from);
    } else {
      SignalTiles.convolveTile(taps, delay, x, past, y, from, y.length);
    }
    convolveRows(taps, delay, x, past, y, first, first, from);
  }

  @Override
  public double sum(double[] x) {
    return x.length < LONG ? super.sum(x) : sumTile(x);
  }

  private static double sumTile(double[] x) {
    DoubleVector first = all(0), second = first;
    int i = 0;
    for (int end = x.length - x.length % (2 * LANES); i < end; i += 2 * LANES) {
      first = first.add(load(x, i));
      second = second.add(load(x, i + LANES));
    }
    double sum = total(first.add(second));
    for (; i < x.length; i++) {
      sum += x[i];
    }
    return sum;
  }

  @Override
  public double distance(double[] x, double level, double factor, double[] y) {
    int body = x.length - x.length % (2 * LANES);
    return distanceTile(x, level, factor, y, body) + distanceFrom(body, x, level, factor, y);
  }

  private static double distanceTile(double[] x, double level, double factor, double[] y, int end) {
    DoubleVector first = all(0), second = first, mean = all(level), weight = all(-factor);
    for (int i = 0; i < end; i += 2 * LANES) {
      DoubleVector apart = load(y, i).fma(weight, load(x, i).sub(mean));
      first = apart.fma(apart, first);
      apart = load(y, i + LANES).fma(weight, load(x, i + LANES).sub(mean));
      second = apart.fma(apart, second);
    }
    return total(first.add(second));
  }

  @Override
  public double outwards(double[] x, double xLevel, double[] y, double yLevel) {
    int body = x.length - x.length % LANES;
    return SignalTiles.outwardsTile(x, xLevel, y, yLevel, body)
        + outwardsFrom(body, x, xLevel, y, yLevel);
  }

  @Override
  public double[][] correlate(double[][] fixed, int from, double[] sliding, int length, int width) {
    int tile = 2 * LANES;
    double[][] result =
        Matrices.zeros(fixed.length, (width + 2 * tile - 1) / (2 * tile) * 2 * tile);
    double[] sums = new double[4 * tile];
    for (int a = 0; a < fixed.length; a += 4) {
      int at = 0;
      for (; a == fixed.length - 1 && at + 2 * tile < width; at += 4 * tile) {
        SignalTiles.correlateWideTile(fixed[a], from, sliding, length, at, result[a]);
      }
      for (; at < width; at += tile) {
        SignalTiles.correlateTile(fixed, a, from, sliding, length, at, sums);
        SignalTiles.shareOutTile(sums, result, a, at);
      }
    }
    return result;
  }

  @Override
  public void combine(double[][] rows, double[] weights, double[] out) {
    if (out.length < LANES) {
      super.combine(rows, weights, out);
      return;
    }
    for (int at = 0; at < out.length; at += 4 * LANES) {
      MatrixTiles.combineTile(rows, weights, out, at);
    }
  }

  @Override
  public void combineAll(double[][] rows, double[][] weights, double[][] out) {
    int a = 0;
    for (; a + 1 < out.length && out[a].length >= 2 * LANES; a += 4) {
      MatrixTiles.combineFourTile(rows, weights, a, out);
    }
    for (; a < out.length; a++) {
      combine(rows, weights[a], out[a]);
    }
  }

  @Override
  public double[] positions(double[] x, double low, double high) {
    return x.length < LANES
        ? super.positions(x, low, high)
        : SignalTiles.positionsTile(x, low, high);
  }

  @Override
  public double[] series(double[] weights, double[] falls, double[] x) {
    int last = x.length - 4 * LANES;
    if (last < 0) {
      return super.series(weights, falls, x);
    }
    if (weights.length <= FEW_TERMS) {
      return SignalTiles.fiveTermsTile(
          Arrays.copyOf(weights, FEW_TERMS), Arrays.copyOf(falls, FEW_TERMS), x);
    }
    double[] out = new double[x.length];
    for (int at = 0; at < x.length; at += 4 * LANES) {
      SignalTiles.seriesTile(weights, falls, x, out, Math.min(at, last));
    }
    return out;
  }

  @Override
  public double[][] resonate(double[] first, double[] second, double[] drive, double[] target) {
    int width = (first.length + LANES - 1) / LANES * LANES;
    double[][] sums = Matrices.zeros(5, width);
    double[] near = Arrays.copyOf(Vectors.scaled(-1, first), width);
    double[] far = Arrays.copyOf(Vectors.scaled(-1, second), width);
    for (int at = 0; at < width; at += LANES) {
      SignalTiles.resonateTile(near, far, drive, target, sums, at);
    }
    return sums;
  }

  @Override
  public void downDiagonals(
      double[] level, double[][] left, double[][] right, double[] scale, int rows, double[][] out) {
    // Each diagonal's sum stays in one place, and a row sees them one place further on than the
    // last.
    double[] sums = new double[rows + scale.length];
    for (int j = 0; j < rows; j++) {
      for (int e = 0; e < left.length; e += 2) {
        int next = Math.min(e + 1, left.length - 1);
        MatrixTiles.downTile(
            e == 0 ? level[j] : 0,
            left[e][j],
            right[e],
            next > e ? left[next][j] : 0,
            right[next],
            sums,
            rows - j,
            scale,
            scale[j],
            out[j]);
      }
    }
  }

  @Override
  public void upDiagonals(double[] x, double[] scale, double[][] matrix, double[][] out) {
    MatrixTiles.upTile(x, scale, matrix, new double[out.length + x.length], out);
  }

  @Override
  void moveRows(double[][] rows, Elimination.Pass pass, double[][] panel) {
    EliminationTiles.moveTile(rows, pass, panel);
  }

  @Override
  void eliminate(
      double[][] matrix, Elimination.Pass pass, double[][] panel, int at, int from, int to) {
    EliminationTiles.eliminateTile(matrix, pass, panel, at, from, to);
  }

  @Override
  int strip() {
    return 2 * LANES;
  }
}
