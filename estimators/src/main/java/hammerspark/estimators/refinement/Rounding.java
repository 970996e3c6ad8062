package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;

/**
 * What a coarse sensor makes of an error. A reading says only that y lies within half a step of it,
 * so a fit that counts the whole distance learns the steps themselves. What fixes the model is the
 * rows in which y passes from one reading to the next.
 *
 * @param step of the sensor, or zero to count every error in full
 */
record Rounding(double step) implements Serializable {
  static final Rounding NONE = new Rounding(0);

  /**
   * An error counts in full from this share of a step on. It is just short of a half, so that the
   * rows at a crossing hold the model, and give it bands, even where there is no noise.
   */
  private static final double EDGE = 0.49;

  /**
   * Within the edge an error still counts by this share, which fixes a model that no row
   * contradicts. Each row also costs as much as this share of a step. That is twelve times more, so
   * that learning the steps buys no parameter.
   */
  private static final double INSIDE = 0.01;

  /** Returns the errors as they count. */
  double[] counted(double[] errors) {
    double edge = EDGE * step;
    return step == 0
        ? errors
        : Arrays.stream(errors)
            .map(error -> error - (1 - INSIDE) * Math.max(-edge, Math.min(edge, error)))
            .toArray();
  }

  /** Returns what some rows cost besides their counted errors. */
  double leastCost(int rows) {
    return rows * (INSIDE * step) * (INSIDE * step);
  }

  /** Returns those of some counted errors that count in full. */
  double[] telling(double[] counted) {
    return step == 0
        ? counted
        : Arrays.stream(counted).filter(error -> Math.abs(error) > INSIDE * EDGE * step).toArray();
  }

  /** Returns what turns a derivative of the errors into one of the counted errors. */
  UnaryOperator<double[]> slopes(double[] errors) {
    if (step == 0) {
      return UnaryOperator.identity();
    }
    double[] slopes =
        Arrays.stream(errors).map(error -> Math.abs(error) < EDGE * step ? INSIDE : 1).toArray();
    return column -> Vectors.product(column, slopes);
  }

  /**
   * Returns what holds for a model. One with coloured noise takes the rounding for a part of that.
   */
  Rounding under(OutputModel model) {
    return model.noise().white() ? this : NONE;
  }
}
