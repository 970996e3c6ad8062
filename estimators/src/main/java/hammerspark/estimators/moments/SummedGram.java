package hammerspark.estimators.moments;

import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;

/**
 * Internal: P'P for unknowns that are the steps between the taps, so that g[j] is the sum of
 * step[k] z[k] from k = j on. Each entry of its A(c) is the sum of all above and to the left in the
 * taps' own.
 *
 * <p>That keeps the form of a {@link ShiftedGram}. Down a diagonal, an entry gains r[j] + r[k], and
 * rise p[j] p[k] for each edge. Here p is the running sum of the edge's signal, and r is that of
 * the first row, whose corner counts half. It keeps working arrays, so one thread uses it at a
 * time.
 */
public final class SummedGram {
  private final int terms;
  private final int taps;

  /** The length of every row here: that of a padded matrix with one row more than the taps. */
  private final int width;

  /** The r of G[a][b] + G[b][a], for each pair with b up to a. */
  private final double[][] pairs;

  /** The same, with a row for each tap. */
  private final double[][] pairsByTap;

  private final double[] rises;

  /** For each edge, the p of each term. */
  private final double[][][] edges;

  private final double[] ones;

  /** The weights, added up along their diagonals from the end. */
  private final double[][] sums;

  SummedGram(int terms, double[][] firstRows, List<ShiftedGram.Edge> own) {
    this.terms = terms;
    taps = firstRows[0].length;
    width = Matrices.paddedLength(taps + 1);
    pairs = new double[firstRows.length][];
    for (int pair = 0; pair < pairs.length; pair++) {
      pairs[pair] = summed(firstRows[pair], -firstRows[pair][0] / 2);
    }
    pairsByTap = Arrays.copyOf(Matrices.transpose(pairs), taps);
    rises = new double[own.size()];
    edges = new double[own.size()][][];
    for (int edge = 0; edge < rises.length; edge++) {
      rises[edge] = own.get(edge).rise();
      edges[edge] = new double[terms][];
      for (int a = 0; a < terms; a++) {
        edges[edge][a] = summed(own.get(edge).past()[a], 0);
      }
    }
    ones = Vectors.filled(width, 1);
    sums = Matrices.zeros(taps, width);
  }

  private double[] summed(double[] row, double start) {
    double[] result = new double[width];
    double sum = start;
    for (int k = 0; k < taps; k++) {
      sum += row[k];
      result[k] = sum;
    }
    return result;
  }

  /**
   * Writes the whole of A(c) for some steps into the leading rows of a padded matrix, with zeros to
   * its right.
   */
  public void forSteps(double[] c, double[] steps, double[][] out) {

    double[][] left = new double[1 + edges.length][];
    double[][] right = new double[left.length][];
    left[0] = ones;
    right[0] = Matrices.transposeTimes(pairs, ShiftedGram.pairProducts(c, terms));
    for (int edge = 0; edge < edges.length; edge++) {
      right[1 + edge] = Matrices.transposeTimes(edges[edge], c);
      left[1 + edge] = Vectors.scaled(rises[edge], right[1 + edge]);
    }
    Loops.BEST.downDiagonals(right[0], left, right, Arrays.copyOf(steps, width), taps, out);
  }

  /**
   * Returns Q[a][b] = trace(G[a][b] W) for some steps, where W is z z' less the leading rows and
   * columns of a padded matrix. It lasts until the next call.
   */
  public TermWeights forTerms(double[] steps, double[] z, double[][] less) {
    double[] scale = Arrays.copyOf(steps, width);
    double[] scaled = Arrays.copyOf(z, width);
    Vectors.multiply(scaled, scale, scaled);
    Loops.BEST.upDiagonals(scaled, scale, less, sums);
    double[] byPair = Matrices.transposeTimes(pairsByTap, Matrices.transposeTimes(sums, ones));
    return new Weights(byPair);
  }

  /** With the sums S, Q[a][b] is r[a][b]' S 1, plus rise p[a]' S p[b] for each edge. */
  private final class Weights implements TermWeights {
    private final double[] byPair;

    Weights(double[] byPair) {
      this.byPair = byPair;
    }

    @Override
    public double[][] matrix() {
      double[][] result = Matrices.zeros(terms, terms);
      for (int a = 0, pair = 0; a < terms; pair += ++a) {
        System.arraycopy(byPair, pair, result[a], 0, a + 1);
      }
      double[][] through = Matrices.zeros(terms, width);
      for (int edge = 0; edge < edges.length; edge++) {
        Loops.BEST.combineAll(sums, edges[edge], through);
        for (int a = 0; a < terms; a++) {
          for (int b = 0; b <= a; b++) {
            result[a][b] += rises[edge] * Vectors.dot(through[a], edges[edge][b]);
          }
        }
      }
      Matrices.complete(result);
      return result;
    }

    @Override
    public double[] times(double[] c) {
      double[] result = new double[terms];
      for (int a = 0, pair = 0; a < terms; a++) {
        for (int b = 0; b < a; b++, pair++) {
          result[a] += byPair[pair] * c[b];
          result[b] += byPair[pair] * c[a];
        }
        result[a] += byPair[pair++] * c[a];
      }
      for (int edge = 0; edge < edges.length; edge++) {
        double[] through = Matrices.transposeTimes(sums, Matrices.transposeTimes(edges[edge], c));
        for (int a = 0; a < terms; a++) {
          result[a] += rises[edge] * Vectors.dot(through, edges[edge][a]);
        }
      }
      return result;
    }
  }
}
