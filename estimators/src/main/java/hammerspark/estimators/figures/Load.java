package hammerspark.estimators.figures;

import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * What a loop takes away at each level or each rate of y, as the change of an input that makes up
 * for it. For a tank it is the outflow in percent of the valve, and for a drive the friction in
 * newtons. It is zero at the middle of the range.
 *
 * @param at the levels of y, or its rates for each row
 */
public record Load(double[] at, double[] input) {
  /**
   * Returns the load along the level or the rate of a model's loop, in units of the input of a
   * test.
   *
   * @param place {@link Loop#LEVEL} or {@link Loop#RATE}
   */
  public static Load of(OutputModel model, StepTest test, int place, int points) {
    Loop loop = model.loop().orElseThrow();
    double middle = loop.integrates() ? 0 : loop.centres()[Loop.LEVEL];
    DoubleUnaryOperator drive =
        u ->
            model.steadySum(test.levelsAt(u))
                + loop.feedback(loop.signals(middle, test.levelsAt(u)));
    double perUnit =
        (drive.applyAsDouble(test.to()) - drive.applyAsDouble(test.to() - test.size()))
            / test.size();
    double span = loop.spans()[place];
    double[] z = loop.signals(middle, test.levelsAt(test.to() - test.size() / 2));
    DoubleUnaryOperator load =
        share -> {
          z[place] = share;
          return (loop.pulls()[place] * span * share - loop.feedback(z)) / perUnit;
        };
    double[] shares = Vectors.grid(-1, 1, points);
    return new Load(
        Vectors.shifted(
            Vectors.scaled(span, shares),
            loop.centres()[place] + (place == Loop.LEVEL ? model.offset() : 0)),
        Vectors.shifted(Arrays.stream(shares).map(load).toArray(), -load.applyAsDouble(0)));
  }
}
