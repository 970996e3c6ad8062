package hammerspark.estimators.moments;

import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import org.jspecify.annotations.Nullable;

/** P'P with every entry stored, which suits any record and any sum of records. */
final class DenseGram implements Gram {
  private static final long serialVersionUID = 1;

  private final int taps;
  private final int terms;

  /** For each ordered pair of terms, the upper triangle of its block, row after row. */
  private final double[][] blocks;

  /** G[a][b] + G[b][a] for b below a, and G[a][a]. Only these symmetric sums matter to A(c). */
  private transient volatile double @Nullable [][] symmetric;

  DenseGram(int taps, int terms, double[][] blocks) {
    this.taps = taps;
    this.terms = terms;
    this.blocks = blocks;
  }

  @Override
  public DenseGram dense() {
    return this;
  }

  /** Returns the entry for term a at tap j and term b at tap k. */
  double get(int a, int j, int b, int k) {
    return j > k ? get(b, k, a, j) : blocks[a * terms + b][j * taps - j * (j - 1) / 2 + k - j];
  }

  /** Returns the sum of c[a] G[first + a][b], with a row for each tap of term b. */
  double[][] combined(int first, double[] c, int b) {
    double[][] ahead = new double[c.length][];
    double[][] behind = new double[c.length][];
    for (int a = 0; a < c.length; a++) {
      ahead[a] = blocks[(first + a) * terms + b];
      behind[a] = blocks[b * terms + first + a];
    }
    double[] upper = Matrices.transposeTimes(ahead, c);
    double[] lower = Matrices.transposeTimes(behind, c);
    double[][] rows = Matrices.zeros(taps, taps);
    for (int j = 0, at = 0; j < taps; at += taps - j, j++) {
      System.arraycopy(lower, at, rows[j], j, taps - j);
      for (int k = j; k < taps; k++) {
        rows[k][j] = upper[at + k - j];
      }
    }
    return rows;
  }

  DenseGram plus(DenseGram other) {
    return new DenseGram(taps, terms, Matrices.plus(blocks, 1, other.blocks));
  }

  /**
   * Returns the blocks of some terms, less a matrix that runs term after term and tap after tap.
   */
  DenseGram part(int first, int count, double[][] explained) {
    double[][] own = new double[count * count][];
    for (int a = 0; a < count; a++) {
      for (int b = 0; b < count; b++) {
        double[] block = blocks[(first + a) * terms + first + b].clone();
        for (int j = 0, at = 0; j < taps; at += taps - j, j++) {
          Loops.BEST.addScaled(-1, explained[a * taps + j], b * taps + j, block, at, taps - j);
        }
        own[a * count + b] = block;
      }
    }
    return new DenseGram(taps, count, own);
  }

  private static int pair(int a, int b) {
    return a < b ? pair(b, a) : a * (a + 1) / 2 + b;
  }

  private double[][] symmetric() {
    double[][] sums = symmetric;
    if (sums == null) {
      sums = new double[terms * (terms + 1) / 2][];
      for (int a = 0; a < terms; a++) {
        for (int b = 0; b <= a; b++) {
          double[] block = blocks[a * terms + b];
          sums[pair(a, b)] = a == b ? block : Vectors.plus(block, 1, blocks[b * terms + a]);
        }
      }
      symmetric = sums;
    }
    return sums;
  }

  @Override
  public double[][] traces() {
    double[][] traces = Matrices.zeros(terms, terms);
    for (int pair = 0; pair < blocks.length; pair++) {
      for (int j = 0, at = 0; j < taps; at += taps - j, j++) {
        traces[pair / terms][pair % terms] += blocks[pair][at];
      }
    }
    return traces;
  }

  @Override
  public void forTaps(double[] c, double[][] out) {
    double[][] sums = symmetric();
    double[] products = new double[sums.length];
    for (int a = 0; a < terms; a++) {
      for (int b = 0; b <= a; b++) {
        products[pair(a, b)] = c[a] * c[b];
      }
    }
    double[] packed = Matrices.transposeTimes(sums, products);
    for (int j = 0; j < taps; j++) {
      double[] row = out[j];
      for (int k = 0, at = j; k <= j; at += taps - 1 - k, k++) {
        row[k] = packed[at];
      }
    }
  }

  @Override
  public TermWeights forTerms(double[][] weights) {
    double[][] sums = symmetric();
    double[] packed = new double[sums[0].length];
    for (int j = 0; j < taps; j++) {
      double[] row = weights[j];
      int at = j;
      for (int k = 0; k < j; at += taps - 1 - k, k++) {
        packed[at] = row[k];
      }
      packed[at] = row[j] / 2;
    }
    double[][] result = Matrices.zeros(terms, terms);
    for (int a = 0; a < terms; a++) {
      for (int b = 0; b <= a; b++) {
        result[a][b] = Vectors.dot(packed, sums[pair(a, b)]) * (a == b ? 2 : 1);
        result[b][a] = result[a][b];
      }
    }
    return () -> result;
  }

  @Override
  public double[][] slopes(double[] g, double[] c) {
    double[][] sums = symmetric();
    double[][] slopes = Matrices.zeros(terms, taps);
    double[][] involved = new double[terms][];
    double[] packed = new double[sums[0].length];
    for (int b = 0; b < terms; b++) {
      double[] weights = c.clone();
      weights[b] *= 2;
      for (int a = 0; a < terms; a++) {
        involved[a] = sums[pair(a, b)];
      }
      Loops.BEST.combine(involved, weights, packed);
      double[] slope = slopes[b];
      for (int j = 0, at = 0; j < taps; at += taps - j, j++) {
        double sum = packed[at] * g[j];
        for (int k = j + 1; k < taps; k++) {
          sum += packed[at + k - j] * g[k];
          slope[k] += packed[at + k - j] * g[j];
        }
        slope[j] += sum;
      }
    }
    return slopes;
  }
}
