package hammerspark.estimators.numerics;

import static hammerspark.estimators.numerics.Lanes.LANES;
import static hammerspark.estimators.numerics.Lanes.load;
import static hammerspark.estimators.numerics.Lanes.total;

import jdk.incubator.vector.DoubleVector;

/** The inner products of {@link VectorLoops}, in tiles of three signals by three. */
final class GramTiles {
  /** So many numbers stay in the first-level cache. */
  private static final int CACHED = 3584;

  /** A shorter stretch of signals does not repay the loading of its sums. */
  private static final int SHORTEST_STRETCH = 256;

  private GramTiles() {}

  static void addGram(double[][] signals, int from, int to, double[][] gram) {
    int body = to - (to - from) % LANES;
    double[] tiles = gramTiles(signals, from, body);
    for (int row = 0; row < signals.length; row++) {
      double[] own = signals[row];
      for (int column = 0; column <= row; column++) {
        double sum = totalTile(tiles, LANES * placeInTiles(row, column));
        for (int t = body; t < to; t++) {
          sum += own[t] * signals[column][t];
        }
        gram[row][column] += sum;
      }
    }
  }

  static double[][] gramAbreast(double[][] signals) {
    int places = signals[0].length / Abreast.WIDTH;
    double[][] gram = Abreast.triangle(signals.length);
    // A narrow vector takes some of the problems at a time.
    double[][] part =
        LANES == Abreast.WIDTH ? signals : Matrices.zeros(signals.length, LANES * places);
    for (int lane = 0; lane < Abreast.WIDTH; lane += LANES) {
      for (int i = 0; LANES < Abreast.WIDTH && i < signals.length; i++) {
        gatherTile(signals[i], lane, part[i]);
      }
      double[] tiles = gramTiles(part, 0, LANES * places);
      for (int row = 0; row < signals.length; row++) {
        scatterTile(tiles, row, lane, gram[row]);
      }
    }
    return gram;
  }

  private static double totalTile(double[] x, int at) {
    return total(load(x, at));
  }

  /** Returns the products of some signals, summed over the rows that share a lane. */
  private static double[] gramTiles(double[][] signals, int from, int to) {
    int sides = (signals.length + 2) / 3;
    double[] tiles = new double[9 * LANES * sides * (sides + 1) / 2];
    int stretch = Math.max(SHORTEST_STRETCH, CACHED / Math.max(1, signals.length) / LANES * LANES);
    for (int start = from; start < to; start += stretch) {
      int end = Math.min(to, start + stretch);
      for (int i = 0; i < signals.length; i += 3) {
        for (int j = 0; j <= i; j += 3) {
          gramTile(signals, i, j, start, end, tiles, LANES * placeInTiles(i, j));
        }
      }
    }
    return tiles;
  }

  private static int placeInTiles(int row, int column) {
    return 9 * (row / 3 * (row / 3 + 1) / 2 + column / 3) + 3 * (row % 3) + column % 3;
  }

  private static void gatherTile(double[] signal, int lane, double[] part) {
    for (int place = 0; place < part.length / LANES; place++) {
      load(signal, Abreast.WIDTH * place + lane).intoArray(part, LANES * place);
    }
  }

  private static void scatterTile(double[] tiles, int row, int lane, double[] out) {
    for (int column = 0; column <= row; column++) {
      load(tiles, LANES * placeInTiles(row, column)).intoArray(out, Abreast.WIDTH * column + lane);
    }
  }

  /**
   * Adds the products of three signals with three, over whole vectors, to nine vectors of sums.
   * That needs a third of the loads of nine inner products.
   */
  private static void gramTile(
      double[][] signals, int i, int j, int from, int to, double[] sums, int at) {
    int last = signals.length - 1;
    double[] a = signals[i], b = signals[Math.min(i + 1, last)], c = signals[Math.min(i + 2, last)];
    double[] x = signals[j], y = signals[Math.min(j + 1, last)], z = signals[Math.min(j + 2, last)];
    DoubleVector ax = load(sums, at), ay = load(sums, at + LANES), az = load(sums, at + 2 * LANES);
    DoubleVector bx = load(sums, at + 3 * LANES), by = load(sums, at + 4 * LANES);
    DoubleVector bz = load(sums, at + 5 * LANES), cx = load(sums, at + 6 * LANES);
    DoubleVector cy = load(sums, at + 7 * LANES), cz = load(sums, at + 8 * LANES);
    // The second test keeps the rows apart. Without it the compiler unrolls the loop, loads several
    // rows at once, and has no registers left for the sums.
    for (int t = from; t < to && t != to + 1; t += LANES) {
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
    ay.intoArray(sums, at + LANES);
    az.intoArray(sums, at + 2 * LANES);
    bx.intoArray(sums, at + 3 * LANES);
    by.intoArray(sums, at + 4 * LANES);
    bz.intoArray(sums, at + 5 * LANES);
    cx.intoArray(sums, at + 6 * LANES);
    cy.intoArray(sums, at + 7 * LANES);
    cz.intoArray(sums, at + 8 * LANES);
  }
}
