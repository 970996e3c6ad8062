package hammerspark.estimators.moments;

import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * P'P as the first row of each block and the few edges of a record, from which the rest follows:
 * G[a][b][j][k] = G[a][b][j - 1][k - 1] + the sum over the edges of rise past[a][j] past[b][k].
 * With n taps and p terms, a product then costs n n p for each edge, not n n p p.
 */
final class ShiftedGram implements Gram {
  private static final long serialVersionUID = 1;

  /**
   * A place where the weight of the rows changes.
   *
   * @param past for each term, a zero and then its signal backwards from that place
   */
  record Edge(double rise, double[][] past) implements Serializable {
    /** Returns what the edge adds to the trace of a block. */
    double trace(int a, int b) {
      double sum = 0;
      for (int j = 0; j < past[a].length; j++) {
        sum += (past[a].length - j) * past[a][j] * past[b][j];
      }
      return rise * sum;
    }
  }

  private final int taps;
  private final int terms;
  private final double[][] firstRows;
  private final List<Edge> edges;

  /** The first row of G[a][b] + G[b][a], at [a][b]. */
  private final double[][][] symmetric;

  /** The same rows, once each. */
  private final double[][] pairs;

  private transient volatile @Nullable DenseGram dense;

  ShiftedGram(int terms, double[][] firstRows, List<Edge> edges) {
    this.terms = terms;
    this.firstRows = firstRows;
    this.edges = List.copyOf(edges);
    taps = firstRows[0].length;
    symmetric = new double[terms][terms][];
    pairs = new double[terms * (terms + 1) / 2][];
    for (int a = 0, pair = 0; a < terms; a++) {
      for (int b = 0; b <= a; b++) {
        symmetric[a][b] = Vectors.plus(firstRows[a * terms + b], 1, firstRows[b * terms + a]);
        symmetric[b][a] = symmetric[a][b];
        pairs[pair++] = symmetric[a][b];
      }
    }
  }

  @Override
  public DenseGram dense() {
    DenseGram known = dense;
    if (known == null) {
      known = new GramBuilder(terms, firstRows, edges).dense();
      dense = known;
    }
    return known;
  }

  SummedGram summed() {
    return new SummedGram(terms, pairs, edges);
  }

  @Override
  public double[][] traces() {
    double[][] traces = Matrices.zeros(terms, terms);
    for (int a = 0; a < terms; a++) {
      for (int b = 0; b <= a; b++) {
        traces[a][b] = taps * symmetric[a][b][0] / 2;
        for (Edge edge : edges) {
          traces[a][b] += edge.trace(a, b);
        }
        traces[b][a] = traces[a][b];
      }
    }
    return traces;
  }

  /** Returns the derivative of the first row of A(c) by each coefficient. */
  private double[][] firstRowSlopes(double[] c) {
    double[][] slopes = new double[terms][];
    for (int b = 0; b < terms; b++) {
      slopes[b] = Matrices.transposeTimes(symmetric[b], c);
    }
    return slopes;
  }

  /** Returns the weight of G[a][b] + G[b][a] in A(c), for each pair with b up to a. */
  static double[] pairProducts(double[] c, int terms) {
    double[] products = new double[terms * (terms + 1) / 2];
    for (int a = 0, pair = 0; a < terms; a++) {
      for (int b = 0; b <= a; b++) {
        products[pair++] = c[a] * c[b] * (a == b ? 0.5 : 1);
      }
    }
    return products;
  }

  @Override
  public void forTaps(double[] c, double[][] out) {
    double[] first = Matrices.transposeTimes(pairs, pairProducts(c, terms));
    double[][] signals = new double[edges.size()][];
    for (int i = 0; i < signals.length; i++) {
      signals[i] = Matrices.transposeTimes(edges.get(i).past(), c);
    }
    for (int j = 0; j < taps; j++) {
      double[] row = out[j];
      row[0] = first[j];
      double[] earlier = out[Math.max(0, j - 1)];
      double[] lead = signals.length == 0 ? first : signals[0];
      double share = signals.length == 0 ? 0 : edges.get(0).rise() * lead[j];
      for (int k = 1; k <= j; k++) {
        row[k] = earlier[k - 1] + share * lead[k];
      }
      for (int i = 1; i < signals.length; i++) {
        Loops.BEST.addScaled(edges.get(i).rise() * signals[i][j], signals[i], 0, row, 0, j + 1);
      }
    }
  }

