package hammerspark.estimators.rational;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * A run of rows with no missing input, aligned so that output t answers input t at the first tap.
 *
 * @param signals each basis function of the input
 * @param outputs the output, zero where it is missing
 * @param missing the rows with no output
 * @param atRest whether the system is known to start this run at rest
 * @param ownLevel whether the run has an offset of its own
 */
record Segment(
    double[][] signals, double[] outputs, BitSet missing, boolean atRest, boolean ownLevel) {
  private static final int BLOCK = 1024;
  private static final int LONGEST_BRIDGE = 3;

  /** An input moves slowly if neighbouring rows correlate by more than this. */
  private static final double SLOW = 0.95;

  /** A signal that enters a regression some rows late. */
  record Column(double[] signal, int delay) {}

  /** Splits an experiment at its missing inputs, and subtracts a level from its output. */
  static List<Segment> of(
      Experiment experiment, Structure structure, double level, boolean ownLevel) {
    List<Segment> segments = new ArrayList<>();
    double[] inputs = bridged(experiment);
    int end = inputs.length - structure.delay();
    for (int from = 0, to = 0; from < end; from = ++to) {
      while (to < end && !Double.isNaN(inputs[to])) {
        to++;
      }
      double[] outputs = new double[to - from];
      BitSet missing = new BitSet();
      for (int t = 0; t < outputs.length; t++) {
        double y = experiment.y(from + t + structure.delay());
        missing.set(t, Double.isNaN(y));
        outputs[t] = Double.isNaN(y) ? 0 : y - level;
      }
      if (missing.cardinality() < outputs.length) {
        segments.add(
            new Segment(
                structure.basis().evaluate(Arrays.copyOfRange(inputs, from, to)),
                outputs,
                missing,
                from == 0 && structure.initial() == Initial.ZERO,
                ownLevel));
      }
    }
    return segments;
  }

  /**
   * Holds a slowly moving input across a few missing rows. That errs little, whereas a fresh state
   * would cut the one long transient that tells most about a slow system.
   */
  private static double[] bridged(Experiment experiment) {
    double[] inputs = experiment.u();
    if (Vectors.finite(inputs)) {
      return inputs;
    }
    double[] held = experiment.heldInput();
    double[] centred = Vectors.centred(held);
    boolean slow =
        Loops.BEST.dot(centred, 0, centred, 1, centred.length - 1)
            > SLOW * Vectors.dot(centred, centred);
    for (int from = 0, to = 0; slow && from < inputs.length; from = ++to) {
      while (to < inputs.length && Double.isNaN(inputs[to])) {
        to++;
      }
      if (to - from <= LONGEST_BRIDGE) {
        System.arraycopy(held, from, inputs, from, to - from);
      }
    }
    return inputs;
  }

  int usedRows() {
    return outputs.length - missing.cardinality();
  }

  /** Returns how many unknowns the run has of its own, at an order. */
  int ownUnknowns(int order) {
    return Math.min((atRest ? 0 : order) + (ownLevel ? 1 : 0), usedRows());
  }

  /** Returns the Gram matrix of some columns over the rows that have an output. */
  double[][] gram(List<Column> columns) {
    int size = columns.size();
    double[][] gram = Matrices.zeros(size, size);
    double[][] block = Matrices.zeros(size, Math.min(BLOCK, outputs.length));
    for (int from = 0; from < outputs.length; from += BLOCK) {
      int length = Math.min(BLOCK, outputs.length - from);
      BitSet gaps = missing.get(from, from + length);
      for (int i = 0; i < size; i++) {
        Column column = columns.get(i);
        int blank = Math.max(0, column.delay() - from);
        if (blank < length) {
          System.arraycopy(
              column.signal(), from + blank - column.delay(), block[i], blank, length - blank);
        }
        for (int t = gaps.nextSetBit(0); t >= 0; t = gaps.nextSetBit(t + 1)) {
          block[i][t] = 0;
        }
        for (int j = 0; j <= i; j++) {
          gram[i][j] += Loops.BEST.dot(block[i], 0, block[j], 0, length);
          gram[j][i] = gram[i][j];
        }
      }
    }
    return gram;
  }
}
