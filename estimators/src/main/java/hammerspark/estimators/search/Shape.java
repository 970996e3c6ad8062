package hammerspark.estimators.search;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.refinement.Solution;
import java.util.List;

/**
 * All that is chosen about a model, without the numbers that are fitted.
 *
 * @param inputs the blocks of each input with their sizes, such as {@code legendre:5} or {@code
 *     delay 3}
 * @param output the same for the blocks after the sum
 * @param freeState whether the state at the first row is an unknown
 */
public record Shape(
    List<String> inputs, String output, int noiseZeros, int noisePoles, boolean freeState) {

  /** Returns the shape of a solution. */
  public static Shape of(Solution solution) {
    OutputModel model = solution.blocks();
    return new Shape(
        model.inputs().stream().map(Chain::label).toList(),
        model.output().label(),
        model.noise().c().length - 1,
        model.noise().d().length - 1,
        solution.freeState());
  }

  /** Returns the shape as the trace shows it. A filter's size is its zeros, and then its poles. */
  @Override
  public String toString() {
    return String.join(" + ", inputs)
        + (output.isEmpty() ? "" : "; output " + output)
        + (noiseZeros + noisePoles == 0 ? "" : "; noise " + noiseZeros + "/" + noisePoles)
        + (freeState ? "; unknown start" : "");
  }
}
