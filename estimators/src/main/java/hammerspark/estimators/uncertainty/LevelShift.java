package hammerspark.estimators.uncertainty;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Statistic;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** How far the level of y may have moved since the fit, as it does with the load or the weather. */
public final class LevelShift {
  /**
   * One record cannot show what changes between records. Where its noise is coloured, something
   * unmeasured acts on y, and the level is taken to move by this share of y's deviation.
   */
  private static final double BETWEEN_RECORDS = 0.5;

  private LevelShift() {}

  /** Returns the deviation of the shift in a record of which no y has been seen. */
  public static double expected(Fit fit) {
    // FIT = 100 (1 - RMSE / deviation)
    double deviation =
        fit.get(Statistic.RMSE).orElse(0) / (1 - fit.get(Statistic.FIT).orElse(0) / 100);
    return fit.blocks().noise().white() || !Double.isFinite(deviation)
        ? 0
        : BETWEEN_RECORDS * deviation;
  }

  /**
   * Returns the variance that the shift adds to each row of a run. A warm-up shows where the level
   * stands, and it wanders on from there.
   *
   * @param expected as {@link #expected} gives it
   * @param span the rows in which it wanders that far
   */
  public static double[] variances(
      Experiment experiment, double[] run, int warmUp, double expected, double span) {
    OptionalDouble seen =
        IntStream.range(0, Math.min(warmUp, run.length))
            .mapToDouble(row -> experiment.y(row) - run[row])
            .filter(Double::isFinite)
            .average();
    // seen^2 + expected^2 min(1, rows since the warm-up / span)
    return IntStream.range(0, run.length)
        .mapToDouble(row -> seen.isPresent() ? Math.min(1, Math.max(0, row - warmUp) / span) : 1)
        .map(share -> Math.pow(seen.orElse(0), 2) + share * expected * expected)
        .toArray();
  }
}
