package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.numerics.Scratch;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Whitener} of some noise on the rows of a segment, with its derivatives by that noise's
 * parameters.
 */
final class NoiseFilter {
  /** The step of the forward difference in a parameter. */
  private static final double STEP = 1e-6;

  private final Noise noise;
  private final int skipped;
  private final boolean[] used;
  private final Whitener whitener;

  /** These are worked out on first use. */
  private volatile @Nullable List<Nudged> nudged;

  private record Nudged(double step, Whitener whitener) {}

  /** Prepares for the rows that have an output, but for some first ones. */
  NoiseFilter(Noise noise, boolean[] seen, int skipped) {
    this.noise = noise;
    this.skipped = skipped;
    used = seen.clone();
    Arrays.fill(used, 0, Math.min(skipped, used.length), false);
    whitener = new Whitener(noise.c(), noise.d(), used);
  }

  /** Tells whether this is also the filter of other noise on the same segment. */
  boolean serves(Noise other, int otherSkipped) {
    return skipped == otherSkipped
        && Arrays.equals(noise.c(), other.c())
        && Arrays.equals(noise.d(), other.d());
  }

  Whitener whitener() {
    return whitener;
  }

  /** Returns how many of the rows before some row are used. */
  int usedBefore(int row) {
    int count = 0;
    for (int t = 0; t < row; t++) {
      count += used[t] ? 1 : 0;
    }
    return count;
  }

  /** Returns the derivatives of the predictions, given a residual and its innovations. */
  List<double[]> derivatives(double[] residual, double[] innovations, Scratch scratch) {
    List<double[]> columns = new ArrayList<>();
    for (Nudged other : nudged()) {
      double[] column = scratch.copyOf(residual);
      other.whitener().applyInPlace(List.of(column));
      Vectors.addTo(column, -1, innovations);
      Vectors.scale(-1 / other.step(), column, column);
      columns.add(column);
    }
    return columns;
  }

  private List<Nudged> nudged() {
    List<Nudged> all = nudged;
    if (all == null) {
      double[] parameters = NoiseParameters.of(noise);
      all = new ArrayList<>();
      for (int i = 0; i < parameters.length; i++) {
        // The step leads inwards, so that it also works at a parameter's bound.
        double step = Math.copySign(STEP, -parameters[i]);
        Noise moved =
            NoiseParameters.with(
                noise, Vectors.plus(parameters, step, Vectors.unit(parameters.length, i)));
        all.add(new Nudged(step, whitener.with(moved.c(), moved.d())));
      }
      nudged = all;
    }
    return all;
  }
}
