package hammerspark.estimators.evidence;

import hammerspark.estimators.kernels.Kernel;
import hammerspark.estimators.kernels.KernelFactor;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/**
 * The prior that one evaluation suggests, found without another.
 *
 * <p>Each z[k] is taken as if the data saw it alone. They remove the share d of its variance. With
 * a prior variance that is r times as large, the objective then changes by
 *
 * <pre>
 * log(1 - d + d r) - z^2 (r - 1) / (noise (1 - d + d r))
 * </pre>
 *
 * <p>The sum over k is minimised by scoring, at a cost that grows only with the taps.
 *
 * @param length a factor on c
 * @param parameters of the kernel
 */
record PriorStep(double length, double[] parameters) {
  private static final int STEPS = 8;

  /** A step changes no logarithm by more than this, since the variances are exponential in them. */
  private static final double LONGEST = 1.5;

  /**
   * The steps end with one that promises less than this, which is below the error of the sum
   * itself.
   */
  private static final double SETTLED = 0.1;

  /**
   * They also end once a parameter has moved this far. Under a rough shape only the first taps may
   * show, and a kernel that shuts out all later ones is a local optimum.
   */
  private static final double REACH = 2.5;

  /** Returns the prior that suits the posterior of g at a point. */
  static PriorStep from(Evaluation point, Kernel kernel) {
    PriorStep prior = new PriorStep(1, point.parameters());
    for (int step = 0; step < STEPS; step++) {
      Proposal move =
          prior.move(
              point,
              step == 0 ? point.factor() : kernel.factor(prior.parameters, point.z().length));
      double[] change = move.change();
      double share = Math.min(1, LONGEST / largest(change));
      prior =
          new PriorStep(
              prior.length * Math.exp(share * change[0]),
              Vectors.plus(prior.parameters, share, Arrays.copyOfRange(change, 1, change.length)));
      if (!(move.promise() > SETTLED)
          || largest(Vectors.plus(prior.parameters, -1, point.parameters())) > REACH) {
        break;
      }
    }
    return prior;
  }

  private static double largest(double[] x) {
    return Math.abs(x[Vectors.peak(x)]);
  }

  /** A step of scoring in the log length and the parameters, and what it should gain. */
  private record Proposal(double[] change, double promise) {}

  private Proposal move(Evaluation point, KernelFactor factor) {
    double[] z = point.z(), before = point.factor().steps(), now = factor.steps();
    double[] pulls = new double[z.length], weights = new double[z.length];
    // How log r moves with the log length, and with each parameter.
    double[][] slopes = Matrices.zeros(parameters.length + 1, z.length);
    for (int k = 0; k < z.length; k++) {
      double ratio = length * now[k] / before[k];
      double wider = ratio * ratio, share = Math.max(0, point.determined()[k]);
      double left = 1 / (1 - share + share * wider);
      // The slope in log r is the difference of these two, which are equal in the mean.
      double expected = share * wider * left;
      double seen = z[k] * z[k] * wider * left * left / point.noise();
      pulls[k] = seen - expected;
      weights[k] = expected * (expected + seen) / 2;
      for (int i = 0; i < slopes.length; i++) {
        slopes[i][k] = i == 0 ? 2 : factor.slopeDiagonal(i - 1, k);
      }
    }
    double[][] hessian = new double[slopes.length][];
    for (int i = 0; i < slopes.length; i++) {
      hessian[i] = Matrices.times(slopes, Vectors.product(slopes[i], weights));
      hessian[i][i] += 2 * Curvature.LEAST_INFORMATION;
    }
    double[] downhill = Matrices.times(slopes, pulls);
    double[] change = Cholesky.of(hessian).solve(downhill);
    return new Proposal(change, Vectors.dot(downhill, change) / 2);
  }
}
