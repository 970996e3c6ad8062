package hammerspark.estimators.simulation;

import java.io.Serializable;
import org.apache.commons.rng.UniformRandomProvider;

/** A kind of test signal, of which each run gets its own. */
public sealed interface Waveform extends Serializable permits InputSignal, Multisine {
  /** Returns a signal to fit on. */
  double[] draw(UniformRandomProvider random, int rows);

  /** Returns another of the same kind, to score on. */
  default double[] drawFresh(UniformRandomProvider random, int rows) {
    return draw(random, rows);
  }

  /**
   * Returns the distance from zero that a range stretches to its ends, for a signal that was drawn.
   */
  double reach(double[] drawn);
}
