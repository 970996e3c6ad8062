package hammerspark.estimators.selection;

import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The correlations that show what a model has missed, for lags from zero.
 *
 * @param auto of the residual with its own past
 * @param cross of the residual with the past input
 * @param autoDeviation the standard deviation of the first, if the residual is white
 * @param crossDeviation that of the second if the two are independent, by Bartlett's formula
 */
public record ResidualCorrelations(
    double[] auto, double[] cross, double autoDeviation, double crossDeviation) {
  private static final int MOST_ROWS = 100_000;
  private static final int MOST_LAGS = 400;

  /** Returns the correlations over the leading rows of a run that can be judged. */
  public static ResidualCorrelations of(
      HammersteinModel model, Experiment experiment, double[] run) {
    Experiment part = experiment.slice(0, Math.min(experiment.rows(), MOST_ROWS));
    boolean[] reliable = model.reliableRows(part, model.structure().initial());
    int[] rows =
        IntStream.range(0, part.rows())
            .filter(t -> reliable[t] && !Double.isNaN(part.y(t)))
            .toArray();
    double mean = Arrays.stream(rows).mapToDouble(t -> part.y(t) - run[t]).average().orElse(0);
    double[] residual = new double[part.rows()];
    for (int t : rows) {
      residual[t] = part.y(t) - run[t] - mean;
    }
    double[] input = Vectors.centred(part.heldInput());
    int span = model.structure().lags() + model.structure().delay();
    int lags = Math.max(1, Math.min(Math.min(2 * span, MOST_LAGS), rows.length / 4));
    double[] auto = correlation(residual, residual, lags);
    double bartlett = 2 * Vectors.dot(auto, correlation(input, input, lags)) - 1;
    return new ResidualCorrelations(
        auto,
        correlation(residual, input, lags),
        1 / Math.sqrt(rows.length),
        Math.sqrt(Math.max(1, bartlett) / rows.length));
  }

  private static double[] correlation(double[] now, double[] past, int lags) {
    double scale = Vectors.norm(now) * Vectors.norm(past);
    double[] result = new double[lags];
    Arrays.setAll(
        result, lag -> scale > 0 ? Loops.BEST.dot(now, lag, past, 0, now.length - lag) / scale : 0);
    return result;
  }
}
