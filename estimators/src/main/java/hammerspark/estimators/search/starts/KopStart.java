package hammerspark.estimators.search.starts;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.refinement.Realisation;
import hammerspark.estimators.search.Space;
import java.util.Map;

/**
 * KOP's model of some inputs, on what the other inputs leave. Refinements start from these.
 *
 * @param parts by the place of their input; one that KOP found idle has none
 * @param correlation between neighbouring rows of its residual
 * @param suffices whether it leaves so little, and that so white, that no other start is needed
 */
public record KopStart(
    Map<Integer, Part> parts, double offset, double correlation, boolean suffices) {

  /**
   * One input's part.
   *
   * @param delay the row of the first tap that stands out
   * @param taps the response from there
   */
  record Part(Curve curve, int delay, double[] taps) {}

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
        space.constraints().noise() && !suffices
            ? new Noise(new double[] {1}, new double[] {1, -correlation}, 0)
            : Noise.WHITE);
  }
}
