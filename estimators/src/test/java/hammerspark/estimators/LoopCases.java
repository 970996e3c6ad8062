package hammerspark.estimators;

import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.LoopTerm;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;

/** Loops that the tests share, and plants that need one. */
public final class LoopCases {
  private LoopCases() {}

  /** Returns a loop behind two inputs, with a term of each kind that it can have. */
  public static Loop ofEveryTerm(boolean integrates) {
    int state = integrates ? Loop.RATE : Loop.LEVEL;
    double[] gap = Vectors.plus(Vectors.unit(4, Loop.INPUTS), -0.7, Vectors.unit(4, state));
    return new Loop(
        new double[] {1, -1.1, 0.35},
        integrates,
        0.02,
        0.05,
        new double[] {0.2, 0, 0.1, -0.1},
        new double[] {2, 1.5, 1, 0.8},
        List.of(
            new LoopTerm(
                LoopTerm.NO_FACTOR,
                Vectors.scaled(2, Vectors.unit(4, state)),
                1,
                new double[] {-0.5, 0.2, -0.4},
                false),
            new LoopTerm(
                LoopTerm.NO_FACTOR,
                Vectors.scaled(4, Vectors.unit(4, Loop.RATE)),
                0.1,
                new double[] {-0.3},
                true),
            new LoopTerm(
                Loop.INPUTS + 1, Vectors.unit(4, state), 0.5, new double[] {0.2, -0.3}, false),
            new LoopTerm(state, gap, 0.5, new double[] {0.1, 0.2}, true)));
  }

  /** Returns a plant of one state, which begins settled. */
  private static double[] flowing(int rows, Slope slope) {
    double[] y = new double[rows];
    double x = 1;
    for (int t = -2000; t < rows; t++) {
      for (int part = 0; part < 4; part++) {
        x += slope.at(x, Math.max(0, t - 2)) / 4;
      }
      y[Math.max(0, t)] = x;
    }
    return y;
  }

  private interface Slope {
    double at(double x, int row);
  }

  /** Returns the level of a tank whose outflow goes with the root of the level. */
  public static double[] tank(double[] u) {
    return flowing(u.length, (x, t) -> (1.2 + u[t] - Math.sqrt(Math.max(x, 0))) / 3);
  }

  /** Returns the speed of a motor with dry friction. */
  public static double[] motor(double[] u) {
    return flowing(u.length, (x, t) -> (u[t] - 0.25 * Math.tanh(x / 0.05) - 0.5 * x) / 5);
  }

  /** Returns the temperature of a heater whose gain and lag a fan changes. */
  public static double[] heater(double[] power, double[] fan) {
    return flowing(power.length, (x, t) -> (1.5 + power[t] - (1 + 0.6 * fan[t]) * x) / 6);
  }
}
