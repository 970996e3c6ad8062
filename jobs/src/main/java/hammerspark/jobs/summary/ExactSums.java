package hammerspark.jobs.summary;

import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Sums that carry their rounding, so that the order in which they are merged does not show in the
 * result.
 */
final class ExactSums implements Serializable {
  private static final long serialVersionUID = 1;

  private double[] sums = {};
  private double[] carries = {};

  /**
   * Adds to the sum at a place and those that follow it, by Knuth's error-free sum of two numbers.
   */
  ExactSums add(int first, double... values) {
    if (sums.length < first + values.length) {
      sums = Arrays.copyOf(sums, first + values.length);
      carries = Arrays.copyOf(carries, sums.length);
    }
    for (int i = 0, at = first; i < values.length; i++, at++) {
      double sum = sums[at] + values[i];
      double taken = sum - sums[at];
      carries[at] += (sums[at] - (sum - taken)) + (values[i] - taken);
      sums[at] = sum;
    }
    return this;
  }

  ExactSums absorb(ExactSums other) {
    return add(0, other.sums).add(0, other.carries);
  }

  double total(int place) {
    return place < sums.length ? sums[place] + carries[place] : 0;
  }

  double[] totals() {
    return Vectors.plus(sums, 1, carries);
  }
}
