package hammerspark.estimators.findings;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Innovations;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * The correlations that show what a model has missed, for lags from zero. They are those of the
 * prediction errors: the residual of a free run, whitened by the noise model.
 *
 * @param auto of the errors with their own past
 * @param cross of the errors with the past of the input that they correlate with most
 * @param input the place of that input
 * @param autoDeviation the standard deviation of the first, if the errors are white
 * @param crossDeviation that of the second if the two are independent, by Bartlett's formula
 */
public record ResidualCorrelations(
    double[] auto, double[] cross, int input, double autoDeviation, double crossDeviation) {
  private static final int MOST_ROWS = 100_000;
  private static final int MOST_LAGS = 400;

  /** A correlation below this is a hundredth of a variance, which is no miss and biases nothing. */
  static final double MATERIAL = 0.1;

  /**
   * Among some hundred lags, chance reaches this many deviations once in 5,000 records. It serves
   * for growth too, which drift and even a double integrator show by less than four.
   */
  static final double CLEAR = 4.8;

  /** Returns the correlations over the leading rows of a run that can be judged. */
  public static ResidualCorrelations of(
      OutputModel model, int lags, Experiment experiment, double[] run) {
    Experiment part = experiment.slice(0, Math.min(experiment.rows(), MOST_ROWS));
    boolean[] used = FreeRun.reliableRows(model, part, lags, Initial.of(model.start()));
    double[] residual = Vectors.plus(part.y(), -1, run);
    int[] rows =
        IntStream.range(0, used.length)
            .filter(t -> used[t] && !Double.isNaN(residual[t]))
            .toArray();
    double[] errors = Innovations.of(model.noise(), residual, rows);
    int span = lags + model.delay();
    int count = Math.max(1, Math.min(Math.min(2 * span, MOST_LAGS), rows.length / 4));
    double[] auto = correlation(errors, errors, count);
    double[][] inputs = part.heldInputs();
    return IntStream.range(0, inputs.length)
        .mapToObj(
            input -> {
              double[] signal = Vectors.centred(inputs[input]);
              double bartlett = 2 * Vectors.dot(auto, correlation(signal, signal, count)) - 1;
              return new ResidualCorrelations(
                  auto,
                  correlation(errors, signal, count),
                  input,
                  1 / Math.sqrt(rows.length),
                  Math.sqrt(Math.max(1, bartlett) / rows.length));
            })
        .max(Comparator.comparingDouble(found -> Math.abs(found.cross()[found.lag()])))
        .orElseThrow();
  }

  /** Returns the lag of the largest cross-correlation. */
  public int lag() {
    return Vectors.peak(cross);
  }

  /** Tells whether the errors follow the input more than chance allows. */
  public boolean followInput() {
    return Math.abs(cross[lag()]) > Math.max(MATERIAL, CLEAR * crossDeviation);
  }

  /** Tells whether neighbouring errors are more alike than chance allows. */
  public boolean coloured() {
    return auto.length > 1 && Math.abs(auto[1]) > Math.max(MATERIAL, CLEAR * autoDeviation);
  }

  private static double[] correlation(double[] now, double[] past, int lags) {
    double scale = Vectors.norm(now) * Vectors.norm(past);
    double[] result = new double[lags];
    Arrays.setAll(
        result, lag -> scale > 0 ? Loops.BEST.dot(now, lag, past, 0, now.length - lag) / scale : 0);
    return result;
  }
}
