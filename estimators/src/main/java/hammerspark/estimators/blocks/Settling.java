package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Internal: tests that a model with a {@link Loop} comes to rest, in its range and beyond. */
public final class Settling {
  /** Each input is tried at so many levels, over twice its fitted range. */
  private static final int LEVELS = 13;

  private Settling() {}

  /**
   * Tells whether small changes fade around each steady state. Each input goes through its levels
   * with the others at their centres, and again with each one that the loop sees at either end of
   * its range.
   */
  public static boolean of(OutputModel model) {
    return model
        .loop()
        .map(
            loop ->
                loop.terms().isEmpty()
                    || Arrays.stream(model.active())
                        .filter(input -> Loop.INPUTS + input < loop.centres().length)
                        .allMatch(input -> settles(model, loop, input)))
        .orElse(true);
  }

  private static boolean settles(OutputModel model, Loop loop, int input) {
    double[] centres =
        Arrays.copyOfRange(loop.centres(), Loop.INPUTS, Loop.INPUTS + model.inputs().size());
    double[] spans = Arrays.copyOfRange(loop.spans(), Loop.INPUTS, Loop.INPUTS + centres.length);
    List<double[]> settings = new ArrayList<>(List.of(centres));
    for (int other = 0; other < centres.length; other++) {
      if (other != input && loop.sees(Loop.INPUTS + other)) {
        for (int sign : new int[] {-1, 1}) {
          settings.add(
              Vectors.plus(centres, sign * spans[other], Vectors.unit(centres.length, other)));
        }
      }
    }
    for (double[] setting : settings) {
      for (double share : Vectors.grid(-LoopTerm.WIDEST, LoopTerm.WIDEST, LEVELS)) {
        double[] levels =
            Vectors.plus(setting, share * spans[input], Vectors.unit(centres.length, input));
        if (!loop.tangent(model.steadySum(levels), levels).stable()) {
          return false;
        }
      }
    }
    return true;
  }
}
