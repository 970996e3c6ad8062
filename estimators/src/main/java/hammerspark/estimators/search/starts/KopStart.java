package hammerspark.estimators.search.starts;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.refinement.Realisation;
import hammerspark.estimators.search.Space;
import java.util.Map;

/**
 * KOP's model of some inputs, on what the other inputs leave. Refinements start from these.
 *
 * @param parts by the place of their input; one that KOP found idle has none
 * @param correlation between neighbouring rows of its residual
 * @param unexplained the deviation of that residual, as a share of that of y
 */
public record KopStart(
    Map<Integer, Part> parts, double offset, double correlation, double unexplained) {
  /** The search finds further dynamics by itself if they are under this share of y's deviation. */
  private static final double MINOR = 0.1;

  /** From this correlation on, most of a residual is slow, and a longer span may explain it. */
  private static final double MOSTLY_SLOW = 0.5;

  /**
   * One input's part.
   *
   * @param delay the row of the first tap that stands out
   * @param taps the response from there
   */
  record Part(Curve curve, int delay, double[] taps) {}

  /**
   * Tells whether this explains most of y, and leaves mostly white noise. No other start is then
   * needed.
   */
  boolean suffices() {
    return 100 * (1 - unexplained) > SimulationError.WEAK
        && Math.abs(correlation) < MOSTLY_SLOW
        && Math.sqrt(Math.abs(correlation)) * unexplained < MINOR;
  }

  /** Returns a model with these parts added, each realised at an order. */
  public OutputModel addedTo(OutputModel others, int order, Space space) {
    OutputModel model = others.withOffset(others.offset() + offset);
    for (Map.Entry<Integer, Part> entry : parts.entrySet()) {
      Part part = entry.getValue();
      Curve curve = space.fixedBasis(entry.getKey()).map(part.curve()::in).orElse(part.curve());
      model =
          model.withInput(
              entry.getKey(),
              Chain.of(curve, new Delay(part.delay()), Realisation.of(part.taps(), order, order)));
    }
    return model.withNoise(
        space.constraints().noise() && !suffices()
            ? new Noise(new double[] {1}, new double[] {1, -correlation}, 0)
            : Noise.WHITE);
  }
}
