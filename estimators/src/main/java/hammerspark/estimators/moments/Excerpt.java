package hammerspark.estimators.moments;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Internal: the stretches of a long experiment that teach most. A plant shows itself where its
 * inputs move, so rows are scored by the variance of each input, in blocks.
 */
public final class Excerpt {
  /** The rows that may be kept are shared among at most so many stretches. */
  private static final int MOST_STRETCHES = 32;

  /** They make so many blocks, so that even the shortest stretch can be laid around a test. */
  private static final int BLOCKS = 4 * MOST_STRETCHES;

  /**
   * Few long stretches show slow modes, and the first rows show the start. They may cost this share
   * of the movement.
   */
  private static final double ENOUGH = 0.5;

  /**
   * A block is quiet if every signal has less than this share of the variance in its liveliest one.
   */
  private static final double QUIET = 0.01;

  /**
   * So many missing inputs part two stretches. A fit bridges fewer, and would carry its state
   * across.
   */
  private static final int GAP = 4;

  private final Experiment whole;
  private final int block;
  private final int blocks;

  /** The variance of each input in each block. */
  private final double[][] movement;

  private Excerpt(Experiment whole, int most) {
    this.whole = whole;
    block = Math.max(1, most / BLOCKS);
    blocks = (whole.rows() + block - 1) / block;
    movement =
        IntStream.range(0, whole.inputs())
            .mapToObj(input -> variances(row -> whole.u(input, row)))
            .toArray(double[][]::new);
  }

  /**
   * Returns the stretches to choose a structure on: as few as will do, and without their quiet
   * ends.
   */
  public static List<Review.Rows> forChoices(Experiment whole, int most) {
    if (whole.rows() <= most) {
      return List.of(new Review.Rows(0, whole.rows()));
    }
    Excerpt excerpt = new Excerpt(whole, most);
    BitSet finest = excerpt.best(MOST_STRETCHES);
    BitSet chosen = new BitSet();
    chosen.set(0, BLOCKS);
    for (int count = 1; count <= MOST_STRETCHES && !excerpt.nearly(chosen, finest); count *= 2) {
      chosen = excerpt.best(count);
    }
    return excerpt.rows(excerpt.trimmed(chosen));
  }

  /** Returns the stretches of the last fit, which gives up only the rows that it must. */
  public static List<Review.Rows> forFit(Experiment whole, int most) {
    if (whole.rows() <= most) {
      return List.of(new Review.Rows(0, whole.rows()));
    }
    Excerpt excerpt = new Excerpt(whole, most);
    return excerpt.rows(excerpt.best(MOST_STRETCHES));
  }

  /**
   * Returns some stretches as one experiment. Each later one follows a gap, and then a run-up of
   * inputs alone, in which a free run forgets the stretch before it.
   */
  public static Experiment joined(Experiment whole, List<Review.Rows> stretches) {
    Review.Rows first = stretches.get(0);
    if (stretches.size() == 1) {
      return whole.slice(first.from(), first.to());
    }
    IntStream.Builder ofInputs = IntStream.builder();
    IntStream.Builder ofOutput = IntStream.builder();
    for (Review.Rows stretch : stretches) {
      int runUp = Math.max(0, stretch.from() - (stretch.to() - stretch.from()) / 4);
      for (int row = stretch.equals(first) ? stretch.from() : runUp - GAP;
          row < stretch.to();
          row++) {
        ofInputs.add(row < runUp ? -1 : row);
        ofOutput.add(row < stretch.from() ? -1 : row);
      }
    }
    int[] rows = ofInputs.build().toArray();
    return Experiment.ofInputs(
        IntStream.range(0, whole.inputs())
            .mapToObj(
                input ->
                    Arrays.stream(rows)
                        .mapToDouble(row -> row < 0 ? Double.NaN : whole.u(input, row))
                        .toArray())
            .toArray(double[][]::new),
        ofOutput.build().mapToDouble(row -> row < 0 ? Double.NaN : whole.y(row)).toArray());
  }

