package hammerspark.estimators.methods;

import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.model.UnidentifiableException;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.rational.OutputError;
import hammerspark.estimators.rational.RationalFit;
import hammerspark.estimators.rational.Realisation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Internal: KOP's response, realised at rising orders and refined by prediction error. */
public final class ChosenOrderEstimator implements Estimator {
  private static final int HIGHEST_ORDER = 10;

  /** The search ends after this many orders that are no better. */
  private static final int PATIENCE = 2;

  /** Up to this order, a residual whose neighbours correlate this well suggests a slow pole. */
  private static final int SLOW_ORDERS = 3;

  private static final double DRIFTING = 0.9;

  /** Costs below this share of y'y are rounding, and tell no order from another. */
  private static final double EXACT = 1e-18;

  @Override
  public String name() {
    return "kop-oe";
  }

  @Override
  public Fit fit(Problem problem) {
    Search first = search(problem, KernelEstimator.KOP.fit(problem).model());
    Search best = first;
    if (first.error().residualCorrelation(first.chosen()) > DRIFTING
        && problem.structure().basis().terms() > 2) {
      // KOP may have bent f to mimic a transient that outlasts its lags, so a straight f is tried
      // too.
      double[] line = problem.structure().basis().line();
      double[] taps = AlternatingLeastSquares.tapsFor(problem.form(), line);
      Search second = search(problem, problem.fitOf(taps, line).model());
      best =
          first.criterion().best(List.of(first.chosen(), second.chosen())).equals(first.chosen())
              ? first
              : second;
    }
    return best.error()
        .describe(best.chosen())
        .with(best.criterion().uncertainty(best.fits(), best.chosen()));
  }

  /** The fits at rising orders from one start. */
  private record Search(OutputError error, List<RationalFit> fits, Criterion criterion) {
    RationalFit chosen() {
      return criterion.best(fits);
    }
  }

  private static Search search(Problem problem, HammersteinModel start) {
    OutputError error = new OutputError(problem, start);
    double floor = EXACT * problem.moments().energy();
    List<RationalFit> fits = new ArrayList<>();
    Criterion criterion = new Criterion((double) error.rows(), floor);
    for (int order = 1;
        order <= HIGHEST_ORDER && 2 * error.unknowns(order) <= error.rows();
        order++) {
      Optional<RationalFit> found = refine(error, start, order, fits);
      if (found.isEmpty()) {
        break;
      }
      fits.add(found.get());
      criterion =
          Criterion.of(
              error, Collections.min(fits, Comparator.comparingDouble(RationalFit::cost)), floor);
      if (order >= criterion.best(fits).order() + PATIENCE && order >= 4) {
        break;
      }
    }
    if (fits.isEmpty()) {
      throw new UnidentifiableException(
          "too few rows: " + error.rows() + " cannot fix a transfer function");
    }
    return new Search(error, fits, criterion);
  }

  /**
   * Starts from the realisation. If that is no gain, or leaves a drifting residual, it also starts
   * from the order below with a cancelling pole and zero, fast or as slow as the record.
   */
  private static Optional<RationalFit> refine(
      OutputError error, HammersteinModel start, int order, List<RationalFit> lower) {
    Optional<RationalFit> realised = error.refine(start, Realisation.of(start.g(), order));
    Optional<RationalFit> below = lower.stream().reduce((first, second) -> second);
    List<RationalFit> found = new ArrayList<>(realised.stream().toList());
    if (below.isPresent() && realised.filter(fit -> fit.cost() < below.get().cost()).isEmpty()) {
      extend(error, below.get().model(), 0.5).ifPresent(found::add);
    }
    if (order <= SLOW_ORDERS
        && realised.filter(fit -> error.residualCorrelation(fit) < DRIFTING).isEmpty()) {
      double pole = 1 - 1 / (2 + (double) Math.min(error.rows(), error.longest()) / 8);
      double gain = start.linearBlock().gain();
      below
          .map(fit -> extend(error, fit.model(), pole))
          .orElseGet(
              () ->
                  error.refine(
                      start,
                      TransferFunction.of(
                          new double[] {gain * (1 - pole), 0}, new double[] {1, -pole})))
          .ifPresent(found::add);
    }
    return found.stream().min(Comparator.comparingDouble(RationalFit::cost));
  }

  private static Optional<RationalFit> extend(
      OutputError error, HammersteinModel below, double pole) {
    double[] poles = Filters.multiply(below.linearBlock().denominator(), 1, -pole);
    return Filters.stable(poles)
        ? error.refine(
            below,
            TransferFunction.of(Filters.multiply(below.linearBlock().numerator(), 1, -pole), poles))
        : Optional.empty();
  }

  /**
   * Hannan and Quinn's criterion.
   *
   * @param rows the number of independent rows that the residuals are worth
   */
  private record Criterion(double rows, double floor) {
    private static final double FEWEST_ROWS = 50;

    /** Residuals with a neighbour correlation r are worth (1 - r) / (1 + r) of their number. */
    static Criterion of(OutputError error, RationalFit closest, double floor) {
      double rows = (double) error.rows();
      double correlation = Math.max(0, error.residualCorrelation(closest));
      return new Criterion(
          Math.max(Math.min(FEWEST_ROWS, rows), rows * (1 - correlation) / (1 + correlation)),
          floor);
    }

    double score(RationalFit fit, double perParameter) {
      return rows * Math.log(fit.cost() + floor) + (double) fit.unknowns() * perParameter;
    }

    RationalFit best(List<RationalFit> fits) {
      double perParameter = Math.max(2, 2 * Math.log(Math.log(rows)));
      return Collections.min(fits, Comparator.comparingDouble(fit -> score(fit, perParameter)));
    }

    /**
     * The order is uncertain too. So the bands are the mean, under Akaike weights, of each order's
     * covariance and of its squared distance from the chosen model (Buckland et al., 1997).
     */
    Uncertainty uncertainty(List<RationalFit> fits, RationalFit chosen) {
      double lowest = fits.stream().mapToDouble(fit -> score(fit, 2)).min().orElseThrow();
      double[] weights =
          fits.stream().mapToDouble(fit -> Math.exp((lowest - score(fit, 2)) / 2)).toArray();
      List<Uncertainty.Direction> directions = new ArrayList<>();
      for (int i = 0; i < weights.length; i++) {
        double weight = weights[i] / Vectors.sum(weights);
        if (weight > 1e-3) {
          directions.addAll(fits.get(i).directions(weight));
          directions.add(fits.get(i).stepFrom(chosen.model(), weight));
        }
      }
      return Uncertainty.of(directions);
    }
  }
}
