package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A run of rows with no missing input. It remembers the runs of chains, and the filter of noise,
 * that stand still.
 */
final class Segment {
  private static final int LONGEST_BRIDGE = 3;

  /** An input moves slowly if neighbouring rows correlate by more than this. */
  private static final double SLOW = 0.95;

  /** So many values of bases are 2 MB, and all that a walk tries on a short record. */
  private static final int KEPT_VALUES = 1 << 18;

  private final List<Input> inputs;
  private final double[] outputs;
  private final boolean[] seen;
  private final int from;

  private final Map<Integer, ChainRun> remembered = new ConcurrentHashMap<>();
  private volatile @Nullable NoiseFilter filter;

  private Segment(double[][] inputs, double[] outputs, int from) {
    this.inputs = Arrays.stream(inputs).map(Input::new).toList();
    this.outputs = outputs;
    this.from = from;
    seen = new boolean[outputs.length];
    for (int t = 0; t < seen.length; t++) {
      seen[t] = !Double.isNaN(outputs[t]);
    }
  }

  /** Splits a stretch of an experiment, which begins at some row of it, at its missing inputs. */
  static List<Segment> of(Experiment experiment, int begin) {
    double[][] held = experiment.heldInputs();
    double[][] inputs = new double[held.length][];
    Arrays.setAll(inputs, input -> bridged(experiment.input(input), held[input]));
    double[] any =
        Arrays.stream(inputs).reduce((sum, input) -> Vectors.plus(sum, 0, input)).orElseThrow();
    double[] y = experiment.y();
    List<Segment> segments = new ArrayList<>();
    for (int from = 0, to = 0; from < y.length; from = ++to) {
      while (to < y.length && !Double.isNaN(any[to])) {
        to++;
      }
      double[] outputs = Arrays.copyOfRange(y, from, to);
      if (Vectors.present(outputs).length > 0) {
        double[][] part = new double[inputs.length][];
        for (int input = 0; input < part.length; input++) {
          part[input] = Arrays.copyOfRange(inputs[input], from, to);
        }
        segments.add(new Segment(part, outputs, begin + from));
      }
    }
    return segments;
  }

  /**
   * Holds an input across a few missing rows, if it moves slowly, there too, or is the same on both
   * sides. That errs little, whereas a fresh state would cut the one long transient of a slow
   * system.
   */
  private static double[] bridged(double[] input, double[] held) {
    if (Vectors.finite(input)) {
      return input;
    }
    double[] centred = Vectors.centred(held);
    double variance = Vectors.dot(centred, centred) / centred.length;
    boolean slow =
        Loops.BEST.dot(centred, 0, centred, 1, centred.length - 1)
            > SLOW * Vectors.dot(centred, centred);
    for (int from = 0, to = 0; from < input.length; from = ++to) {
      while (to < input.length && Double.isNaN(input[to])) {
        to++;
      }
      boolean inside = from > 0 && to > from && to < input.length;
      double jump = inside ? input[to] - held[from] : 0;
      // Rows that correlate by r differ by 2 (1 - r) times the variance, in the mean square.
      if (to - from <= LONGEST_BRIDGE
          && (slow
              ? jump * jump <= 2 * (1 - SLOW) * variance * (to - from + 1)
              : inside && jump == 0)) {
        System.arraycopy(held, from, input, from, to - from);
      }
    }
    return input;
  }

  /** Lets the inputs remember several bases. That is for a segment that has its fit to itself. */
  void rememberBases() {
    inputs.forEach(input -> input.makeRoom(KEPT_VALUES / inputs.size()));
  }

  int rows() {
    return outputs.length;
  }

  /** Returns the inputs. They are not copies. */
  double[][] inputs() {
    return inputs.stream().map(Input::values).toArray(double[][]::new);
  }

  /** Returns the output, NaN where it is missing. It is not a copy. */
  double[] outputs() {
    return outputs;
  }

  /** Returns the filter of some noise on the rows that have an output, but for some first ones. */
  NoiseFilter filter(Noise noise, int skipped) {
    NoiseFilter last = filter;
    if (last == null || !last.serves(noise, skipped)) {
      last = new NoiseFilter(noise, seen, skipped);
      filter = last;
    }
    return last;
  }

  /** Tells whether the run begins with its experiment. */
  boolean first() {
    return from == 0;
  }

  /** Returns the run of a chain on an input. */
  @SuppressWarnings("ReferenceEquality") // Only the very same chain is known to run the same.
  ChainRun run(int input, Chain chain, Start start, boolean freeState) {
    ChainRun last = remembered.get(input);
    if (last == null
        || last.chain() != chain
        || last.freeState() != freeState
        || last.start() != start) {
      last = ChainRun.of(chain, inputs.get(input), start, freeState);
      remembered.put(input, last);
    }
    return last;
  }
}
