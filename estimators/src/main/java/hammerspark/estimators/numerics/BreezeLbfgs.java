package hammerspark.estimators.numerics;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$mcD$sp;
import breeze.optimize.DiffFunction;
import breeze.optimize.LBFGS;
import java.util.Arrays;
import scala.Tuple2;

/**
 * The bridge to Breeze's L-BFGS, for problems that the caller has scaled so that the Hessian is
 * near the identity. No signature here holds a Scala collection, so one jar serves 2.12 and 2.13.
 */
public final class BreezeLbfgs {
  private static final int MEMORY = 7;

  /** Stands in for a value that does not exist, so that the line search steps back. */
  private static final double WALL = 1e3;

  private final Objective objective;
  private final double tolerance;
  private final double origin;
  private final double scale;
  private int budget;
  private double bestValue;
  private double[] last;
  private Tuple2<Object, DenseVector<Object>> lastAnswer;

  private BreezeLbfgs(
      Objective objective, double value, double[] gradient, double tolerance, int budget) {
    this.objective = objective;
    this.tolerance = tolerance;
    this.budget = budget;
    // Breeze's first step has unit length. In these units that is the Newton step, cut to 3 + half.
    double length = Vectors.norm(gradient);
    scale = Math.min(length, 3 + length / 2);
    origin = value;
    bestValue = value;
    last = new double[gradient.length];
    lastAnswer = answer(value, gradient);
  }

  /**
   * Minimises from zero, where the value and the gradient are known. The objective keeps the best
   * point that it is shown.
   *
   * @param tolerance the search ends once half the squared gradient is below this
   * @param evaluations the search also ends after this many calls of the objective
   */
  public static void minimise(
      Objective objective, double value, double[] gradient, double tolerance, int evaluations) {
    BreezeLbfgs search = new BreezeLbfgs(objective, value, gradient, tolerance, evaluations);
    DiffFunction<DenseVector<Object>> function = search::calculate;
    try {
      LBFGS<DenseVector<Object>> optimiser =
          new LBFGS<>(evaluations, MEMORY, 0, DenseVector.space_Double());
      optimiser.minimize(function, new DenseVector$mcD$sp(new double[gradient.length]));
    } catch (Finished finished) {
      // The objective has seen every point, so the caller knows the best.
    }
  }

  private Tuple2<Object, DenseVector<Object>> calculate(DenseVector<Object> point) {
    double[] x = Vectors.scaled(scale, point.data$mcD$sp());
    if (Arrays.equals(x, last)) {
      return lastAnswer;
    }
    double[] gradient = new double[x.length];
    double value = objective.evaluate(x, gradient);
    if (!Double.isFinite(value) || !Vectors.finite(gradient)) {
      value = origin + WALL * (1 + Vectors.dot(x, x));
      gradient = Vectors.scaled(2 * WALL, x);
    } else if (value <= bestValue) {
      bestValue = value;
      if (Vectors.dot(gradient, gradient) / 2 < tolerance) {
        throw new Finished();
      }
    }
    if (--budget <= 0) {
      throw new Finished();
    }
    last = x;
    lastAnswer = answer(value, gradient);
    return lastAnswer;
  }

  private Tuple2<Object, DenseVector<Object>> answer(double value, double[] gradient) {
    return new Tuple2<>(
        (value - origin) / (scale * scale),
        new DenseVector$mcD$sp(Vectors.scaled(1 / scale, gradient)));
  }

  /** Ends the search from inside a line search, where Breeze has no test of its own. */
  private static final class Finished extends RuntimeException {
    private static final long serialVersionUID = 1;

    Finished() {
      super(null, null, false, false);
    }
  }
}
