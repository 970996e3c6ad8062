package hammerspark.estimators.evidence;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.kernels.KernelFactor;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.numerics.BreezeLbfgs;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.function.Predicate;

/** Minimises the evidence by preconditioned L-BFGS, from a start that the data suggest. */
public final class EvidenceSearch {
  /**
   * The search ends when a Newton step would gain less than this. The hyperparameters are then
   * within a hundredth of a standard deviation of the optimum.
   */
  private static final double TOLERANCE = 1e-4;

  /** A round aims at this share of that, since the next curvature measures the gain anew. */
  private static final double AIM = 0.6;

  /** A search that gets no further has still converged within so many times the tolerance. */
  private static final double STALLED = 30;

  /** Rounding is taken to hide up to so many times what it does in one evaluation. */
  private static final double BLUR = 5;

  /** The tolerance of a second start, until it has proved better than the first. */
  private static final double SCOUTING = 0.01;

  /** The preconditioner is renewed after this many evaluations, at most this many times. */
  private static final int ROUND_EVALUATIONS = 9;

  private static final int ROUNDS = 40;

  /**
   * The sign of the DC gain is in doubt while it is within this many standard deviations of zero.
   */
  private static final double DOUBT = 3.3;

  /** Within this many, a level as large as f's own spread may have an optimum too. */
  private static final double GRAVE_DOUBT = 2;

  /**
   * A second start is back in the first one's valley once its level is within so many deviations of
   * that.
   */
  private static final double RETURNED = 1;

  /**
   * The first f has this spread, in deviations of the noise. That prior is so wide that the data
   * alone fix g, and so show what the prior should be.
   */
  private static final double FIRST_SPREAD = 16;

  /** The first leap ends within about one of the optimum. After the second, L-BFGS gains faster. */
  private static final int LEAPS = 2;

  /**
   * A shape is rough if its step leaves less than this share of the noise. Most of that noise was
   * misfit, so its g says nothing about the prior.
   */
  private static final double ROUGH_SHAPE = 0.3;

  /** The share is a forecast, which can even be negative. It counts as at least this. */
  private static final double LEAST_LEFT = 0.01;

  /**
   * With so many rows for each product of a tap and a term, the first guess leads to the optimum.
   * With fewer than one, it misses in up to one record of eight.
   */
  private static final int AMPLE = 4;

  /** The levels of the plain starts, in spreads of their line. That spread is the noise's. */
  private static final double[] PLAIN_LEVELS = {0, 0.5, -0.5, 2, -2};

  /** The logit of the plain starts' decay, which is 0.73. */
  private static final double PLAIN_DECAY = 1;

  private final Evidence evidence;
  private final BilinearForm form;
  private final int[] freeTerms;
  private final double[] means;
  private final double[] line;

  /** The coefficients of f = 1, or zeros if the data cannot show a constant. */
  private final double[] constant;

  public EvidenceSearch(Evidence evidence, Basis basis) {
    this.evidence = evidence;
    form = evidence.form();
    freeTerms = form.factorTerms(evidence.roughness().support(form.termGram())).kept();
    means = form.moments().means();
    line = basis.line();
    double[] one = basis.constant();
    int needed = (int) Vectors.sum(one);
    for (int term : freeTerms) {
      needed -= (int) one[term];
    }
    constant = needed == 0 ? one : new double[one.length];
  }

  /**
   * Returns the best optimum. The mean of y fixes only the product of f's level and the DC gain.
   * Each sign of the level can have an optimum, so both are tried where that of the gain is in
   * doubt.
   */
  public Optimum run() {
    Optimum best = fromFirstGuess();
    return wellDetermined() ? best : amongPlainStarts(best);
  }

  /**
   * Returns the optimum that the first guess leads to, which in a short record may not be the best.
   */
  public Optimum fromFirstGuess() {
    return run(start());
  }

