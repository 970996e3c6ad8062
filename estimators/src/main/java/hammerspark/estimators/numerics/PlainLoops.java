package hammerspark.estimators.numerics;

import java.util.Arrays;

/** The loops in the shapes that the JIT compiler vectorises by itself. */
class PlainLoops implements Loops {
  @Override
  public double dot(double[] x, int xFrom, double[] y, int yFrom, int length) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = 0;
    for (; i + 3 < length; i += 4) {
      first += x[xFrom + i] * y[yFrom + i];
      second += x[xFrom + i + 1] * y[yFrom + i + 1];
      third += x[xFrom + i + 2] * y[yFrom + i + 2];
      fourth += x[xFrom + i + 3] * y[yFrom + i + 3];
    }
    for (; i < length; i++) {
      first += x[xFrom + i] * y[yFrom + i];
    }
    return (first + second) + (third + fourth);
  }

  @Override
  public void addGram(double[][] signals, int from, int to, double[][] gram) {
    for (int i = 0; i < signals.length; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i][j] += dot(signals[i], from, signals[j], from, to - from);
      }
    }
  }

  @Override
  public void addScaled(double scale, double[] x, int xFrom, double[] y, int yFrom, int length) {
    for (int i = 0; i < length; i++) {
      y[yFrom + i] += scale * x[xFrom + i];
    }
  }

  @Override
  public void addEarlier(double[][] weights, double[][] signals) {
    addEarlierFrom(0, weights, signals);
  }

  final void addEarlierFrom(int first, double[][] weights, double[][] signals) {
    for (int k = signals.length - 1; k > 0; k--) {
      for (int j = 0; j < k; j++) {
        addScaled(weights[k][j], signals[j], first, signals[k], first, signals[k].length - first);
      }
    }
  }

  @Override
  public void convolve(double[] taps, int delay, double[] x, double past, double[] y, int first) {
    convolveRows(taps, delay, x, past, y, first, first, y.length);
  }

  /** It goes backwards, so that no row of x is overwritten while it is still needed. */
  static void convolveRows(
      double[] taps, int delay, double[] x, double past, double[] y, int first, int from, int to) {
    for (int t = to - 1; t >= from; t--) {
      double sum = 0;
      for (int k = 0; k < Math.min(taps.length, t - first - delay + 1); k++) {
        sum += taps[k] * (x[t - delay - k] - past);
      }
      y[t] = sum;
    }
  }

  @Override
  public double sum(double[] x) {
    // Four sums do not wait for each other.
    double first = 0, second = 0, third = 0, fourth = 0;
    int i = 0;
    for (; i + 3 < x.length; i += 4) {
      first += x[i];
      second += x[i + 1];
      third += x[i + 2];
      fourth += x[i + 3];
    }
    for (; i < x.length; i++) {
      first += x[i];
    }
    return (first + second) + (third + fourth);
  }

  @Override
  public double distance(double[] x, double level, double factor, double[] y) {
    return distanceFrom(0, x, level, factor, y);
  }

  static double distanceFrom(int first, double[] x, double level, double factor, double[] y) {
    double sum = 0;
    for (int i = first; i < x.length; i++) {
      double apart = x[i] - level - factor * y[i];
      sum += apart * apart;
    }
    return sum;
  }

  @Override
  public double outwards(double[] x, double xLevel, double[] y, double yLevel) {
    return outwardsFrom(0, x, xLevel, y, yLevel);
  }

  static double outwardsFrom(int first, double[] x, double xLevel, double[] y, double yLevel) {
    double sum = 0;
    for (int i = first; i < x.length; i++) {
      sum += Math.signum(x[i] - xLevel) * (y[i] - yLevel);
    }
    return sum;
  }

  @Override
  public double[][] gramAbreast(double[][] signals) {
    double[][] gram = Abreast.triangle(signals.length);
    for (int i = 0; i < signals.length; i++) {
      for (int j = 0; j <= i; j++) {
        dotAbreast(signals[i], signals[j], signals[i].length / Abreast.WIDTH, gram[i], j);
      }
    }
    return gram;
  }

  @Override
  public void dotAbreast(double[] x, double[] y, int places, double[] out, int place) {
    for (int lane = 0; lane < Abreast.WIDTH; lane += 4) {
      double first = 0, second = 0, third = 0, fourth = 0;
      for (int i = lane; i < places * Abreast.WIDTH; i += Abreast.WIDTH) {
        first += x[i] * y[i];
        second += x[i + 1] * y[i + 1];
        third += x[i + 2] * y[i + 2];
        fourth += x[i + 3] * y[i + 3];
      }
      int at = place * Abreast.WIDTH + lane;
      out[at] = first;
      out[at + 1] = second;
      out[at + 2] = third;
      out[at + 3] = fourth;
    }
  }

  @Override
  public void substituteAbreast(double[] row, double[] b, double[] x, int place) {
    dotAbreast(row, x, place, x, place);
    for (int at = place * Abreast.WIDTH; at < (place + 1) * Abreast.WIDTH; at++) {
      x[at] = (b[at] - x[at]) * row[at];
    }
  }

  @Override
  public void subtractAbreast(double[] row, double[] x, int place) {
    int end = place * Abreast.WIDTH;
    for (int lane = 0; lane < Abreast.WIDTH; lane++) {
      double found = x[end + lane] *= row[end + lane];
      for (int i = lane; i < end; i += Abreast.WIDTH) {
        x[i] -= row[i] * found;
      }
    }
  }

  @Override
  public double[][] correlate(double[][] fixed, int from, double[] sliding, int length, int width) {
    double[][] result = new double[fixed.length][width];
    // The compiler vectorises only arrays that share an index, hence the copied windows.
    double[][] windows = new double[4][width];
    int t = 0;
    for (; t + 3 < length; t += 4) {
      for (int k = 0; k < 4; k++) {
        System.arraycopy(sliding, t + k, windows[k], 0, width);
      }
      for (int a = 0; a < fixed.length; a++) {
        addFour(fixed[a], from + t, windows, 0, result[a], width);
      }
    }
    for (; t < length; t++) {
      for (int a = 0; a < fixed.length; a++) {
        addScaled(fixed[a][from + t], sliding, t, result[a], 0, width);
      }
    }
    return result;
  }

  @Override
  public void combine(double[][] rows, double[] weights, double[] out) {
    Arrays.fill(out, 0);
    int k = 0;
    for (; k + 3 < rows.length; k += 4) {
      addFour(weights, k, rows, k, out, out.length);
    }
    for (; k < rows.length; k++) {
      addRow(weights[k], rows[k], out);
    }
  }

  @Override
  public void combineAll(double[][] rows, double[][] weights, double[][] out) {
    for (int a = 0; a < out.length; a++) {
      combine(rows, weights[a], out[a]);
    }
  }

  @Override
  public double[] positions(double[] x, double low, double high) {
    double[] positions = new double[x.length];
    for (int t = 0; t < x.length; t++) {
      positions[t] = Math.max(-1, Math.min(1, 2 * (x[t] - low) / (high - low) - 1));
    }
    return positions;
  }

  @Override
  public double[] series(double[] weights, double[] falls, double[] x) {
    double[] current = Vectors.filled(x.length, weights[weights.length - 1]);
    double[] before = new double[x.length];
    for (int k = weights.length - 2; k >= 0; k--) {
      double weight = weights[k];
      double fall = falls[k + 1];
      double[] next = before;
      for (int t = 0; t < x.length; t++) {
        next[t] = x[t] * current[t] + (weight - fall * next[t]);
      }
      before = current;
      current = next;
    }
    return current;
  }

  @Override
  public double[][] resonate(double[] first, double[] second, double[] drive, double[] target) {
    double[][] sums = Matrices.zeros(5, first.length);
    for (int i = 0; i < first.length; i++) {
      double[] mode = Filters.divide(drive, new double[] {1, first[i], second[i]});
      int late = mode.length - 1;
      sums[0][i] = dot(mode, 0, mode, 0, mode.length);
      sums[1][i] = dot(mode, 1, mode, 0, late);
      sums[2][i] = dot(mode, 0, mode, 0, late);
      sums[3][i] = dot(mode, 0, target, 0, mode.length);
      sums[4][i] = dot(mode, 0, target, 1, late);
    }
    return sums;
  }

  @Override
  public void downDiagonals(
      double[] level, double[][] left, double[][] right, double[] scale, int rows, double[][] out) {
    double[] sums = new double[scale.length];
    for (int j = 0; j < rows; j++) {
      System.arraycopy(sums, 0, sums, 1, sums.length - 1);
      sums[0] = 0;
      Vectors.shift(sums, level[j], sums);
      for (int e = 0; e < left.length; e++) {
        addRow(left[e][j], right[e], sums);
      }
      Vectors.multiply(sums, scale, out[j]);
      Vectors.scale(scale[j], out[j], out[j]);
    }
  }

  @Override
  public void upDiagonals(double[] x, double[] scale, double[][] matrix, double[][] out) {
    for (int j = out.length - 1; j >= 0; j--) {
      double[] row = out[j], own = matrix[j];
      Arrays.fill(row, 0);
      if (j + 1 < out.length) {
        System.arraycopy(out[j + 1], 1, row, 0, row.length - 1);
      }
      double share = x[j], factor = scale[j];
      for (int k = 0; k < row.length; k++) {
        row[k] += share * x[k] - factor * scale[k] * own[k];
      }
    }
  }

  @Override
  public final double sweep(double[][] matrix) {
    return Elimination.run(this, matrix);
  }

  /** Returns the columns of one strip of an {@link Elimination}. */
  int strip() {
    return Matrices.PADDING;
  }

  /**
   * Moves the columns x of four rows into a panel as inv(L) x, with -I for the pivots' own. It
   * leaves zeros.
   */
  void moveRows(double[][] rows, Elimination.Pass pass, double[][] panel) {
    for (int r = 0; r < pass.count(); r++) {
      Arrays.fill(rows[r], pass.first(), pass.first() + pass.count(), 0);
      rows[r][pass.first() + r] = -1;
    }
    for (int i = 0; i < rows[0].length; i++) {
      double v0 = rows[0][i];
      double v1 = rows[1][i] - pass.l10() * v0;
      double v2 = rows[2][i] - pass.l20() * v0 - pass.l21() * v1;
      panel[0][i] = v0;
      panel[1][i] = v1;
      panel[2][i] = v2;
      panel[3][i] = rows[3][i] - pass.l30() * v0 - pass.l31() * v1 - pass.l32() * v2;
    }
    for (double[] row : rows) {
      Arrays.fill(row, 0);
    }
  }

  /**
   * In some rows of the strip at a column, clears the pivots' columns and subtracts v' inv(D) v.
   */
  void eliminate(
      double[][] matrix, Elimination.Pass pass, double[][] panel, int at, int from, int to) {
    double[] first = panel[0], second = panel[1], third = panel[2], fourth = panel[3];
    double[] inverses = pass.inverses();
    for (int i = from; i < to; i++) {
      double[] row = matrix[i];
      if (pass.first() >= at && pass.first() < at + Matrices.PADDING) {
        Arrays.fill(row, pass.first(), pass.first() + pass.count(), 0);
      }
      double w0 = inverses[0] * first[i], w1 = inverses[1] * second[i];
      double w2 = inverses[2] * third[i], w3 = inverses[3] * fourth[i];
      for (int k = at; k < at + Matrices.PADDING; k++) {
        row[k] -= w0 * first[k] + w1 * second[k] + w2 * third[k] + w3 * fourth[k];
      }
    }
  }

  private static void addRow(double scale, double[] row, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] += scale * row[i];
    }
  }

  private static void addFour(
      double[] weights, int weightAt, double[][] rows, int rowAt, double[] out, int length) {
    double w0 = weights[weightAt];
    double w1 = weights[weightAt + 1];
    double w2 = weights[weightAt + 2];
    double w3 = weights[weightAt + 3];
    double[] r0 = rows[rowAt];
    double[] r1 = rows[rowAt + 1];
    double[] r2 = rows[rowAt + 2];
    double[] r3 = rows[rowAt + 3];
    for (int i = 0; i < length; i++) {
      out[i] += w0 * r0[i] + w1 * r1[i] + w2 * r2[i] + w3 * r3[i];
    }
  }
}
