package hammerspark.estimators.numerics;

import static hammerspark.estimators.numerics.Lanes.LANES;
import static hammerspark.estimators.numerics.Lanes.all;
import static hammerspark.estimators.numerics.Lanes.load;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;

/** The innermost loops of an {@link Elimination}. */
final class EliminationTiles {
  /** Where the first pivot stands in a pattern. A vector before or past it sees none. */
  private static final int MIDDLE = 2 * LANES;

  /** For each number of pivots, ones with zeros in their places. */
  private static final double[][] KEPT = new double[Elimination.PIVOTS + 1][];

  /** Zeros, with -1 in the first pivot's place. */
  private static final double[] OWN = Vectors.scaled(-1, Vectors.unit(3 * MIDDLE, MIDDLE));

  static {
    for (int count = 0; count < KEPT.length; count++) {
      KEPT[count] = Vectors.filled(3 * MIDDLE, 1);
      Arrays.fill(KEPT[count], MIDDLE, MIDDLE + count, 0);
    }
  }

  private EliminationTiles() {}

  /** Returns where a pattern has the vector that begins some columns after its first pivot. */
  private static int place(int after) {
    return Math.max(0, Math.min(2 * MIDDLE, MIDDLE + after));
  }

  static void moveTile(double[][] rows, Elimination.Pass pass, double[][] panel) {
    DoubleVector l10 = all(-pass.l10()), l20 = all(-pass.l20()), l21 = all(-pass.l21());
    DoubleVector l30 = all(-pass.l30()), l31 = all(-pass.l31()), l32 = all(-pass.l32());
    DoubleVector zero = all(0);
    double[] first = rows[0], second = rows[1], third = rows[2], fourth = rows[3];
    for (int at = 0; at < first.length; at += LANES) {
      int after = at - pass.first();
      DoubleVector kept = load(KEPT[pass.count()], place(after));
      DoubleVector v0 = load(first, at).fma(kept, load(OWN, place(after)));
      DoubleVector v1 = v0.fma(l10, load(second, at).fma(kept, load(OWN, place(after - 1))));
      DoubleVector v2 =
          v1.fma(l21, v0.fma(l20, load(third, at).fma(kept, load(OWN, place(after - 2)))));
      DoubleVector v3 = load(fourth, at).fma(kept, load(OWN, place(after - 3)));
      v0.intoArray(panel[0], at);
      v1.intoArray(panel[1], at);
      v2.intoArray(panel[2], at);
      v2.fma(l32, v1.fma(l31, v0.fma(l30, v3))).intoArray(panel[3], at);
      zero.intoArray(first, at);
      zero.intoArray(second, at);
      zero.intoArray(third, at);
      zero.intoArray(fourth, at);
    }
  }

  /** Two vectors of columns, in some rows. */
  static void eliminateTile(
      double[][] matrix, Elimination.Pass pass, double[][] panel, int at, int from, int to) {
    double[] first = panel[0], second = panel[1], third = panel[2], fourth = panel[3];
    double[] inverses = pass.inverses();
    DoubleVector a0 = load(first, at).mul(all(-inverses[0]));
    DoubleVector a1 = load(first, at + LANES).mul(all(-inverses[0]));
    DoubleVector b0 = load(second, at).mul(all(-inverses[1]));
    DoubleVector b1 = load(second, at + LANES).mul(all(-inverses[1]));
    DoubleVector c0 = load(third, at).mul(all(-inverses[2]));
    DoubleVector c1 = load(third, at + LANES).mul(all(-inverses[2]));
    DoubleVector d0 = load(fourth, at).mul(all(-inverses[3]));
    DoubleVector d1 = load(fourth, at + LANES).mul(all(-inverses[3]));
    DoubleVector kept0 = load(KEPT[pass.count()], place(at - pass.first()));
    DoubleVector kept1 = load(KEPT[pass.count()], place(at + LANES - pass.first()));
    for (int i = from; i < to; i++) {
      double[] row = matrix[i];
      DoubleVector weight = all(first[i]);
      DoubleVector left = a0.fma(weight, load(row, at).mul(kept0));
      DoubleVector right = a1.fma(weight, load(row, at + LANES).mul(kept1));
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
