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
  /** A thread keeps so many numbers, which is 16 MB, or a hundred signals of a long sample. */
  private static final int KEPT = 1 << 21;

  /** It keeps arrays of the last so many lengths: a record's, and those of a few grids. */
  private static final int LENGTHS = 4;

  private static final ThreadLocal<List<Shelf>> SHELVES = ThreadLocal.withInitial(ArrayList::new);

  private record Shelf(int rows, ArrayDeque<double[]> spare) {}

  private final Shelf shelf;
  private final List<double[]> lent = new ArrayList<>();

  /** Prepares to lend arrays to the calling thread. */
  public Scratch(int rows) {
    List<Shelf> shelves = SHELVES.get();
    int place = 0;
    while (place < shelves.size() && shelves.get(place).rows != rows) {
      place++;
    }
    shelf = place < shelves.size() ? shelves.remove(place) : new Shelf(rows, new ArrayDeque<>());
    shelves.add(0, shelf);
    if (shelves.size() > LENGTHS) {
      shelves.remove(LENGTHS);
    }
  }

  @Override
  public double[] get() {
    double[] array = shelf.spare.isEmpty() ? new double[shelf.rows] : shelf.spare.pop();
    if ((lent.size() + 1L) * shelf.rows <= KEPT) {
      lent.add(array);
    }
    return array;
  }

  /** Lends a copy of a signal. */
  public double[] copyOf(double[] signal) {
    double[] copy = get();
    System.arraycopy(signal, 0, copy, 0, shelf.rows);
    return copy;
  }

  /** Takes all arrays back. Nobody may use them after this. */
  @Override
  public void close() {
    while (!lent.isEmpty()) {
      shelf.spare.push(lent.remove(lent.size() - 1));
    }
    long kept = 0;
    for (Shelf other : SHELVES.get()) {
      kept += (long) other.rows * other.spare.size();
      if (kept > KEPT) {
        other.spare.clear();
      }
    }
  }
}
