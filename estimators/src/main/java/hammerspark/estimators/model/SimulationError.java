package hammerspark.estimators.model;

import java.io.Serializable;
import java.util.function.IntPredicate;

/**
 * How far a free run is from the measured output, over some rows. Errors of parts add up.
 *
 * @param rows the rows that were scored
 * @param squares the sum of squared errors
 * @param spread the sum of squared distances of the output from its mean
 */
public record SimulationError(long rows, double squares, double spread) implements Serializable {
  /** Below this FIT, a free run leaves over a quarter of the output's variance. */
  public static final double WEAK = 50;

  /**
   * An error below this share of the output's deviation accuses no row, and is not worth a message.
   */
  public static final double HARMLESS = 0.05;

  /** The error over no rows. */
  public static final SimulationError NONE = new SimulationError(0, 0, 0);

  /** Scores the rows in a range that have an output and pass a test. */
  public static SimulationError of(
      Experiment experiment, double[] run, int from, int to, IntPredicate scored) {
    long rows = 0;
    double squares = 0;
    double sum = 0;
    double sumOfSquares = 0;
    double level = Double.NaN;
    for (int t = from; t < to; t++) {
      double y = experiment.y(t);
      if (!Double.isNaN(y) && scored.test(t)) {
        // Measured from the first output, so that a large offset cancels nothing.
        level = rows++ == 0 ? y : level;
        squares += (y - run[t]) * (y - run[t]);
        sum += y - level;
        sumOfSquares += (y - level) * (y - level);
      }
    }
    return rows == 0 ? NONE : new SimulationError(rows, squares, sumOfSquares - sum * sum / rows);
  }

  /** Returns the error over both parts, each measured from its own mean. */
  public SimulationError plus(SimulationError other) {
    return new SimulationError(rows + other.rows, squares + other.squares, spread + other.spread);
  }

  /** Returns the root mean square error, or NaN over no rows. */
  public double rmse() {
    return Math.sqrt(squares / rows);
  }

  /** Returns the FIT in percent, or NaN if the output does not vary. */
  public double fit() {
    return spread > 0 ? 100 * (1 - Math.sqrt(squares / spread)) : Double.NaN;
  }
}
