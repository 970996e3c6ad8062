package hammerspark.estimators.evidence;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Where a search of the evidence ended, with the Laplace approximation there. */
public final class Optimum {
  static final Finding NOT_CONVERGED =
      Code.NOT_CONVERGED.saying("the search for the hyperparameters did not converge");

  /** The Gaussian approximation of the hyperparameters is not trusted beyond this log ratio. */
  private static final double WIDEST_NODE = 6;

  private final Curvature curvature;
  private final Evaluation point;
  private final boolean converged;

  /** Minus inv(M). */
  private final double[][] swept;

  /** Takes the point of a curvature, and whether the gradient there is negligible. */
  Optimum(Evidence evidence, Curvature curvature, boolean converged) {
    this.curvature = curvature;
    this.converged = converged;
    point = curvature.point();
    swept = evidence.swept(point);
    for (int k = 0; k < swept.length; k++) {
      swept[k] = Arrays.copyOf(swept[k], swept.length);
    }
  }

  public Evaluation point() {
    return point;
  }

  /**
   * Returns the posterior mean as a fit.
   *
   * @param inflation a factor on the standard deviations, for noise that is not Gaussian
   */
  Fit toFit(Problem problem, int evaluations, double inflation) {
    Fit fit = fitAt(problem, point, evaluations).with(uncertainty(problem.structure(), inflation));
    return converged ? fit : fit.withFinding(NOT_CONVERGED);
  }

  /** Returns the posterior mean at any point, without error bars. */
  public static Fit fitAt(Problem problem, Evaluation point, int evaluations) {
    return problem
        .fitOf(point.g(), point.c())
        .with(Statistic.NOISE_VARIANCE, point.noise() * problem.structure().stride())
        .with(Statistic.BETA, point.factor().beta())
        .with(Statistic.OBJECTIVE, point.value() - point.penalty())
        .with(Statistic.EFFECTIVE_PARAMETERS, point.effectiveTaps())
        .with(Statistic.EVALUATIONS, evaluations);
  }

  /** Returns the DC gain in units of its standard deviation. */
  double gainSignificance() {
    double[] sum = point.factor().transposeTimes(Vectors.filled(point.z().length, 1));
    double throughShape = deviation(Matrices.times(curvature.byCoefficient(), sum));
    return Vectors.sum(point.g())
        / Math.sqrt(
            point.noise() * Vectors.dot(sum, Evidence.solve(swept, sum)[0])
                + throughShape * throughShape);
  }

  /** Returns the standard deviation of a weighted sum of c. */
  double deviation(double[] weights) {
    return Vectors.norm(Matrices.times(curvature.shapeAxes(), weights));
  }

  /** Returns trace(R C), with C the covariance of c. */
  public double expected(double[][] matrix) {
    return Arrays.stream(curvature.shapeAxes())
        .mapToDouble(axis -> Matrices.quadratic(matrix, axis))
        .sum();
  }

  /** Returns the error of g given all else, and the errors that c and the kernel add to it. */
  Uncertainty uncertainty(Structure structure, double inflation) {
    int taps = point.z().length;

    double[] still = new double[point.c().length];
    List<Uncertainty.Direction> directions = new ArrayList<>();
    double[] widening = new double[taps];
    Arrays.setAll(widening, this::widening);
    for (double[] column : Cholesky.root(swept, -point.noise())) {
      Vectors.multiply(column, widening, column);
      directions.add(direction(structure, column, still, inflation));
    }
    for (double[] axis : curvature.shapeAxes()) {
      directions.add(
          direction(
              structure,
              Matrices.transposeTimes(curvature.byCoefficient(), axis),
              Vectors.scaled(-inflation, axis),
              inflation));
    }
    for (double[] axis : curvature.priorAxes()) {
      directions.add(
          direction(
              structure, Matrices.transposeTimes(curvature.byPrior(), axis), still, inflation));
    }
    return Uncertainty.of(directions);
  }

  /**
   * Where the prior alone holds a tap, its variance is exponential in the hyperparameters, so the
   * value at their optimum is below the mean over their posterior. With a log prior variance off by
   * d, z[k] has variance 1 / (1/m - 1 + exp(-d)), where m is its present one. This returns the root
   * of that mean over m, by three-point Gauss-Hermite quadrature.
   */
  private double widening(int tap) {
    double spread = 0;
    for (double[] axis : curvature.priorAxes()) {
      double shift = 2 * axis[0];
      for (int i = 1; i < axis.length; i++) {
        shift += axis[i] * point.factor().slopeDiagonal(i - 1, tap);
      }
      spread += shift * shift;
    }
    double node = Math.exp(Math.min(Math.sqrt(3 * spread), WIDEST_NODE));
    double m = Math.max(0, Math.min(1, -swept[tap][tap]));
    return Math.sqrt((4 + 1 / (1 - m + m * node) + 1 / (1 - m + m / node)) / 6);
  }

  private Uncertainty.Direction direction(
      Structure structure, double[] z, double[] c, double inflation) {
    double[] taps = point.factor().times(inflation == 1 ? z : Vectors.scaled(inflation, z));
    return new Uncertainty.Direction(
        structure.stride() == 1 ? taps : structure.spread(taps), c, Vectors.sum(taps));
  }
}