  /** Tells whether the record has rows to spare for a free product of every tap and every term. */
  private boolean wellDetermined() {
    return form.moments().count() >= (long) AMPLE * form.moments().taps() * freeTerms.length;
  }

  /**
   * In a short record the first guess correlates by chance, and a wide prior lets the late taps
   * make any shape fit. So the search also starts from a straight line under a narrow prior, at
   * several levels.
   */
  private Optimum amongPlainStarts(Optimum found) {
    double[] straight = Vectors.plus(line, -Vectors.dot(means, line), constant);
    double spread = Math.sqrt(Matrices.quadratic(evidence.roughness().variance(), straight));
    double[] plain = evidence.kernel().grid().get(0).clone();
    plain[0] = PLAIN_DECAY;
    Optimum best = found;
    for (double level : PLAIN_LEVELS) {
      double[] c = Vectors.plus(Vectors.scaled(1 / spread, straight), level, constant);
      Evaluation start = evidence.at(c, plain);
      if (!Double.isNaN(start.value())) {
        Optimum other = descend(start);
        best = other.point().value() < best.point().value() - 2 * TOLERANCE ? other : best;
      }
    }
    return best;
  }

  /** Returns the best optimum, starting from the shape and the taps that another kernel found. */
  public Optimum runFrom(Evaluation pilot) {
    Evaluation start = bestKernel(pilot, pilot.c());
    return run(Double.isNaN(start.value()) ? start() : start);
  }

  private Optimum run(Evaluation from) {
    Optimum first = descend(from);
    double significance = Math.abs(first.gainSignificance());
    if (Vectors.sum(constant) == 0 || (significance > DOUBT && !bentByLevel(first.point()))) {
      return first;
    }
    double[] c = first.point().c();
    double level = Vectors.dot(means, c);
    double spread =
        Math.copySign(Math.sqrt(Matrices.quadratic(evidence.roughness().variance(), c)), level);
    double near = RETURNED * first.deviation(means);
    Predicate<Evaluation> returned =
        point -> Math.abs(Vectors.dot(means, point.c()) - level) < near;
    Optimum best = first;
    for (double other :
        significance > GRAVE_DOUBT ? new double[] {-level} : new double[] {-level, -spread}) {
      Evaluation start =
          evidence.at(Vectors.plus(c, other - level, constant), first.point().parameters());
      Evaluation found = Double.isNaN(start.value()) ? start : scout(start, returned);
      // Either search may have ended a tolerance short.
      best = found.value() < best.point().value() - 2 * TOLERANCE ? descend(found) : best;
    }
    return best;
  }

  /**
   * Tells whether the moves of f alone show a gain of the other sign. Then a level of the wrong
   * sign has bent the tail of g until their product suits the mean of y. An offset must take that
   * mean, or in a short record it would pull on the gain again.
   */
  private boolean bentByLevel(Evaluation point) {
    double[] moves = Vectors.plus(point.c(), -Vectors.dot(means, point.c()), constant);
    return evidence.gainBesideOffset(moves, point.factor()) * Vectors.sum(point.g()) < 0;
  }

  /** Returns the best-correlated shape under a wide prior, after a few leaps. */
  private Evaluation start() {
    double[] c = form.firstGuess(evidence.roughness().support(form.centredTermGram()));
    c = Vectors.plus(c, -Vectors.dot(means, c), constant);
    double spread = Math.sqrt(Matrices.quadratic(evidence.roughness().variance(), c));
    Evaluation point =
        evidence.at(Vectors.scaled(FIRST_SPREAD / spread, c), evidence.kernel().grid().get(0));
    if (Double.isNaN(point.value())) {
      throw new UnidentifiableException(
          Code.NUMERICAL,
          "the basis is too ill-conditioned on this input; scale it to the input, or use fewer"
              + " terms");
    }
    for (int leap = 0; leap < LEAPS; leap++) {
      Evaluation next = leap(point);
      if (!(next.value() < point.value())) {
        break;
      }
      point = next;
    }
    return point;
  }

