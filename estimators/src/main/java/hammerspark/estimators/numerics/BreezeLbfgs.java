package hammerspark.estimators.numerics;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$mcD$sp;
import breeze.optimize.DiffFunction;
import breeze.optimize.FirstOrderException;
import breeze.optimize.FirstOrderMinimizer;
import breeze.optimize.LBFGS;
import breeze.optimize.StrongWolfeLineSearch;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import scala.Tuple2;

/**
 * The bridge to Breeze's L-BFGS, for problems that the caller has scaled so that the Hessian is
 * near the identity. Breeze gives the directions and the line search. Its loop around them costs as
 * much as an evaluation, so that is here. No signature holds a Scala collection, so one jar serves
 * 2.12 and 2.13.
 */
public final class BreezeLbfgs {
  private static final int MEMORY = 7;

  /** Breeze's own limit on the trials of one line search. */
  private static final int TRIALS = 10;

  /** Stands in for a value that does not exist, so that the line search steps back. */
  private static final double WALL = 1e3;

  /** Each new one walks the stack to find its logger, and it holds no state. */
  private static final StrongWolfeLineSearch LINE_SEARCH =
      new StrongWolfeLineSearch(TRIALS, TRIALS);

  private static final LBFGS.ApproximateInverseHessian<DenseVector<Object>> IDENTITY =
      new LBFGS<DenseVector<Object>>(
              FirstOrderMinimizer.maxIterationsReached(0), MEMORY, DenseVector.space_Double())
          .initialHistory(point -> new Tuple2<>(0.0, point), vector(new double[0]));

  private final Objective objective;
  private final double tolerance;
  private final double origin;
  private final BooleanSupplier enough;
  private int budget;
  private double bestValue;

  private record Visit(double[] point, double value, double[] gradient) {}

  private BreezeLbfgs(
      Objective objective, double value, double tolerance, int budget, BooleanSupplier enough) {
    this.enough = enough;
    this.objective = objective;
    this.tolerance = tolerance;
    this.budget = budget;
    origin = value;
    bestValue = value;
  }

  /**
   * Minimises from zero, where the value and the gradient are known. The objective keeps the best
   * point that it is shown.
   *
   * @param tolerance the search ends once half the squared gradient is below this
   * @param evaluations the search also ends after this many calls of the objective
   * @param enough is asked after each new best point, and can end the search there
   */
  public static void minimise(
      Objective objective,
      double value,
      double[] gradient,
      double tolerance,
      int evaluations,
      BooleanSupplier enough) {
    double gain = Vectors.dot(gradient, gradient) / 2;
    if (!Double.isFinite(gain) || gain <= tolerance) {
      return;
    }
    try {
      new BreezeLbfgs(objective, value, tolerance, evaluations, enough)
          .run(new Visit(new double[gradient.length], value, gradient));
    } catch (FirstOrderException | Finished ended) {
      // The objective has seen every point, so the caller knows the best.
    }
  }

  private void run(Visit start) {
    LBFGS.ApproximateInverseHessian<DenseVector<Object>> history = IDENTITY;
    Visit from = start;
    Visit next = along(from, Vectors.scaled(-1, from.gradient()));
    while (budget > 0) {
      history =
          history.updated(
              vector(Vectors.plus(next.point(), -1, from.point())),
              vector(Vectors.plus(next.gradient(), -1, from.gradient())));
      from = next;
      next = along(from, history.$times(vector(from.gradient())).data$mcD$sp());
    }
  }

  /** Takes the whole step if it meets the strong Wolfe conditions, as it nearly always does. */
  private Visit along(Visit from, double[] way) {
    Visit whole = visit(Vectors.plus(from.point(), 1, way));
    double slope = Vectors.dot(way, from.gradient());
    boolean lower = whole.value() <= from.value() + LINE_SEARCH.c1() * slope;
    boolean flatter =
        Math.abs(Vectors.dot(way, whole.gradient())) <= LINE_SEARCH.c2() * Math.abs(slope);
    return budget <= 0 || (lower && flatter) ? whole : searched(from, way, whole);
  }

  private Visit searched(Visit from, double[] way, Visit whole) {
    // Breeze asks again for steps that it has seen.
    Map<Double, Visit> seen = new HashMap<>(Map.of(0.0, from, 1.0, whole));
    Function<Double, Visit> at =
        length ->
            seen.computeIfAbsent(length, step -> visit(Vectors.plus(from.point(), step, way)));
    DiffFunction<Object> line =
        step -> {
          Visit found = at.apply((Double) step);
          if (budget <= 0) {
            throw new Finished();
          }
          return new Tuple2<>(found.value() - from.value(), Vectors.dot(way, found.gradient()));
        };
    return at.apply(LINE_SEARCH.minimize(line, 1));
  }

  /** Evaluates a point. One that is good enough leaves no budget. */
  private Visit visit(double[] x) {
    budget--;
    double[] gradient = new double[x.length];
    double value = objective.evaluate(x, gradient);
    if (!Double.isFinite(value) || !Vectors.finite(gradient)) {
      return new Visit(x, origin + WALL * (1 + Vectors.dot(x, x)), Vectors.scaled(2 * WALL, x));
    }
    if (value <= bestValue) {
      bestValue = value;
      budget =
          Vectors.dot(gradient, gradient) / 2 < tolerance || enough.getAsBoolean() ? 0 : budget;
    }
    return new Visit(x, value, gradient);
  }

  private static DenseVector<Object> vector(double[] values) {
    return new DenseVector$mcD$sp(values);
  }

  /** Ends the search from inside a line search, where Breeze has no test of its own. */
  private static final class Finished extends RuntimeException {
    private static final long serialVersionUID = 1;

    Finished() {
      super(null, null, false, false);
    }
  }
}
