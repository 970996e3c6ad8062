package hammerspark.estimators.evidence;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.kernels.KernelFactor;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.numerics.BreezeLbfgs;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;

/** Minimises the evidence by preconditioned L-BFGS, from a start that the data suggest. */
public final class EvidenceSearch {
  /** The search ends when a Newton step would gain less than this. */
  private static final double TOLERANCE = 1e-6;

  /** The preconditioner is renewed after this many evaluations, at most this many times. */
  private static final int ROUND_EVALUATIONS = 9;

  private static final int ROUNDS = 40;

  /** The level of f is in doubt while it is within this many standard deviations of zero. */
  private static final double DOUBT = 6;

  private final Evidence evidence;
  private final BilinearForm form;
  private final int[] freeTerms;
  private final double[] means;

  /** The coefficients of f = 1, or zeros if the data cannot show a constant. */
  private final double[] constant;

  public EvidenceSearch(Evidence evidence, Basis basis) {
    this.evidence = evidence;
    form = evidence.form();
    freeTerms = form.factorTerms(evidence.roughness().support(form.termGram())).kept();
    means = form.moments().means();
    double[] one = basis.constant();
    int needed = (int) Vectors.sum(one);
    for (int term : freeTerms) {
      needed -= (int) one[term];
    }
    constant = needed == 0 ? one : new double[one.length];
  }

  /**
   * Returns the best optimum. The mean of y fixes only the product of f's level and the DC gain.
   * Where that gain is near zero, each sign of the level can have an optimum, so both are tried.
   */
  public Optimum run() {
    Optimum first = descend(start());
    double[] c = first.point().c();
    double level = Vectors.dot(means, c);
    double deviation = first.curvature().deviation(means);
    if (Vectors.sum(constant) == 0 || Math.abs(level) > DOUBT * deviation) {
      return first;
    }
    Evaluation mirrored =
        evidence.at(Vectors.plus(c, -2 * level, constant), first.point().parameters());
    if (Double.isNaN(mirrored.value())) {
      return first;
    }
    Optimum second = descend(mirrored);
    return second.point().value() < first.point().value() - 10 * TOLERANCE ? second : first;
  }

  /** The best-correlated shape, one step of expectation-maximisation, and a kernel to suit. */
  private Evaluation start() {
    double[][] variance = evidence.roughness().variance();
    double[] c = form.firstGuess(evidence.roughness().support(form.centredTermGram()));
    c = Vectors.plus(c, -Vectors.dot(means, c), constant);
    double[] wide = evidence.kernel().grid().get(0);
    Evaluation point =
        evidence.at(Vectors.scaled(1 / Math.sqrt(Matrices.quadratic(variance, c)), c), wide);
    if (Double.isNaN(point.value())) {
      throw new UnidentifiableException(
          "the basis is too ill-conditioned on this input; scale it to the input, or use fewer"
              + " terms");
    }
    point = better(point, evidence.at(bestShape(point), wide));
    return better(point, bestKernel(point));
  }

  private static Evaluation better(Evaluation current, Evaluation candidate) {
    return candidate.value() < current.value() ? candidate : current;
  }

  /** Returns c - inv(2Q) gradient, the minimiser while the posterior of g stands still. */
  private double[] bestShape(Evaluation point) {
    double[][] stiffness = evidence.roughness().stiffen(point.termWeights(), point.c());
    double[] floors = new double[stiffness.length];
    Arrays.fill(floors, Double.POSITIVE_INFINITY);
    for (int term : freeTerms) {
      floors[term] = 1e-12 * stiffness[term][term];
    }
    return Vectors.plus(
        point.c(), -0.5, Cholesky.of(stiffness, floors).solve(point.byCoefficient()));
  }

  /** Takes the kernel on the grid, and the length of c, under which the present g is likeliest. */
  private Evaluation bestKernel(Evaluation point) {
    int taps = point.g().length;
    double[] best = point.parameters();
    double bestScale = 1;
    double bestCost = Double.POSITIVE_INFINITY;
    for (double[] parameters : evidence.kernel().grid()) {
      KernelFactor factor = evidence.kernel().factor(parameters, taps);
      double scale = Vectors.norm(factor.solve(point.g())) / Math.sqrt(taps * point.noise());
      double cost = 2 * taps * Math.log(scale) + factor.logDeterminant();
      if (cost < bestCost) {
        best = parameters;
        bestScale = scale;
        bestCost = cost;
      }
    }
    return evidence.at(Vectors.scaled(bestScale, point.c()), best);
  }

  /** Returns the optimum that lies downhill of a point. */
  public Optimum descend(Evaluation start) {
    Evaluation point = start;
    for (int round = 0; ; round++) {
      Curvature curvature = new Curvature(evidence, freeTerms, point);
      double[] gradient = curvature.gradient(point, 1);
      double gain = Vectors.dot(gradient, gradient) / 2;
      double tolerance = TOLERANCE + evidence.resolution(point);
      if (gain < 5 * tolerance || round == ROUNDS) {
        return new Optimum(curvature, gain < 1e3 * tolerance);
      }
      Evaluation[] best = {point};
      BreezeLbfgs.minimise(
          (coordinates, slope) -> {
            Evaluation moved = curvature.move(evidence, coordinates, slope);
            best[0] = better(best[0], moved);
            return moved.value();
          },
          point.value(),
          gradient,
          tolerance,
          ROUND_EVALUATIONS);
      if (!(best[0].value() < point.value())) {
        return new Optimum(curvature, gain < 1e3 * tolerance);
      }
      point = best[0];
    }
  }
}
