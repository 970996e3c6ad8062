package hammerspark.estimators.model;

import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;

/**
 * The state of a loop before the first row. Its level may be anywhere in its fitted range, and each
 * further state as large as the fitted rates.
 *
 * @param rows of the record
 */
record PastOfLoop(Loop loop, int rows) implements Past {
  /** A state has left no trace after so many time constants. */
  private static final double FORGOTTEN = 20;

  @Override
  public int parts() {
    return loop.states();
  }

  @Override
  public int reach() {
    return loop.integrates()
        ? rows
        : (int) Math.min(rows, parts() + FORGOTTEN * Vectors.sum(loop.timeConstants()));
  }

  @Override
  public double[] deviations(View view) {
    double[] deviations = Vectors.filled(parts(), loop.spans()[Loop.RATE]);
    deviations[Loop.LEVEL] = loop.spans()[Loop.LEVEL];
    return deviations;
  }

  @Override
  public void add(int part, double size, double[] signal) {
    double[] pulses = loop.pulsesOfStates().get(part);
    Loops.BEST.addScaled(size, pulses, 0, signal, 0, Math.min(pulses.length, signal.length));
  }
}
