package hammerspark.jobs.summary;

import hammerspark.estimators.model.Scores;
import hammerspark.estimators.simulation.Streams;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The values of one metric in one group. Tallies merge in any order to the same quantiles.
 *
 * <p>Counts and means take in every value. Past a limit, the quantiles come from a sample: each
 * value has a level, which its experiment's name fixes, and level k or more has probability 2^-k.
 */
final class Tally implements Serializable {
  private static final long serialVersionUID = 1;

  /** Quantiles are exact up to this many values. Past it, at least half as many are kept. */
  static final int EXACT_LIMIT = 1_000_000;

  private final int limit;
  private double[] values = new double[8];
  private byte[] levels = new byte[8];
  private int kept;
  private int lowestLevel;
  private long count;
  private double mean;
  private double squares;
  private long positive;
  private long zero;

  Tally(int limit) {
    this.limit = limit;
  }

  /** Returns the level of an experiment: the leading zeros of a well-mixed hash of its name. */
  static byte levelOf(String experiment) {
    return (byte) Long.numberOfLeadingZeros(new Streams(0, experiment, 0).seedFor("sample"));
  }

  /** Adds a value, unless it is NaN. */
  void add(double value, byte level) {
    if (!Double.isNaN(value)) {
      addMoments(1, value, 0);
      positive += value > 0 ? 1 : 0;
      zero += value == 0 ? 1 : 0;
      keep(value, level);
    }
  }

  /** Adds another tally to this one. */
  Tally absorb(Tally other) {
    addMoments(other.count, other.mean, other.squares);
    positive += other.positive;
    zero += other.zero;

    raise(other.lowestLevel);
    for (int i = 0; i < other.kept; i++) {
      keep(other.values[i], other.levels[i]);
    }
    return this;
  }

  /** The pairwise update of Chan, Golub and LeVeque, which cancels nothing. */
  private void addMoments(long more, double theirMean, double theirSquares) {
    if (more > 0) {
      double step = theirMean - mean;
      double share = (double) more / (double) (count + more);
      squares += theirSquares + step * step * (double) count * share;
      mean += step * share;
      count += more;
    }
  }

  private void keep(double value, byte level) {
    if (level >= lowestLevel) {
      if (kept == values.length) {
        values = Arrays.copyOf(values, 2 * kept);
        levels = Arrays.copyOf(levels, 2 * kept);
      }
      values[kept] = value;
      levels[kept++] = level;
      while (kept > limit) {
        raise(lowestLevel + 1);
      }
    }
  }

  private void raise(int level) {
    if (level > lowestLevel) {
      lowestLevel = level;
      int before = kept;
      kept = 0;
      for (int i = 0; i < before; i++) {
        keep(values[i], levels[i]);
      }
    }
  }

  /** Returns the values that are kept, in rising order. */
  double[] sorted() {
    double[] sorted = Arrays.copyOf(values, kept);
    Arrays.sort(sorted);
    if (kept == count) {
      // Taken again in sorted order, the mean's last digits do not depend on the batches.
      count = 0;
      mean = 0;
      squares = 0;
      Arrays.stream(sorted).forEach(value -> addMoments(1, value, 0));
    }
    return sorted;
  }

  /** Type 7 of Hyndman and Fan: linear between the order statistics. */
  static double quantile(double[] sorted, double probability) {
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double position = Math.max(0, Math.min(1, probability)) * (sorted.length - 1);
    int below = (int) position;
    return sorted[below]
        + (position - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
  }

  private double standardError(double sumOfSquares) {
    return count < 2 ? Double.NaN : Math.sqrt(sumOfSquares / (double) (count - 1) / (double) count);
  }

  /** The rank of the median has a standard deviation of sqrt(n) / 2. */
  private static double medianError(double[] sorted) {
    double reach = Scores.BAND * 0.5 / Math.sqrt(sorted.length);
    return sorted.length < 2
        ? Double.NaN
        : (quantile(sorted, 0.5 + reach) - quantile(sorted, 0.5 - reach)) / (2 * Scores.BAND);
  }

  TableRow summary() {
    double[] sorted = sorted();
    return counted()
        .set(Summaries.MEAN, count == 0 ? Double.NaN : mean)
        .set(Summaries.MEAN_SE, standardError(squares))
        .set(Summaries.P05, quantile(sorted, 0.05))
        .set(Summaries.P25, quantile(sorted, 0.25))
        .set(Summaries.MEDIAN, quantile(sorted, 0.5))
        .set(Summaries.MEDIAN_SE, medianError(sorted))
        .set(Summaries.P75, quantile(sorted, 0.75))
        .set(Summaries.P95, quantile(sorted, 0.95));
  }

  /** Describes the values as paired differences. */
  TableRow comparison(boolean higherIsBetter) {
    double[] sorted = sorted();
    double wins = (double) (higherIsBetter ? positive : count - positive - zero);
    double rate = (wins + (double) zero / 2) / (double) count;
    return counted()
        .set(Summaries.MEAN_DIFFERENCE, count == 0 ? Double.NaN : mean)
        .set(Summaries.MEAN_DIFFERENCE_SE, standardError(squares))
        .set(Summaries.MEDIAN_DIFFERENCE, quantile(sorted, 0.5))
        .set(Summaries.MEDIAN_DIFFERENCE_SE, medianError(sorted))
        .set(Summaries.WIN_RATE, rate)
        .set(
            Summaries.WIN_RATE_SE,
            standardError(Math.max(0, wins + (double) zero / 4 - (double) count * rate * rate)));
  }

  private TableRow counted() {
    return new TableRow().set(Summaries.COUNT, count).set(Summaries.EXACT, kept == count);
  }
}
