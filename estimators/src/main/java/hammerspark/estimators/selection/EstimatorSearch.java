package hammerspark.estimators.selection;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.methods.ChosenOrderEstimator;
import hammerspark.estimators.methods.Estimator;
import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.methods.LinearEstimator;
import hammerspark.estimators.methods.RobustEstimator;
import hammerspark.estimators.methods.SmoothEstimator;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Census;
import hammerspark.estimators.moments.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Chooses among the estimators by their held-out errors. */
public final class EstimatorSearch {
  /**
   * The most rows of a pool on which kop-oe is judged, which takes thousands of passes over them.
   */
  public static final int SMALL_POOL = 200_000;

  private static final Estimator RATIONAL = new ChosenOrderEstimator();
  private static final Estimator SMOOTH = new SmoothEstimator();

  /** Fine splines add nothing to polynomials on an input with no more levels than this. */
  private static final int FEW_LEVELS = 4;

  /** Among many bases one wins by luck, so it must bring the error below this share. */
  private static final double CLEARLY_LOWER = 0.9;

  /** On a sine, a bent f must bring the error of a straight one below this share. */
  private static final double BENT_ON_A_SINE = 0.5;

  private static final int PROBE_TERMS = 13;
  private static final List<Integer> POLYNOMIAL_TERMS = List.of(3, 4, 5, 6, 8);
  private static final List<Integer> SPLINE_TERMS = List.of(9, PROBE_TERMS, 18, 24);

  /** A ladder of bases ends after this many rungs that are no better. */
  private static final int PATIENCE = 2;

  private final Problem problem;
  private final Census census;
  private final CrossValidation judge;
  private final Map<Estimator, Double> errors = new HashMap<>();

  private EstimatorSearch(Problem problem) {
    this.problem = problem;
    census = Census.of(problem.records());
    judge = new CrossValidation(problem);
  }

  /** Returns the estimator with the lowest error, or the simplest that ties with it. */
  static Estimator choose(Problem problem) {
    if (Excitation.loneEvent(problem.records()).isPresent()) {
      return RATIONAL;
    }
    EstimatorSearch search = new EstimatorSearch(problem);
    return search.orInOtherBasis(search.simplest(search.candidates()));
  }

  /** Returns kop-oe in the basis that suits it best, and any other estimator as it is. */
  public static Estimator inOwnBasis(Estimator estimator, Problem problem) {
    return estimator instanceof ChosenOrderEstimator
            && !problem.basisRequired()
            && Excitation.loneEvent(problem.records()).isEmpty()
        ? new EstimatorSearch(problem).orInOtherBasis(RATIONAL)
        : estimator;
  }

  private List<Estimator> candidates() {
    HammersteinModel plain = KernelEstimator.KOP.fit(problem).model();
    List<Estimator> candidates = new ArrayList<>();
    if (!problem.basisRequired()) {
      candidates.add(new LinearEstimator());
    }
    if (affordsRational()) {
      candidates.add(RATIONAL);
    }
    candidates.addAll(List.of(KernelEstimator.KOP, KernelEstimator.DC, KernelEstimator.SS));
    if (allowsSplines()) {
      candidates.add(SMOOTH);
    }
    if (problem
        .records()
        .single()
        .filter(whole -> RobustEstimator.heavyTailed(plain, whole))
        .isPresent()) {
      candidates.add(new RobustEstimator());
    }
    return candidates;
  }

  private boolean affordsRational() {
    return problem.records().single().isPresent() || census.outputs() <= SMALL_POOL;
  }

  private boolean allowsSplines() {
    return !problem.basisRequired() && census.levels().size() > FEW_LEVELS;
  }

  /** Returns kop-oe in another basis if that serves better than an estimator, and else that one. */
  private Estimator orInOtherBasis(Estimator best) {
    if (!allowsSplines() || !affordsRational()) {
      return best;
    }
    // On a sine, a bent f can imitate any harmonics, and held-out periods do not show it up.
    if (problem.records().reduce(Excitation::poor, Boolean::logicalAnd)) {
      Estimator straight = rationalIn("legendre", 2);
      return error(best) < BENT_ON_A_SINE * error(straight) ? best : straight;
    }
    if (!kopMissesSomething()) {
      return best;
    }
    Estimator richer =
        simplest(
            List.of(
                bestRational("legendre", POLYNOMIAL_TERMS), bestRational("spline", SPLINE_TERMS)));
    return clearlyBeats(richer, best) ? richer : best;
  }

  private boolean clearlyBeats(Estimator one, Estimator other) {
    return error(one) < CLEARLY_LOWER * error(other);
  }

  private double error(Estimator estimator) {
    return errors.computeIfAbsent(estimator, judge::error);
  }

  private Estimator simplest(List<Estimator> candidates) {
    return CrossValidation.simplest(candidates, this::error);
  }

  /** KOP chose the basis, and is a poor judge of it if its lags or polynomials fall short. */
  private boolean kopMissesSomething() {
    return Stream.of(RATIONAL, SMOOTH, rationalIn("spline", PROBE_TERMS))
        .anyMatch(other -> clearlyBeats(other, KernelEstimator.KOP));
  }

  private Estimator bestRational(String family, List<Integer> ladder) {
    return CrossValidation.climb(
        ladder.stream().map(terms -> rationalIn(family, terms)).toList(), PATIENCE, this::error);
  }

  private Estimator rationalIn(String family, int wanted) {
    int most =
        Math.min(census.levels().size(), Structure.MAX_UNKNOWNS / problem.structure().taps());
    Basis basis = Basis.of(family, Math.min(wanted, most)).over(census.low(), census.high());
    return basis.equals(problem.structure().basis()) ? RATIONAL : new RationalIn(basis);
  }

  /** The rational estimator with a basis of its own. */
  private record RationalIn(Basis basis) implements Estimator {
    @Override
    public String name() {
      return RATIONAL.name();
    }

    @Override
    public Fit fit(Problem given) {
      return RATIONAL.fit(given.withBasis(basis));
    }
  }
}
