package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Filters;

/**
 * How small changes around an operating point pass through blocks: the filter B/A behind a dead
 * time.
 *
 * @param b in rising powers of the delay operator
 * @param a the same, starting with 1
 * @param delay in rows
 */
public record Linearisation(double[] b, double[] a, int delay) {
  /** Returns that of a block which only multiplies small changes. */
  static Linearisation ofGain(double gain) {
    return new Linearisation(new double[] {gain}, new double[] {1}, 0);
  }

  /** Returns this one followed by another. */
  Linearisation then(Linearisation next) {
    return new Linearisation(
        Filters.multiply(b, next.b), Filters.multiply(a, next.a), delay + next.delay);
  }
}