  /**
   * Moves the shape of c by a step of expectation-maximisation, and the prior by a {@link
   * PriorStep}.
   */
  private Evaluation leap(Evaluation point) {
    double[] c = point.c(), gradient = point.byCoefficient();
    double[][] stiffness = evidence.roughness().stiffen(evidence.termWeights(point), c);
    double[] floors = Vectors.filled(c.length, Double.POSITIVE_INFINITY);
    for (int term : freeTerms) {
      floors[term] = 1e-12 * stiffness[term][term];
    }
    // While the posterior of g stands still, c - inv(2Q) gradient is the minimiser.
    double[] change = Vectors.scaled(-0.5, Cholesky.of(stiffness, floors).solve(gradient));
    double[] shape = Vectors.plus(c, 1, change);
    // What that gains beyond a change of length comes off the noise, which is the unit of c.
    double size = Matrices.quadratic(stiffness, c);
    double along = Vectors.dot(c, gradient);
    double gain = -Vectors.dot(change, gradient) / 2 - along * along / (4 * size);
    double left = Math.max(LEAST_LEFT, 1 - gain / form.moments().count());
    PriorStep prior =
        left < ROUGH_SHAPE
            ? new PriorStep(1, point.parameters())
            : PriorStep.from(point, evidence.kernel());
    return evidence.at(
        Vectors.scaled(
            prior.length() * Math.sqrt(size / Matrices.quadratic(stiffness, shape) / left), shape),
        prior.parameters());
  }

  private static Evaluation better(Evaluation current, Evaluation candidate) {
    return candidate.value() < current.value() ? candidate : current;
  }

  /** Takes the kernel on the grid, and the length of c, under which the present g is likeliest. */
  private Evaluation bestKernel(Evaluation point, double[] shape) {
    int taps = point.g().length;
    double[] best = evidence.kernel().grid().get(0);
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
    return evidence.at(Vectors.scaled(bestScale, shape), best);
  }

  /** Returns the optimum that lies downhill of where a search of other evidence ended. */
  public Optimum resume(Evaluation earlier) {
    Evaluation start = evidence.at(earlier.c(), earlier.parameters());
    return Double.isNaN(start.value()) ? run() : descend(start);
  }

  /** Returns the optimum that lies downhill of a point. */
  public Optimum descend(Evaluation start) {
    Evaluation point = start;
    for (int round = 0; ; round++) {
      Curvature curvature = new Curvature(evidence, freeTerms, point);
      double[] gradient = curvature.gradient(point, 1);
      double gain = Vectors.dot(gradient, gradient) / 2;
      double tolerance = TOLERANCE + BLUR * evidence.resolution(point);
      Evaluation lower =
          gain < tolerance || round == ROUNDS
              ? point
              : round(curvature, gradient, AIM * tolerance, unused -> false);
      if (!(lower.value() < point.value())) {
        return new Optimum(evidence, curvature, gain < STALLED * tolerance);
      }
      point = lower;
    }
  }

  /** Goes downhill just far enough to tell whether this valley is the deeper one. */
  private Evaluation scout(Evaluation start, Predicate<Evaluation> returned) {
    Curvature curvature = new Curvature(evidence, freeTerms, start);
    return round(curvature, curvature.gradient(start, 1), SCOUTING, returned);
  }

  /**
   * Runs L-BFGS in the coordinates of one curvature, and returns the best point that it met.
   *
   * @param enough tells at which best points it may end early
   */
  private Evaluation round(
      Curvature curvature, double[] gradient, double tolerance, Predicate<Evaluation> enough) {
    Evaluation[] best = {curvature.point()};
    BreezeLbfgs.minimise(
        (coordinates, slope) -> {
          Evaluation moved = curvature.move(evidence, coordinates, slope);
          best[0] = better(best[0], moved);
          return moved.value();
        },
        best[0].value(),
        gradient,
        tolerance,
        ROUND_EVALUATIONS,
        () -> enough.test(best[0]));
    return best[0];
  }
}
