package hammerspark.estimators.evidence;

import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.moments.Moments;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The evidence under a sum of priors, one for each input: S = sum of Pj (Kj (x) cj cj') Pj' +
 * noise.
 *
 * <p>With the other inputs' taps integrated out, what is left is the evidence of one input on
 * moments that have lost a Schur complement. So the one-input search minimises the whole objective
 * over one input's hyperparameters, exactly.
 */
final class SummedPrior {
  private final Moments moments;
  private final int taps;
  private final int[] firstTerm;
  private final SortedMap<Integer, Part> parts = new TreeMap<>();

  /**
   * One input's prior, with Z = P (L (x) c) as its regressor.
   *
   * @param products Z'P, a row for each tap and a column for each term and tap of all inputs
   * @param cross Z'y
   */
  private record Part(Evaluation point, double[][] products, double[] cross) {}

  /**
   * What the other inputs leave for one.
   *
   * @param logDeterminant what they add to the objective
   */
  record Remainder(BilinearForm form, double logDeterminant) {}

  SummedPrior(Problem problem) {
    moments = problem.moments();
    taps = moments.taps();
    firstTerm = new int[problem.structures().size() + 1];
    for (int input = 0; input < problem.structures().size(); input++) {
      firstTerm[input + 1] = firstTerm[input] + problem.structures().get(input).basis().terms();
    }
  }

  void remove(int input) {
    parts.remove(input);
  }

  void set(int input, Evaluation point) {
    double[] c = point.c();
    double[][] columns = new double[moments.terms() * taps][];
    for (int b = 0; b < moments.terms(); b++) {
      double[][] combined = moments.gramWith(firstTerm[input], c, b);
      for (int k = 0; k < taps; k++) {
        columns[b * taps + k] = point.factor().transposeTimes(combined[k]);
      }
    }
    double[] cross = new double[taps];
    for (int a = 0; a < c.length; a++) {
      for (int j = 0; j < taps; j++) {
        cross[j] += c[a] * moments.cross(firstTerm[input] + a, j);
      }
    }
    parts.put(
        input, new Part(point, Matrices.transpose(columns), point.factor().transposeTimes(cross)));
  }

  /** Factors M = I + Z'Z over the inputs that are set. */
  private Cholesky factor() {
    List<double[]> rows = new ArrayList<>();
    for (Map.Entry<Integer, Part> own : parts.entrySet()) {
      for (double[] products : own.getValue().products()) {
        double[] row = new double[parts.size() * taps];
        int at = 0;
        for (Map.Entry<Integer, Part> other : parts.headMap(own.getKey() + 1).entrySet()) {
          Evaluation point = other.getValue().point();
          double[] combined = new double[taps];
          for (int b = 0; b < point.c().length; b++) {
            Loops.BEST.addScaled(
                point.c()[b], products, (firstTerm[other.getKey()] + b) * taps, combined, 0, taps);
          }
          System.arraycopy(point.factor().transposeTimes(combined), 0, row, at, taps);
          at += taps;
        }
        row[rows.size()] += 1;
        rows.add(row);
      }
    }
    return Cholesky.of(rows.toArray(double[][]::new));
  }

  private double[] cross() {
    return parts.values().stream().map(Part::cross).reduce(new double[0], Vectors::concat);
  }

  /** Takes an input out, and returns its form: [P y]'[P y] less [P y]'Z inv(M) Z'[P y]. */
  Remainder without(int input) {
    remove(input);
    Cholesky factor = factor();
    int terms = firstTerm[input + 1] - firstTerm[input];
    int from = firstTerm[input] * taps;
    int columns = terms * taps;
    List<double[]> rows = new ArrayList<>();
    for (Part part : parts.values()) {
      for (int tap = 0; tap < taps; tap++) {
        double[] row = Arrays.copyOfRange(part.products()[tap], from, from + columns + 1);
        row[columns] = part.cross()[tap];
        rows.add(row);
      }
    }
    double[][] whitened =
        rows.isEmpty()
            ? Matrices.zeros(columns + 1, 0)
            : Matrices.transpose(factor.forwardAll(rows.toArray(double[][]::new)));
    return new Remainder(
        BilinearForm.ofPart(moments, firstTerm[input], terms, Matrices.gram(whitened)),
        Arrays.stream(factor.kept()).mapToDouble(i -> 2 * Math.log(factor.get(i, i))).sum());
  }

  /**
   * Returns the posterior mean of each input's taps, g = L inv(M) Z'y, or zeros if it is not set.
   */
  List<double[]> taps() {
    double[] z = factor().solve(cross());
    List<double[]> all =
        new ArrayList<>(Collections.nCopies(firstTerm.length - 1, new double[taps]));
    int at = 0;
    for (Map.Entry<Integer, Part> own : parts.entrySet()) {
      all.set(
          own.getKey(),
          own.getValue().point().factor().times(Arrays.copyOfRange(z, at, at + taps)));
      at += taps;
    }
    return all;
  }
}
