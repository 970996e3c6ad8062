package hammerspark.estimators.numerics;

import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.commons.math3.exception.ConvergenceException;
import org.apache.commons.math3.exception.TooManyEvaluationsException;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;

/**
 * Nonlinear least squares by Commons Math's Levenberg-Marquardt. The problem is given as the Gram
 * matrix of [J r], whose Cholesky factor is an equivalent problem with one row for each unknown and
 * one more, so the optimiser's work does not grow with the record.
 */
public final class LevenbergMarquardt {
  /** A search that runs out has still converged if its last quarter gained less than this share. */
  private static final double PROGRESS = 0.01;

  private final Function<double[], Optional<double[][]>> problem;
  private final double[] start;
  private final Effort effort;
  private double[] best;
  private double[][] bestGram;
  private int evaluations;
  private int lastProgress;
  private double costAtProgress = Double.POSITIVE_INFINITY;

  /**
   * The best point met.
   *
   * @param gram the Gram matrix of [J r] there
   */
  public record Optimum(double[] point, double[][] gram, int evaluations, boolean converged) {
    /** Returns the sum of squared residuals. */
    public double cost() {
      return gram[point.length][point.length];
    }
  }

  /**
   * How far a search goes.
   *
   * @param tolerance it ends once a step gains less than this share of the cost
   * @param limit it also ends after this many evaluations
   * @param hasty whether a step that only promises so little is not even tried
   * @param givesUp is asked at each new best point, and ends the search there
   */
  public record Effort(double tolerance, int limit, boolean hasty, BooleanSupplier givesUp) {
    /** Returns the effort of a search that never gives up. */
    public Effort(double tolerance, int limit, boolean hasty) {
      this(tolerance, limit, hasty, () -> false);
    }
  }

  private LevenbergMarquardt(
      Function<double[], Optional<double[][]>> problem,
      double[] start,
      double[][] gram,
      Effort effort) {
    this.effort = effort;
    this.problem = problem;
    this.start = start;
    best = start;
    bestGram = gram;
  }

  /**
   * Minimises the sum of squares of r = data - model, where J is the model's Jacobian.
   *
   * @param problem gives the Gram matrix of [J r], or nothing at a point that is not allowed
   * @return nothing if the start is not allowed
   */
  public static Optional<Optimum> minimise(
      Function<double[], Optional<double[][]>> problem, double[] start, Effort effort) {
    return problem.apply(start).map(gram -> minimise(problem, start, gram, effort));
  }

  /** Minimises from a start whose Gram matrix is at hand. */
  public static Optimum minimise(
      Function<double[], Optional<double[][]>> problem,
      double[] start,
      double[][] gram,
      Effort effort) {
    return new LevenbergMarquardt(problem, start, gram, effort).run();
  }

  private Optimum run() {
    int limit = effort.limit();
    boolean converged = true;
    try {
      new LevenbergMarquardtOptimizer()
          .withCostRelativeTolerance(effort.tolerance())
          .optimize(
              new LeastSquaresBuilder()
                  .model(this::compressed)
                  .target(new double[start.length + 1])
                  .start(start)
                  .maxEvaluations(limit)
                  .maxIterations(limit + 1)
                  .build());
    } catch (TooManyEvaluationsException exhausted) {
      converged = evaluations - lastProgress > limit / 4;
    } catch (Settled settled) {
      converged = true;
    } catch (ConvergenceException roundingFloor) {
      converged = evaluations > 1;
    }
    return new Optimum(best, bestGram, evaluations, converged);
  }

  private Pair<RealVector, RealMatrix> compressed(RealVector point) {
    double[] x = point.toArray();
    int size = x.length;
    Optional<double[][]> found = evaluations++ == 0 ? Optional.of(bestGram) : problem.apply(x);
    double[][] gram = found.orElse(bestGram);
    if (gram[size][size] < bestGram[size][size]) {
      best = x;
      bestGram = gram;
      if (effort.givesUp().getAsBoolean()) {
        throw new Settled();
      }
    }
    if (bestGram[size][size] < costAtProgress * (1 - PROGRESS)) {
      costAtProgress = bestGram[size][size];
      lastProgress = evaluations;
    }
    Cholesky factor = Cholesky.of(gram);
    if (effort.hasty()
        && gram[size][size] <= bestGram[size][size]
        && Math.pow(factor.get(size, size), 2) >= (1 - effort.tolerance()) * gram[size][size]) {
      throw new Settled();
    }
    double[][] jacobian = Matrices.zeros(size + 1, size);
    double[] value = new double[size + 1];
    for (int row = 0; row <= size; row++) {
      for (int column = row; column < size; column++) {
        jacobian[row][column] = factor.get(/* row= */ column, /* column= */ row);
      }
      // A forbidden point looks four times as costly as the best, so the step is taken back.
      value[row] = -factor.get(size, row) * (found.isPresent() ? 1 : 2);
    }
    return new Pair<>(new ArrayRealVector(value, false), new Array2DRowRealMatrix(jacobian, false));
  }

  /** Ends the search from inside an evaluation, where the optimiser has no test of its own. */
  private static final class Settled extends RuntimeException {
    private static final long serialVersionUID = 1;

    Settled() {
      super(null, null, false, false);
    }
  }
}
