package hammerspark.estimators.evidence;

import hammerspark.estimators.kernels.Kernel;
import hammerspark.estimators.kernels.KernelFactor;
import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.moments.TermWeights;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The objective log det S + y' inv(S) y of the KOP model, from the moments alone.
 *
 * <p>With c in units of the noise, M = I + L'A(c)L, h = L'Bc and z = inv(M) h, the best noise
 * variance is (y'y - h'z) / N, and the objective there is N log(noise) + log det M + N. It keeps
 * working arrays, so one thread uses it at a time.
 */
public final class Evidence {
  /** This share of y'y is added to it, so that y'y - h'z stays positive on noise-free data. */
  private static final double NOISE_FLOOR = 1e-12;

  /** What rounding leaves uncertain in y'y - h'z, as a share of y'y. */
  private static final double ROUNDING = 1e-14;

  private final BilinearForm form;
  private final Kernel kernel;
  private final Roughness roughness;
  private final int taps;
  private final double count;

  private final Reduction reduction;

  /** [M h; h' y'y], which each evaluation fills and sweeps. */
  private final double[][] matrix;

  /** What the working arrays hold now. */
  private @Nullable Visit latest;

  private int evaluations;

  private record Visit(Evaluation point, TermWeights termWeights) {}

  public Evidence(BilinearForm form, Kernel kernel, Roughness roughness) {
    this.form = form;
    this.kernel = kernel;
    this.roughness = roughness;
    taps = form.moments().taps();
    count = (double) form.moments().count();

    reduction = Reduction.of(form, kernel);
    matrix = Matrices.padded(taps + 1);
  }

  /** Returns the evidence with no prior on f. */
  public static Evidence of(BilinearForm form, Kernel kernel) {
    return new Evidence(form, kernel, Roughness.of(form, 0));
  }

  BilinearForm form() {
    return form;
  }

  Kernel kernel() {
    return kernel;
  }

  Roughness roughness() {
    return roughness;
  }

  double[][] slopes(Evaluation point) {
    return form.slopes(point.g(), point.c());
  }

  /** Returns how many points have been evaluated. */
  public int evaluations() {
    return evaluations;
  }

  /** Returns the change in the objective that rounding can hide at a point. */
  double resolution(Evaluation point) {
    return count * ROUNDING * form.moments().energy() / point.residual();
  }

  /** Returns the objective at a given noise variance, with c in units of its root. */
  public double objective(double[] c, double[] parameters, double noise) {
    evaluations++;
    return sweep(c, kernel.factor(parameters, taps))
        + count * Math.log(noise)
        + matrix[taps][taps] / noise;
  }

  /** Returns the DC gain of the posterior mean of g, in a model that also has a free offset. */
  double gainBesideOffset(double[] c, KernelFactor factor) {
    evaluations++;
    if (Double.isNaN(sweep(c, factor))) {
      return Double.NaN;
    }
    // With v = L'(its products with the taps), the offset is (1'y - v'z) / (1'1 - v' inv(M) v), and
    // z gives up that many times inv(M) v.
    BilinearForm.Offset constant = form.offset(c);
    double[] z = Arrays.copyOf(matrix[taps], taps);
    double[] v = factor.transposeTimes(constant.withTaps());
    double[] shared = solve(Arrays.copyOf(matrix, taps), v)[0];
    double offset =
        (constant.withOutput() - Vectors.dot(v, z))
            / (constant.withItself() - Vectors.dot(v, shared));
    return Vectors.sum(factor.times(Vectors.plus(z, -offset, shared)));
  }

  /** Returns inv(M) x for each x, from minus inv(M). */
  static double[][] solve(double[][] swept, double[]... x) {
    double[][] results = Matrices.zeros(x.length, swept.length);
    Loops.BEST.combineAll(swept, x, results);
    for (double[] result : results) {
      Vectors.scale(-1, result, result);
    }
    return results;
  }

  /**
   * Returns minus inv(M) at a point, with more after each row's end. It lasts until the next
   * evaluation.
   */
  double[][] swept(Evaluation point) {
    var unused = revisit(point);
    return Arrays.copyOf(matrix, taps);
  }

  /** Returns Q[a][b] = trace(G[a][b] E[g g']) / noise at a point. */
  double[][] termWeights(Evaluation point) {
    return revisit(point).termWeights().matrix();
  }

  /** Fills the working arrays for a point that has been evaluated, unless they still hold it. */
  private Visit revisit(Evaluation point) {
    return latest != null
            && latest.point().c() == point.c()
            && latest.point().parameters() == point.parameters()
        ? latest
        : visit(point.c(), point.parameters());
  }

  /** Fills the matrix, sweeps it, and returns log det M. */
  private double sweep(double[] c, KernelFactor factor) {
    latest = null;
    reduction.reduce(c, factor, matrix);
    double[] h = factor.transposeTimes(form.crossTaps(c));
    for (int k = 0; k < taps; k++) {
      matrix[k][k] += 1;

      matrix[k][taps] = matrix[taps][k] = h[k];
    }
    matrix[taps][taps] = form.moments().energy() * (1 + NOISE_FLOOR);
    return Matrices.sweep(matrix);
  }

  /** Returns the evidence and its exact gradient. The value is NaN where rounding has won. */
  public Evaluation at(double[] c, double[] parameters) {
    evaluations++;
    return visit(c, parameters).point();
  }

  private Visit visit(double[] c, double[] parameters) {
    double[] inside = new double[parameters.length];
    for (int i = 0; i < inside.length; i++) {
      inside[i] = Math.max(-kernel.bound(), Math.min(kernel.bound(), parameters[i]));
    }
    KernelFactor factor = kernel.factor(inside, taps);
    double logDeterminant = sweep(c, factor);
    double residual = matrix[taps][taps];
    double noise = residual / count;
    double[] z = Arrays.copyOf(matrix[taps], taps);
    double[] g = factor.times(z);

    double[] determined = new double[taps];
    for (int k = 0; k < taps; k++) {
      determined[k] = 1 + matrix[k][k];
    }

    // With W = inv(M) + z z' / noise, the gradient is trace(S (I - W)) in a kernel parameter.
    double[] byParameter = new double[inside.length];
    TermWeights termWeights =
        reduction.expand(factor, Vectors.scaled(1 / Math.sqrt(noise), z), matrix, byParameter);
    double penalty = 0;
    for (int i = 0; i < inside.length; i++) {
      // Past the bound, the kernel stands still and a parabola leads back.
      double beyond = parameters[i] - inside[i];
      byParameter[i] = beyond == 0 ? byParameter[i] : 2 * beyond;
      penalty += beyond * beyond;
    }

    // In c it is 2 (Q c - B'g / noise), with Q[a][b] = trace(G[a][b] L W L').

    double[] byCoefficient =
        Vectors.scaled(2, Vectors.plus(termWeights.times(c), -1 / noise, form.crossTerms(g)));
    penalty += roughness.penalty(c, byCoefficient);
    double value = count * (1 + Math.log(noise)) + logDeterminant + penalty;
    Evaluation point =
        new Evaluation(
            c,
            parameters,
            factor,
            value,
            penalty,
            residual,
            noise,
            z,
            g,
            determined,
            byCoefficient,
            byParameter);
    latest = new Visit(point, termWeights);
    return latest;
  }
}
