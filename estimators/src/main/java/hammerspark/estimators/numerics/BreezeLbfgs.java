package hammerspark.estimators.numerics;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$mcD$sp;
import breeze.optimize.DiffFunction;
import breeze.optimize.FirstOrderMinimizer;
import breeze.optimize.LBFGS;
import breeze.optimize.LineSearch;
import breeze.optimize.StepSizeUnderflow;
import breeze.optimize.StrongWolfeLineSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import scala.Tuple2;

/**
 * The bridge to Breeze's L-BFGS, for problems that the caller has scaled so that the Hessian is
 * near the identity. No signature here holds a Scala collection, so one jar serves 2.12 and 2.13.
 */
public final class BreezeLbfgs {
  private static final int MEMORY = 7;
  private static final double SAME_POINT = 1e-14;

  /** Stands in for a value that does not exist, so that the line search steps back. */
  private static final double WALL = 1e3;

  private static final Optimiser OPTIMISER = new Optimiser();

  private final Objective objective;
  private final double tolerance;
  private final double origin;
  private final double scale;
  private int budget;
  private double bestValue;

  /** Breeze asks again for points that it has seen. */
  private final List<Visit> visits = new ArrayList<>();

  private record Visit(double[] point, Tuple2<Object, DenseVector<Object>> answer) {}

  private BreezeLbfgs(
      Objective objective, double value, double[] gradient, double tolerance, int budget) {
    this.objective = objective;
    this.tolerance = tolerance;
    this.budget = budget;
    // Breeze's first step has unit length. In these units that is the Newton step.
    scale = Vectors.norm(gradient);
    origin = value;
    bestValue = value;
    visits.add(new Visit(new double[gradient.length], answer(value, gradient)));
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
    double gain = Vectors.dot(gradient, gradient) / 2;
    if (!Double.isFinite(gain) || gain <= tolerance) {
      return;
    }
    BreezeLbfgs search = new BreezeLbfgs(objective, value, gradient, tolerance, evaluations);
    DiffFunction<DenseVector<Object>> function = search::calculate;
    try {
      OPTIMISER.minimize(function, new DenseVector$mcD$sp(new double[gradient.length]));
    } catch (Finished finished) {
      // The objective has seen every point, so the caller knows the best.
    }
  }

  private Tuple2<Object, DenseVector<Object>> calculate(DenseVector<Object> point) {
    double[] x = Vectors.scaled(scale, point.data$mcD$sp());
    for (Visit visit : visits) {
      if (Vectors.norm(Vectors.plus(x, -1, visit.point())) <= SAME_POINT * scale) {
        return visit.answer();
      }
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
    Visit visit = new Visit(x, answer(value, gradient));
    visits.add(0, visit);
    return visit.answer();
  }

  private Tuple2<Object, DenseVector<Object>> answer(double value, double[] gradient) {
    return new Tuple2<>(
        (value - origin) / (scale * scale),
        new DenseVector$mcD$sp(Vectors.scaled(1 / scale, gradient)));
  }

  /** Breeze's L-BFGS, which holds no state. Our own tests end a search long before its limit. */
  private static final class Optimiser extends LBFGS<DenseVector<Object>> {
    private static final long serialVersionUID = 1;
    private static final int ITERATIONS = 200;

    /** Breeze's own limits: trials of one line search, and the shortest step that counts. */
    private static final int TRIALS = 10;

    private static final double LEAST_STEP = 1e-10;

    /** Breeze would make one for each step, and each walks the stack to find its logger. */
    private static final StrongWolfeLineSearch LINE_SEARCH =
        new StrongWolfeLineSearch(TRIALS, TRIALS);

    Optimiser() {
      super(
          FirstOrderMinimizer.maxIterationsReached(ITERATIONS), MEMORY, DenseVector.space_Double());
    }

    /**
     * Takes the usual first trial if it meets the strong Wolfe conditions, as it nearly always
     * does. Breeze's line search would too, but setting it up costs as much as the evaluation.
     */
    @Override
    public double determineStepSize(
        FirstOrderMinimizer.State<
                DenseVector<Object>, Object, LBFGS.ApproximateInverseHessian<DenseVector<Object>>>
            state,
        DiffFunction<DenseVector<Object>> function,
        DenseVector<Object> direction) {
      double[] way = direction.data$mcD$sp();
      double step = state.iter() == 0 ? 1 / Vectors.norm(way) : 1;
      double[] x = state.x().data$mcD$sp().clone();
      Arrays.setAll(x, i -> x[i] + way[i] * step);
      Tuple2<Object, DenseVector<Object>> trial = function.calculate(new DenseVector$mcD$sp(x));
      double slope = Vectors.dot(way, state.grad().data$mcD$sp());
      boolean lower = (Double) trial._1() <= state.value() + LINE_SEARCH.c1() * step * slope;
      boolean flatter =
          Math.abs(Vectors.dot(way, trial._2().data$mcD$sp()))
              <= LINE_SEARCH.c2() * Math.abs(slope);
      if (lower && flatter) {
        return step;
      }
      double found =
          LINE_SEARCH.minimize(
              LineSearch.functionFromSearchDirection(
                  function, state.x(), direction, DenseVector.space_Double()),
              step);
      if (found * Vectors.norm(state.grad().data$mcD$sp()) < LEAST_STEP) {
        throw new StepSizeUnderflow();
      }
      return found;
    }
  }

  /** Ends the search from inside a line search, where Breeze has no test of its own. */
  private static final class Finished extends RuntimeException {
    private static final long serialVersionUID = 1;

    Finished() {
      super(null, null, false, false);
    }
  }
}
