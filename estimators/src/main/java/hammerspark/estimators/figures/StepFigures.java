package hammerspark.estimators.figures;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The gain, the time constant and the dead time that one step shows of a model. Times are in rows.
 */
public final class StepFigures {
  /** The places of the three figures in {@link #values} and {@link #deviations}. */
  public static final int GAIN = 0;

  public static final int TIME_CONSTANT = 1;
  public static final int DEAD_TIME = 2;

  /** A response that ends below this share of its peak is no lag, and has no time constant. */
  private static final double LAG_LIKE = 0.2;

  private final OutputModel model;
  private final StepTest step;
  private final double change;
  private final double peak;
  private final double[] response;
  private final FirstOrderLag lag;

  /** Works the figures out. */
  public StepFigures(OutputModel model, StepTest step) {
    this.model = model;
    this.step = step;
    change = step.change(model);
    response = step.response(model);
    peak = Math.max(Math.abs(change), Math.abs(response[Vectors.peak(response)]));
    lag =
        Math.abs(change) > LAG_LIKE * peak
            ? FirstOrderLag.nearest(Vectors.scaled(1 / change, response))
            : new FirstOrderLag(Double.NaN, Double.NaN);
  }

  /** Returns the three figures. Those that do not exist are NaN. */
  public double[] values() {
    return new double[] {change / step.size(), lag.timeConstant(), lag.deadTime()};
  }

  /** Returns the largest change of y on the way, for a unit of u. */
  double peak() {
    return peak / step.size();
  }

  /**
   * Returns their standard deviations among rivals. Only those of the same structure have a lag to
   * compare.
   */
  public double[] deviations(Ensemble ensemble) {
    double[] gain =
        ensemble.deviations(
            other -> new double[] {step.changeLike(model, other, response.length) / step.size()});
    if (Double.isNaN(lag.timeConstant())) {
      return Vectors.concat(gain, Double.NaN, Double.NaN);
    }
    UnaryOperator<double[]> shift = lag.sensitivity(response.length);
    double[] times =
        ensemble
            .alike()
            .deviations(
                other ->
                    shift.apply(
                        Vectors.scaled(
                            1 / step.change(other), step.response(other, response.length))));
    return Vectors.concat(gain, times[0], Math.hypot(times[1], FirstOrderLag.RESOLUTION));
  }

  /**
   * Returns the Cramér-Rao bounds, given the errors that the information allows. A dead time has
   * none at zero, which is the end of its range, nor where no parameter of the model moves it.
   */
  public double[] bounds(Ensemble least) {
    double[] bounds = deviations(least);
    if (lag.deadTime() == 0 || bounds[DEAD_TIME] < 2 * FirstOrderLag.RESOLUTION) {
      bounds[DEAD_TIME] = Double.NaN;
    }
    return bounds;
  }

  /**
   * Returns the largest distance of the lag from the response, as a share of the final change. A
   * move the wrong way counts twice, since it limits any controller. It is NaN if there is no lag.
   */
  public double missOfLag() {
    return Double.isNaN(lag.timeConstant())
        ? Double.NaN
        : IntStream.range(0, response.length)
            .mapToDouble(
                row ->
                    Math.max(
                        Math.abs(response[row] / change - lag.at(row)),
                        -2 * response[row] / change))
            .max()
            .orElseThrow();
  }
}
