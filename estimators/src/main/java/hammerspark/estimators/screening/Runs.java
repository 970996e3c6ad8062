package hammerspark.estimators.screening;

import hammerspark.estimators.model.Review;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A signal cut into runs of one value. Missing rows belong to no run. */
record Runs(double[] signal, List<Review.Rows> all) {
  /** No run shorter than this is called long. */
  private static final int SHORTEST_LONG = 8;

  /** A long run is this many times the median one. By chance that is one run in some hundred. */
  private static final int LONG = 8;

  static Runs of(double[] signal) {
    List<Review.Rows> all = new ArrayList<>();
    for (int from = 0, to = 1; from < signal.length; from = to++) {
      while (to < signal.length && signal[to] == signal[from]) {
        to++;
      }
      if (!Double.isNaN(signal[from])) {
        all.add(new Review.Rows(from, to));
      }
    }
    return new Runs(signal, all);
  }

  static int length(Review.Rows run) {
    return run.to() - run.from();
  }

  double value(Review.Rows run) {
    return signal[run.from()];
  }

  /** Returns the value of each run. */
  double[] values() {
    double[] values = new double[all.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = value(all.get(i));
    }
    return values;
  }

  /** Returns the size of each change of value. */
  double[] jumps() {
    double[] jumps = Vectors.magnitudes(Vectors.differences(values()));
    int count = 0;
    for (double jump : jumps) {
      jumps[count] = jump;
      count += jump > 0 ? 1 : 0;
    }
    return Arrays.copyOf(jumps, count);
  }

  /** Returns the length from which a run is far longer than the signal's usual one. */
  int longFrom() {
    double[] lengths = new double[all.size()];
    for (int i = 0; i < lengths.length; i++) {
      lengths[i] = length(all.get(i));
    }
    return Math.max(SHORTEST_LONG, LONG * (int) Vectors.median(lengths));
  }

  /** Tells whether some row has the value of the one before. */
  boolean repeats() {
    return all.size() < Vectors.present(signal).length;
  }
}
