package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;

/** The part of each row's noise that the rows before it do not foretell. */
public final class Innovations {
  private Innovations() {}

  /** Returns the innovations of a residual less its mean, in some rows, and zero in the others. */
  public static double[] of(Noise noise, double[] residual, int[] rows) {
    boolean[] used = new boolean[residual.length];
    double sum = 0;
    for (int row : rows) {
      used[row] = true;
      sum += residual[row];
    }
    double[] white =
        new Whitener(noise.c(), noise.d(), used)
            .apply(Vectors.shifted(residual, -sum / rows.length));
    double[] result = new double[residual.length];
    for (int i = 0; i < rows.length; i++) {
      result[rows[i]] = white[i];
    }
    return result;
  }
}
