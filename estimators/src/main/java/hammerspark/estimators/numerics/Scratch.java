package hammerspark.estimators.numerics;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Lends arrays of one length until it is closed. A new array comes from main memory, which costs
 * more than a filter's pass over it. These are still in the cache from their last use. They hold
 * anything at first.
 */
public final class Scratch implements Supplier<double[]>, AutoCloseable {
  /** A thread keeps so many numbers, which is 4 MB. More would not stay in the cache. */
  private static final int KEPT = 1 << 19;

  private static final ThreadLocal<ArrayDeque<double[]>> SPARE =
      ThreadLocal.withInitial(ArrayDeque::new);

  private final int rows;
  private final ArrayDeque<double[]> spare = SPARE.get();
  private final List<double[]> lent = new ArrayList<>();

  /** Prepares to lend arrays to the calling thread. */
  public Scratch(int rows) {
    this.rows = rows;
  }

  @Override
  public double[] get() {
    dropOtherLengths();
    double[] array = spare.isEmpty() ? new double[rows] : spare.pop();
    if ((long) lent.size() * rows < KEPT - rows) {
      lent.add(array);
    }
    return array;
  }

  private void dropOtherLengths() {
    if (!spare.isEmpty() && spare.getFirst().length != rows) {
      spare.clear();
    }
  }

  /** Lends a copy of a signal. */
  public double[] copyOf(double[] signal) {
    double[] copy = get();
    System.arraycopy(signal, 0, copy, 0, rows);
    return copy;
  }

  /** Takes all arrays back. Nobody may use them after this. */
  @Override
  public void close() {
    dropOtherLengths();
    while (!lent.isEmpty()) {
      spare.push(lent.remove(lent.size() - 1));
    }
  }
}
