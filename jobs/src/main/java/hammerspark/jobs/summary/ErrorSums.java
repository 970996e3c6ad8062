package hammerspark.jobs.summary;

import hammerspark.estimators.model.Scores;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import org.apache.commons.math3.distribution.BinomialDistribution;

/**
 * The errors of one quantity over the runs of a group. Each run has a signed error m and a squared
 * one q, which is m² for a single number. For a curve, m is the error along the {@link MeanErrors
 * mean one}.
 */
@SuppressWarnings("EnumOrdinal") // The sums lie in arrays, in the order of their names.
final class ErrorSums implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int WORST_RUNS = 5;

  /**
   * An error is gross from so many times the upper quartile. A Gaussian one is then seven
   * deviations off.
   */
  private static final int GROSS = 6;

  /** 19 runs of 20. */
  private static final double MOST = 0.95;

  /** What is summed. */
  private enum Sum {
    RUNS,
    TRUTH,
    M,
    MM,
    Q,
    QQ,
    MQ,
    BANDS,
    INSIDE,
    INSIDE_SQUARED,
    BOUNDS,
    BOUND_SQUARED,
    SCALES,
    SCALE,
    SCALE_SQUARED
  }

  private record Worst(String experiment, double error) implements Serializable {}

  private static final Comparator<Worst> WORST_FIRST =
      Comparator.comparingDouble(Worst::error).reversed().thenComparing(Worst::experiment);

  private final ExactSums sums = new ExactSums();
  private final Tally sizes = new Tally(Tally.EXACT_LIMIT);
  private final Tally shares = new Tally(Tally.EXACT_LIMIT);
  private final ArrayList<Worst> worst = new ArrayList<>();

  /** Adds the errors of a row of the fits. Of several inputs, a figure is that of the first. */
  void add(SweepFits.Quantity quantity, TableRow row, MeanErrors means, byte level) {
    if (quantity instanceof SweepFits.Figure figure) {
      double truth = first(row, figure.truth());
      double error = first(row, figure.estimate()) - truth;
      double deviation = first(row, figure.deviation());
      add(
          row,
          level,
          truth,
          error,
          Math.abs(error),
          Double.isNaN(deviation) ? Double.NaN : Math.abs(error) <= Scores.BAND * deviation ? 1 : 0,
          first(row, figure.bound()));
    } else if (quantity instanceof SweepFits.CurveColumns curve) {
      double scale = row.number(curve.bias());
      if (!Double.isNaN(scale)) {
        add(Sum.SCALES, 1, scale, scale * scale);
      }
      add(
          row,
          level,
          1,
          means.along(row, curve),
          row.number(curve.rmse()),
          row.number(curve.coverage()),
          row.number(curve.bound()));
    }
  }

  private static double first(TableRow row, Column column) {
    return row.numbers(column).length == 0 ? Double.NaN : row.numbers(column)[0];
  }

  private void add(
      TableRow row,
      byte level,
      double truth,
      double error,
      double size,
      double inside,
      double bound) {
    if (Double.isNaN(size)) {
      return;
    }
    sizes.add(size, level);
    shares.add(truth == 0 ? Double.NaN : size / Math.abs(truth), level);
    double square = size * size;
    add(Sum.RUNS, 1, truth, error, error * error, square, square * square, error * square);
    if (!Double.isNaN(inside)) {
      add(Sum.BANDS, 1, inside, inside * inside);
    }
    if (!Double.isNaN(bound)) {
      add(Sum.BOUNDS, 1, bound * bound);
    }
    if (worst.size() < WORST_RUNS || size >= worst.get(WORST_RUNS - 1).error()) {
      keep(new Worst(row.text(Fits.EXPERIMENT), size));
    }
  }

  /** Adds to one sum and those that follow it. */
  private void add(Sum first, double... values) {
    sums.add(first.ordinal(), values);
  }

  private void keep(Worst run) {
    worst.add(run);
    worst.sort(WORST_FIRST);
    worst.subList(Math.min(WORST_RUNS, worst.size()), worst.size()).clear();
  }

  ErrorSums absorb(ErrorSums other) {
    sums.absorb(other.sums);
    sizes.absorb(other.sizes);
    shares.absorb(other.shares);
    other.worst.forEach(this::keep);
    return this;
  }

  private double total(Sum sum) {
    return sums.total(sum.ordinal());
  }

  /**
   * Returns the standard error of a mean over n runs, given the variance among them without
   * Bessel's factor.
   */
  private static double standardError(double variance, double n) {
    return n < 2 ? Double.NaN : Math.sqrt(Math.max(0, variance) / (n - 1));
  }

  /** The errors of the two roots follow by the delta method, which assumes no distribution. */
  TableRow row() {
    double n = total(Sum.RUNS);
    double m = total(Sum.M) / n;
    double q = total(Sum.Q) / n;
    double varianceOfM = total(Sum.MM) / n - m * m;
    double varianceOfQ = total(Sum.QQ) / n - q * q;
    double covariance = total(Sum.MQ) / n - m * q;
    double sd = Math.sqrt(Math.max(0, q - m * m) * n / (n - 1));
    double coverage = total(Sum.INSIDE) / total(Sum.BANDS);
    double scale = total(Sum.SCALE) / total(Sum.SCALES);
    return quantiles()
        .set(Accuracy.SCALE_BIAS, scale)
        .set(
            Accuracy.SCALE_BIAS_SE,
            standardError(
                total(Sum.SCALE_SQUARED) / total(Sum.SCALES) - scale * scale, total(Sum.SCALES)))
        .set(Accuracy.RUNS, n)
        .set(Accuracy.TRUTH, total(Sum.TRUTH) / n)
        .set(Accuracy.BIAS, m)
        .set(Accuracy.BIAS_SE, standardError(varianceOfM, n))
        .set(Accuracy.SD, sd)
        .set(
            Accuracy.SD_SE,
            standardError(varianceOfQ - 4 * m * covariance + 4 * m * m * varianceOfM, n) / (2 * sd))
        .set(Accuracy.RMSE, Math.sqrt(q))
        .set(Accuracy.RMSE_SE, standardError(varianceOfQ, n) / (2 * Math.sqrt(q)))
        .set(Accuracy.COVERAGE, coverage)
        .set(
            Accuracy.COVERAGE_SE,
            standardError(
                total(Sum.INSIDE_SQUARED) / total(Sum.BANDS) - coverage * coverage,
                total(Sum.BANDS)))
        .set(Accuracy.BOUND, Math.sqrt(total(Sum.BOUND_SQUARED) / total(Sum.BOUNDS)))
        .set(Accuracy.WORST, worst.stream().map(Worst::experiment).toList())
        .set(Accuracy.WORST_ERRORS, worst.stream().mapToDouble(Worst::error).toArray());
  }

  private TableRow quantiles() {
    double[] sorted = sizes.sorted();
    double limit = GROSS * Tally.quantile(sorted, 0.75);
    double[] gross = Arrays.stream(sorted).filter(size -> size > limit).toArray();
    TableRow row =
        new TableRow()
            .set(Accuracy.MEDIAN_ERROR, Tally.quantile(sorted, 0.5))
            .set(Accuracy.UPPER_ERROR, Tally.quantile(sorted, 0.75))
            .set(Accuracy.LARGE_ERROR, Tally.quantile(sorted, MOST));
    if (limit > 0) {
      row.set(Accuracy.GROSS, Math.round(gross.length * total(Sum.RUNS) / sorted.length))
          .set(Accuracy.GROSS_SHARE, Vectors.dot(gross, gross) / Vectors.dot(sorted, sorted));
    }
    double[] relative = shares.sorted();
    // The number of runs below the true quantile is binomial, whatever their distribution.
    BinomialDistribution below = new BinomialDistribution(null, relative.length, MOST);
    int low = below.inverseCumulativeProbability((1 - MOST) / 2) - 1;
    int high = below.inverseCumulativeProbability((1 + MOST) / 2);
    return row.set(Accuracy.WITHIN, Tally.quantile(relative, MOST))
        .set(Accuracy.WITHIN_LOW, low >= 0 ? relative[low] : Double.NaN)
        .set(Accuracy.WITHIN_HIGH, high < relative.length ? relative[high] : Double.NaN);
  }
}
