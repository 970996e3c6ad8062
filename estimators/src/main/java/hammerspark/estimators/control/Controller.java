package hammerspark.estimators.control;

import hammerspark.estimators.blocks.Linearisation;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;

/**
 * A PI or PID controller in the standard form, with its times in rows:
 *
 * <pre>
 * u = kp (1 + (1 / ti) / (1 - q) + td (1 - q) / (filterTime + 1 - filterTime q)) e
 * </pre>
 *
 * <p>q is the delay of one row, and e is the set point less y.
 *
 * @param kp in units of u for each unit of y, with its sign
 * @param ti infinite without integral action
 */
public record Controller(double kp, double ti, double td, double filterTime)
    implements Serializable {
  /** Returns the same controller with its gain multiplied. */
  Controller times(double factor) {
    return new Controller(kp * factor, ti, td, filterTime);
  }

  /** Returns it as a filter from e to u. */
  public Linearisation filter() {
    double[] smooth = {filterTime + 1, -filterTime};
    double[] b =
        Vectors.plus(Filters.multiply(smooth, 1 + 1 / ti, -1), td, new double[] {1, -2, 1});
    return new Linearisation(
        Vectors.scaled(kp / smooth[0], b),
        Filters.multiply(new double[] {1, -filterTime / smooth[0]}, 1, -1),
        0);
  }
}
