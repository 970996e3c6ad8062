package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.numerics.Vectors;
import java.util.stream.IntStream;

/**
 * The parameters that pin the level and the size of the signal that an output curve sees.
 *
 * <p>That curve can make up for both, so the data hardly fix them. Left free, they carry the signal
 * away from the range that the curve was laid over, and they swamp the bands.
 */
final class Anchors {
  private Anchors() {}

  /**
   * Returns their places among the parameters of some chains. A corner must find its place, so has
   * none.
   */
  static int[] of(OutputModel model, int[] moving) {
    if (model
        .output()
        .curve()
        .filter(curve -> !curve.basis().family().equals("piecewise"))
        .isEmpty()) {
      return new int[0];
    }
    IntStream.Builder places = IntStream.builder();
    boolean sized = moving.length < model.active().length;
    int at = 0;
    for (int input : moving) {
      Chain chain = model.input(input);
      for (int index = 0; index < chain.blocks().size(); index++) {
        Block block = chain.blocks().get(index);
        if (block instanceof Curve curve) {
          // One coefficient pins the level, and the one furthest from that level pins the size.
          double[] c = curve.c();
          int level = curve.basis().local() ? c.length / 2 : 0;
          if (!chain.integrates()) {
            places.add(at + level);
          }
          if (!sized) {
            places.add(at + Vectors.peak(Vectors.plus(c, -c[level], curve.basis().constant())));
          }
        } else if (block instanceof Rational filter && index >= chain.dynamicsFrom()) {
          // Its curve can stand in for a filter's gain.
          places.add(at + Axes.strongest(filter));
        }
        at += block.parameters().length;
      }
      sized = true;
    }
    return places.build().toArray();
  }
}
