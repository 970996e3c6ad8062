package hammerspark.estimators.priors;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import java.util.List;

/**
 * A signal with a straight curve does little. That shrinks its gain where the record says little of
 * it.
 *
 * @param place of the signal among the inputs
 * @param widest the deviation of the curve's slope, over a range of [-1, 1]
 * @param adapts whether the evidence may narrow that
 */
public record SmallEffect(int place, double widest, boolean adapts) implements Prior {
  @Override
  public List<Penalty> on(int input, Chain chain, Block block) {
    return input == place && block instanceof Curve line
        ? List.of(
            new Penalty(
                new double[] {line.c()[1] / widest}, new double[][] {{0}, {1 / widest}}, adapts))
        : List.of();
  }
}
