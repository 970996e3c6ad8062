package hammerspark.jobs.tables;

import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.commons.math3.complex.Complex;

/**
 * The standard deviations of what the report draws of one input. They need the fit's ensemble,
 * which is not stored, so they are kept at a few points.
 *
 * @param rows how long the step response is followed
 * @param steady of the steady state, evenly over the input's fitted range
 * @param step of the step response, at rows that grow with the square of their place
 * @param gain of the frequency response's size, as a share of it, at {@link
 *     InputResponse#frequencies}
 * @param phase of its angle, in radians
 */
public record ResponseBands(int rows, float[] steady, float[] step, float[] gain, float[] phase) {
  static final String FIELD = "bands";

  private static final int POINTS = 40;

  /** More digits of a deviation would only take room. */
  private static final int DIGITS = 2;

  static ResponseBands of(Fit fit, int input, Ensemble rivals) {
    OutputModel model = fit.blocks();
    // Behind an integrator the curves show y's slope, and cannot be set beside those of y.
    Ensemble ensemble = rivals.only(other -> other.integrates(input) == model.integrates(input));
    Channel channel = fit.review().channels().get(input);
    StepTest test = StepTest.of(fit.review().channels(), input);
    InputResponse response =
        new InputResponse(test, test.response(model).length, fit.extent().stride());
    double[] inputs = Vectors.grid(channel.low(), channel.high(), POINTS);
    int[] rows = sampled(response.rows());
    double[] relative = ensemble.deviations(relativeError(response, model));
    return new ResponseBands(
        response.rows(),
        rounded(ensemble.deviations(other -> test.characteristic(other, inputs))),
        rounded(
            ensemble.deviations(
                other -> Vectors.picked(test.response(other, response.rows()), rows))),
        rounded(Arrays.copyOfRange(relative, 0, POINTS)),
        rounded(Arrays.copyOfRange(relative, POINTS, 2 * POINTS)));
  }

  private static int[] sampled(int rows) {
    return Arrays.stream(Vectors.grid(0, 1, POINTS))
        .mapToInt(place -> (int) Math.round(place * place * (rows - 1)))
        .toArray();
  }

  /**
   * To first order, another model's response over this one's is 1 + the relative error of the size
   * + i times that of the angle.
   */
  private static Function<OutputModel, double[]> relativeError(
      InputResponse response, OutputModel model) {
    int input = response.test().input();
    double[] frequencies = response.frequencies(model, POINTS);
    List<Complex> delays =
        Arrays.stream(frequencies).mapToObj(InputResponse.Filter::delay).toList();
    List<Complex> own = delays.stream().map(response.filter(model)::at).toList();
    return other -> {
      InputResponse.Filter filter = response.filter(other);
      int later = other.input(input).delay() - model.input(input).delay();
      double[] parts = new double[2 * POINTS];
      for (int i = 0; i < POINTS; i++) {
        Complex ratio = filter.at(delays.get(i)).divide(own.get(i));
        ratio =
            later == 0 ? ratio : ratio.multiply(InputResponse.Filter.delay(later * frequencies[i]));
        parts[i] = ratio.getReal();
        parts[POINTS + i] = ratio.getImaginary();
      }
      return parts;
    };
  }

  /** Returns no numbers unless all are finite. */
  static float[] rounded(double[] values) {
    float[] rounded = new float[values.length];
    for (int i = 0; i < rounded.length; i++) {
      if (!Float.isFinite((float) values[i])) {
        return new float[0];
      }
      double scale = Math.pow(10, DIGITS - 1 - Math.floor(Math.log10(values[i])));
      rounded[i] = (float) values[i] == 0 ? 0 : (float) (Math.rint(values[i] * scale) / scale);
    }
    return rounded;
  }

  /**
   * Returns the stored bands of an input. Results of formats 1 and 2, and some estimators, have
   * none.
   */
  public static Optional<ResponseBands> of(StoredModel stored, int input) {
    return Optional.ofNullable(stored.json().path("inputs").path(input).get(FIELD))
        .map(node -> StoredModel.JSON.convertValue(node, ResponseBands.class));
  }

  /** Returns the deviations of the step response at some rows. */
  public double[] stepAt(double[] wanted) {
    return between(
        step, Arrays.stream(wanted).map(row -> Math.sqrt(row / Math.max(1, rows - 1))).toArray());
  }

  /** Returns so many evenly spaced values along the straight lines between some stored ones. */
  public static double[] spread(float[] stored, int count) {
    return between(stored, Vectors.grid(0, 1, count));
  }

  private static double[] between(float[] stored, double[] places) {
    return Arrays.stream(stored.length == 0 ? new double[0] : places)
        .map(
            place -> {
              double at = Math.min(1, place) * (stored.length - 1);
              int before = Math.min((int) at, stored.length - 2);
              return stored[before] + (at - before) * (stored[before + 1] - stored[before]);
            })
        .toArray();
  }
}
