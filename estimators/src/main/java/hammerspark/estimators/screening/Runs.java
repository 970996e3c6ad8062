package hammerspark.estimators.screening;

import hammerspark.estimators.model.Review;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A signal cut into runs of one value. Missing rows belong to no run. */
record Runs(double[] signal, List<Review.Rows> all) {
  /** No run shorter than this is called long. */
  static final int SHORTEST_LONG = 8;

  /** A long run is this many times the median one. By chance that is one run in some hundred. */
  private static final int LONG = 8;

  static Runs of(double[] signal) {
    return of(signal, 0);
  }

  /** Cuts a signal wherever it moves by more than some noise in one row. */
  static Runs of(double[] signal, double noise) {
    List<Review.Rows> all = new ArrayList<>();
    for (int from = 0, to = 1; from < signal.length; from = to++) {
      while (to < signal.length && Math.abs(signal[to] - signal[to - 1]) <= noise) {
        to++;
      }
      if (!Double.isNaN(signal[from])) {
        all.add(new Review.Rows(from, to));
      }
    }
    return new Runs(signal, all);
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
      lengths[i] = all.get(i).length();
    }
    return Math.max(SHORTEST_LONG, LONG * (int) Vectors.median(lengths));
  }

  /** Tells whether some row has the value of the one before. */
  boolean repeats() {
    return all.size() < Vectors.present(signal).length;
  }
}
