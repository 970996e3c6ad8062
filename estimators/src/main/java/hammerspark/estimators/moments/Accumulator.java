package hammerspark.estimators.moments;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.ShiftedGram.Edge;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Scratch;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Adds up the moments of one experiment without forming the regressor.
 *
 * <p>The block G[j][k] = sum of w[t] Fa[t - j] Fb[t - k] is Toeplitz but for the rows where the
 * weight changes: G[j+1][k+1] = G[j][k] + sum of (w[t+1] - w[t]) Fa[t - j] Fb[t - k]. So lagged
 * correlations give its first row, and the ends of the record and of its gaps give the rest.
 */
final class Accumulator {
  private static final int WINDOW_ROWS = 16_384;
  private static final Loops LOOPS = Loops.BEST;

  private final int taps;
  private final int terms;
  private final double[][] firstRows;
  private final GramBuilder gram;
  private final double[] sizes;
  private final double[][] cross;
  private final double[][] sums;
  private double energy;
  private double outputSum;
  private double weight;
  private double lastWeight;
  private long steps;
  private long rows;

  private Accumulator(int taps, int terms) {
    this.taps = taps;
    this.terms = terms;
    firstRows = Matrices.zeros(terms * terms, taps);
    gram = new GramBuilder(terms, firstRows, List.of());
    sizes = new double[terms];
    cross = Matrices.zeros(terms, taps);
    sums = Matrices.zeros(terms, taps);
  }

  static Moments moments(
      Experiment experiment, Regressor regressor, IntToDoubleFunction rowWeight) {
    Structure structure = regressor.common();
    Accumulator total = new Accumulator(structure.taps(), regressor.terms());
    int stride = structure.stride();
    double level = structure.offset() ? firstOutput(experiment) : 0;
    int firstRow =
        regressor.longestDelay() + (structure.initial() == Initial.ZERO ? 0 : structure.lags() - 1);
    int end = experiment.rows() / stride;
    int length = Math.max(WINDOW_ROWS / stride, 4 * structure.taps());
    int memory = regressor.whitening().length - 1;
    for (int from = (firstRow + stride - 1) / stride + memory; from < end; from += length) {
      int to = Math.min(from + length, end);
      try (Scratch scratch = Slab.scratchFor(structure, to - from + memory)) {
        total.add(
            Slab.of(experiment, regressor, from - memory, to, level, rowWeight, scratch)
                .whitened(regressor.whitening()),
            to == end);
      }
    }
    return total.finish(structure.offset(), level * Vectors.sum(regressor.whitening()));
  }

  /** Outputs are measured from the first, so that a large offset does not swamp the sums. */
  private static double firstOutput(Experiment experiment) {
    return IntStream.range(0, experiment.rows())
        .mapToDouble(experiment::y)
        .filter(Double::isFinite)
        .findFirst()
        .orElse(0);
  }

  private void add(Slab slab, boolean last) {
    double[] weights = slab.weights();
    boolean plain = true;
    for (int from = 0, to; from < weights.length; from = to) {
      double own = weights[from];
      to = endOfRun(weights, from);
      if (own != lastWeight) {
        addChange(slab.signals(), from - 1, own - lastWeight);
        lastWeight = own;
      }
      plain &= own == 1;
      steps += own > 0 ? to - from : 0;
    }
    if (last) {
      addChange(slab.signals(), weights.length - 1, -lastWeight);
    }
    if (slab.rows() > 0) {
      rows += slab.rows();
      addFirstRows(slab, plain);
    }
  }

  private static int endOfRun(double[] values, int from) {
    int to = from + 1;
    while (to < values.length && values[to] == values[from]) {
      to++;
    }
    return to;
  }

  private void addFirstRows(Slab slab, boolean plain) {
    double[] weights = slab.weights();
    int now = taps - 1;
    double[][] fixed = Arrays.copyOf(slab.signals(), terms + 1);
    fixed[terms] = slab.outputs();
    for (int a = 0; !plain && a <= terms; a++) {
      fixed[a] = fixed[a].clone();
      for (int t = 0; t < weights.length; t++) {
        fixed[a][now + t] *= weights[t];
      }
    }
    double[][][] lagged = new Correlations(fixed, taps, weights.length).with(slab.signals());
    for (int b = 0; b < terms; b++) {
      for (int a = 0; a <= terms; a++) {
        Vectors.addTo(a < terms ? firstRows[a * terms + b] : cross[b], 1, lagged[b][a]);
      }
      sums[b][0] += LOOPS.dot(weights, 0, slab.signals()[b], now, weights.length);
    }
    energy += LOOPS.dot(fixed[terms], now, slab.outputs(), now, weights.length);
    outputSum += LOOPS.dot(weights, 0, slab.outputs(), now, weights.length);
    weight += Vectors.sum(weights);
  }

  /** Records that the weight rises by some amount from step t to the next. */
  private void addChange(double[][] signals, int t, double rise) {
    double[][] past = Matrices.zeros(terms, taps);
    boolean silent = true;
    for (int a = 0; a < terms; a++) {
      for (int j = 1; j < taps; j++) {
        past[a][j] = signals[a][t + taps - j];
        sums[a][j] += rise * past[a][j];
        silent &= past[a][j] == 0;
      }
    }
    // A record that starts at rest has no past.
    if (!silent) {
      Edge edge = new Edge(rise, past);
      gram.add(edge);
      for (int a = 0; a < terms; a++) {
        sizes[a] += edge.trace(a, a);
      }
    }
  }

  private Moments finish(boolean offset, double level) {
    for (int a = 0; a < terms; a++) {
      sums[a] = Vectors.runningSums(sums[a]);
      sizes[a] += taps * firstRows[a * terms + a][0];
    }
    if (offset && weight > 0) {
      projectOutConstant();
    }
    return new Moments(
        gram.build(),
        cross,
        sums,
        new Moments.Totals(energy, outputSum + level * weight, weight, steps, rows, sizes));
  }

  /**
   * Each sum of products loses the product of the sums over the weight, and one step is spent. Down
   * a diagonal, that loss is one edge for the new product and one that takes the old one back.
   */
  private void projectOutConstant() {
    double[][] later = Matrices.zeros(terms, taps);
    double[][] earlier = Matrices.zeros(terms, taps);
    for (int a = 0; a < terms; a++) {
      System.arraycopy(sums[a], 1, later[a], 1, taps - 1);
      System.arraycopy(sums[a], 0, earlier[a], 1, taps - 1);
      for (int b = 0; b < terms; b++) {
        Vectors.addTo(firstRows[a * terms + b], -sums[a][0] / weight, sums[b]);
      }
      Vectors.addTo(cross[a], -outputSum / weight, sums[a]);
    }
    gram.add(new Edge(-1 / weight, later));
    gram.add(new Edge(1 / weight, earlier));
    energy -= outputSum * outputSum / weight;
    steps--;
  }
}
