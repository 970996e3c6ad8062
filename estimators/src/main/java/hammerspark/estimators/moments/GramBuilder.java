package hammerspark.estimators.moments;

import hammerspark.estimators.moments.ShiftedGram.Edge;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects the edges of a record, and gives P'P in whichever form is cheaper to work with. */
final class GramBuilder {

  private final int taps;
  private final int terms;
  private final double[][] firstRows;
  private final List<Edge> edges;

  /** What the edges that are no longer listed add along the diagonals, laid out as the blocks. */
  private double @Nullable [][] steps;

  /** Starts from first rows that the caller may go on adding to. */
  GramBuilder(int terms, double[][] firstRows, List<Edge> edges) {
    this.terms = terms;
    this.firstRows = firstRows;
    this.edges = new ArrayList<>(edges);
    taps = firstRows[0].length;
  }

  void add(Edge edge) {
    edges.add(edge);
    // With more edges than terms, products are faster with every entry stored.
    if (edges.size() > terms) {
      steps = spendEdges();
    }
  }

  Gram build() {
    return steps == null ? new ShiftedGram(terms, firstRows, edges) : dense();
  }

  DenseGram dense() {
    double[][] blocks = spendEdges();
    for (int pair = 0; pair < blocks.length; pair++) {
      double[] block = blocks[pair];
      System.arraycopy(firstRows[pair], 0, block, 0, taps);
      for (int length = taps - 1, at = taps; length > 0; at += length, length--) {
        for (int i = at; i < at + length; i++) {
          block[i] += block[i - length - 1];
        }
      }
    }
    return new DenseGram(taps, terms, blocks);
  }

  private double[][] spendEdges() {
    double[][] sums = steps == null ? Matrices.zeros(terms * terms, taps * (taps + 1) / 2) : steps;
    for (Edge edge : edges) {
      for (int pair = 0; pair < sums.length; pair++) {
        double[] first = edge.past()[pair / terms];
        double[] second = edge.past()[pair % terms];
        for (int j = 1, at = taps; j < taps; at += taps - j, j++) {
          Loops.BEST.addScaled(edge.rise() * first[j], second, j, sums[pair], at, taps - j);
        }
      }
    }
    edges.clear();
    return sums;
  }
}
