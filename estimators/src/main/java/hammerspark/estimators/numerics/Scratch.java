package hammerspark.estimators.numerics;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Lends arrays of one length until it is closed. A new array comes from main memory, which costs
 * more than a filter's pass over it. These are still in the cache from their last use. They hold
 * anything at first.
 */
public final class Scratch implements Supplier<double[]>, AutoCloseable {
  /** A thread keeps so many numbers, which is 16 MB, or a hundred signals of a long sample. */
  private static final int KEPT = 1 << 21;

  /** It keeps arrays of the last so many lengths: a record's, and those of a few grids. */
  private static final int LENGTHS = 4;

  /** The spare arrays by their length, with the length that was used last at the end. */
  private static final ThreadLocal<Map<Integer, ArrayDeque<double[]>>> SPARE =
      ThreadLocal.withInitial(() -> new LinkedHashMap<>(2 * LENGTHS, 1, /* accessOrder= */ true));

  private final int rows;
  private final Map<Integer, ArrayDeque<double[]>> byLength = SPARE.get();
  private final ArrayDeque<double[]> spare;
  private final List<double[]> lent = new ArrayList<>();

  /** Prepares to lend arrays to the calling thread. */
  public Scratch(int rows) {
    this.rows = rows;
    spare = byLength.computeIfAbsent(rows, unused -> new ArrayDeque<>());
  }

  @Override
  public double[] get() {
    double[] array = spare.isEmpty() ? new double[rows] : spare.pop();
    if ((lent.size() + 1L) * rows <= KEPT) {
      lent.add(array);
    }
    return array;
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
    while (!lent.isEmpty()) {
      spare.push(lent.remove(lent.size() - 1));
    }
    while (byLength.size() > LENGTHS || kept() > KEPT) {
      byLength.remove(byLength.keySet().iterator().next());
    }
  }

  private long kept() {
    long numbers = 0;
    for (Map.Entry<Integer, ArrayDeque<double[]>> arrays : byLength.entrySet()) {
      numbers += (long) arrays.getKey() * arrays.getValue().size();
    }
    return numbers;
  }
}
