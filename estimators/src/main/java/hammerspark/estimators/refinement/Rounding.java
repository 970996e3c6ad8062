package hammerspark.estimators.refinement;

import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * What a coarse sensor makes of an error. A reading says only that y lies within half a step of it,
 * so a fit that counts the whole distance learns the steps themselves.
 *
 * @param step of the sensor, or zero to count every error in full
 */
record Rounding(double step) implements Serializable {
  static final Rounding NONE = new Rounding(0);

  /**
   * Within half a step an error still counts by this share, which fixes a model that no row
   * contradicts.
   */
  private static final double INSIDE = 0.1;

  /** Returns the errors as they count. */
  double[] counted(double[] errors) {
    return step == 0
        ? errors
        : Arrays.stream(errors)
            .map(error -> error - (1 - INSIDE) * Math.max(-step / 2, Math.min(step / 2, error)))
            .toArray();
  }

  /** Returns what turns a derivative of the errors into one of the counted errors. */
  UnaryOperator<double[]> slopes(double[] errors) {
    if (step == 0) {
      return UnaryOperator.identity();
    }
    double[] slopes =
        Arrays.stream(errors).map(error -> Math.abs(error) < step / 2 ? INSIDE : 1).toArray();
    return column -> Vectors.product(column, slopes);
  }
}
