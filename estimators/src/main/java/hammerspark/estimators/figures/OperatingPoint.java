package hammerspark.estimators.figures;

import hammerspark.estimators.blocks.OutputModel;

/**
 * What a small step in one input does, while all inputs stand near some levels.
 *
 * @param input where that input stands
 * @param output where y settles there. Behind an integrator it is y's slope.
 * @param lag the time constant in rows, or NaN if the response is no lag
 */
public record OperatingPoint(double input, double output, double gain, double lag) {
  /**
   * The step takes this share of the input's span. A smaller one would stay within dry friction.
   */
  private static final double STEP = 0.05;

  /**
   * Returns the point at which the input of a test stands at a value, and the others where the test
   * has them.
   */
  public static OperatingPoint of(OutputModel model, StepTest test, double value) {
    double half = STEP * test.size() / 2;
    double[] figures =
        new StepFigures(
                model, new StepTest(test.input(), test.levelsAt(value - half), value + half))
            .values();
    return new OperatingPoint(
        value,
        test.steady(model, value),
        figures[StepFigures.GAIN],
        figures[StepFigures.TIME_CONSTANT]);
  }
}