  @Override
  public TermWeights forTerms(double[][] weights) {
    // An entry of the first row, or of an edge, reaches all entries down its diagonal. So W is
    // added up along its diagonals, and the main one is halved since both halves hold it.
    double[] first = new double[taps];
    for (int j = taps - 1; j >= 0; j--) {
      double[] row = weights[j];
      row[j] /= 2;
      if (j + 1 < taps) {
        double[] later = weights[j + 1];
        for (int k = 0; k <= j; k++) {
          row[k] += later[k + 1];
        }
      }
      first[j] = row[0];
    }
    return new Diagonals(weights, first);
  }

  /**
   * Q from the sums S of W down its diagonals. An edge with the rows P adds rise P (S + S') P', and
   * the first column of S meets the first rows.
   */
  private final class Diagonals implements TermWeights {
    private final double[][] sums;
    private final double[] first;

    Diagonals(double[][] sums, double[] first) {
      this.sums = sums;
      this.first = first;
    }

    @Override
    public double[][] matrix() {
      double[][] result = Matrices.zeros(terms, terms);
      double[] through = new double[taps];
      for (Edge edge : edges) {
        for (int a = 0; a < terms; a++) {
          Loops.BEST.combine(sums, edge.past()[a], through);
          for (int b = 0; b < terms; b++) {
            result[a][b] += edge.rise() * Vectors.dot(edge.past()[b], through);
          }
        }
      }
      for (int a = 0; a < terms; a++) {
        for (int b = 0; b <= a; b++) {
          result[a][b] += result[b][a] + Vectors.dot(first, symmetric[a][b]);
          result[b][a] = result[a][b];
        }
      }
      return result;
    }

    @Override
    public double[] times(double[] c) {
      double[] result = Matrices.times(firstRowSlopes(c), first);
      for (Edge edge : edges) {
        double[] through = bothWays(Matrices.transposeTimes(edge.past(), c));
        for (int a = 0; a < terms; a++) {
          result[a] += edge.rise() * Vectors.dot(edge.past()[a], through);
        }
      }
      return result;
    }

    /** Returns (S + S') x. */
    private double[] bothWays(double[] x) {
      double[] result = new double[taps];
      for (int j = 0; j < taps; j++) {
        double[] row = sums[j];
        double own = x[j];
        double sum = 0;
        for (int k = 0; k <= j; k++) {
          sum += row[k] * x[k];
          result[k] += row[k] * own;
        }
        result[j] += sum;
      }
      return result;
    }
  }

  /**
   * A block is a Toeplitz matrix, plus rise U[a] U[b]' for each edge. U[a] is the lower triangular
   * Toeplitz matrix whose first column is past[a].
   */
  @Override
  public double[][] slopes(double[] g, double[] c) {
    double[][] first = firstRowSlopes(c);
    double[][] slopes = ahead(first, g);
    for (double[] row : first) {
      row[0] = 0;
    }
    addBehind(slopes, 1, first, g);
    for (Edge edge : edges) {
      double[][] seen = ahead(edge.past(), g);
      addBehind(slopes, edge.rise(), seen, Matrices.transposeTimes(edge.past(), c));
      addBehind(slopes, edge.rise(), edge.past(), Matrices.transposeTimes(seen, c));
    }
    return slopes;
  }

  /** Returns r[a][k], the sum over i of rows[a][i] x[k + i]. */
  private double[][] ahead(double[][] rows, double[] x) {
    return Loops.BEST.correlate(rows, 0, Arrays.copyOf(x, 2 * taps + Loops.SLACK), taps, taps);
  }

  /** Adds scale times the sum over i of rows[a][i] x[k - i] to sums[a][k]. */
  private void addBehind(double[][] sums, double scale, double[][] rows, double[] x) {
    double[][] found = ahead(rows, Vectors.reversed(x, taps));
    for (int a = 0; a < terms; a++) {
      for (int k = 0; k < taps; k++) {
        sums[a][k] += scale * found[a][taps - 1 - k];
      }
    }
  }
}