  /** Returns an experiment whose inputs are missing outside some stretches. */
  public static Experiment only(Experiment whole, List<Review.Rows> stretches) {
    double[][] inputs = new double[whole.inputs()][];
    for (int input = 0; input < inputs.length; input++) {
      inputs[input] = Vectors.filled(whole.rows(), Double.NaN);
      double[] u = whole.input(input);
      for (Review.Rows stretch : stretches) {
        System.arraycopy(u, stretch.from(), inputs[input], stretch.from(), stretch.length());
      }
    }
    return Experiment.ofInputs(inputs, whole.y());
  }

  /**
   * Each block reaches half way into the one before it, so that a step at its edge counts. Rows
   * without y teach nothing.
   */
  private double[] variances(IntToDoubleFunction signal) {
    double[] variances = new double[blocks];
    for (int index = 0; index < blocks; index++) {
      double first = Double.NaN;
      double sum = 0;
      double squares = 0;
      int count = 0;
      for (int row = Math.max(0, index * block - block / 2);
          row < Math.min(whole.rows(), (index + 1) * block);
          row++) {
        double value = signal.applyAsDouble(row);
        if (!Double.isNaN(value + whole.y(row))) {
          first = count++ == 0 ? value : first;
          sum += value - first;
          squares += (value - first) * (value - first);
        }
      }
      variances[index] = count == 0 ? 0 : (squares - sum * sum / count) / block;
    }
    return variances;
  }

  /**
   * Lays stretches of equal length, each for the input that has so far got the least of its
   * movement.
   */
  private BitSet best(int count) {
    int length = BLOCKS / count;
    BitSet chosen = new BitSet();
    for (int laid = 0; laid < count; laid++) {
      double[] own =
          Arrays.stream(movement)
              .min(Comparator.comparingDouble(input -> share(input, chosen)))
              .orElseThrow();
      int start = 0;
      double most = -1;
      for (int from = 0; from + length <= blocks; from++) {
        double gained = 0;
        for (int index = chosen.nextClearBit(from);
            index < from + length;
            index = chosen.nextClearBit(index + 1)) {
          // The middle counts most, so that a test has rows before and after it.
          gained +=
              own[index] * (length + Math.min(index - from, from + length - 1 - index))
                  + Double.MIN_VALUE;
        }
        if (gained > most) {
          most = gained;
          start = from;
        }
      }
      chosen.set(start, start + length);
    }
    return chosen;
  }

  private static double share(double[] variances, BitSet chosen) {
    double all = Vectors.sum(variances);
    return all > 0 ? chosen.stream().mapToDouble(index -> variances[index]).sum() / all : 1;
  }

  private boolean nearly(BitSet chosen, BitSet finest) {
    return Arrays.stream(movement)
        .allMatch(input -> share(input, chosen) >= ENOUGH * share(input, finest));
  }

  /**
   * Cuts each stretch to its lively part, and a quarter of that on either side. A slow y is lively
   * long after u.
   */
  private BitSet trimmed(BitSet chosen) {
    BitSet lively = new BitSet();
    for (double[] signal :
        Stream.concat(Arrays.stream(movement), Stream.of(variances(whole::y))).toList()) {
      double top = chosen.stream().mapToDouble(index -> signal[index]).max().orElseThrow();
      chosen.stream().filter(index -> signal[index] > QUIET * top).forEach(lively::set);
    }
    BitSet kept = new BitSet();
    for (int from = lively.nextSetBit(0); from >= 0; ) {
      int end = chosen.nextClearBit(from);
      int to = lively.previousSetBit(end - 1) + 1;
      int margin = 1 + (to - from) / 4;
      kept.set(Math.max(0, from - margin), Math.min(blocks, to + margin));
      from = lively.nextSetBit(end);
    }
    kept.and(chosen);
    return kept.isEmpty() ? chosen : kept;
  }

  private List<Review.Rows> rows(BitSet chosen) {
    List<Review.Rows> stretches = new ArrayList<>();
    for (int from = chosen.nextSetBit(0); from >= 0; ) {
      int to = chosen.nextClearBit(from);
      stretches.add(new Review.Rows(from * block, Math.min(whole.rows(), to * block)));
      from = chosen.nextSetBit(to);
    }
    return stretches;
  }
}
