package hammerspark.estimators.search;

import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.refinement.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * All that is chosen about a model, without the numbers that are fitted.
 *
 * @param inputs the blocks of each input with their sizes, such as {@code legendre:5} or {@code
 *     delay 3}
 * @param output the same for the blocks after the sum
 * @param freeState whether the state at the first row is an unknown
 */
public record Shape(
    List<List<String>> inputs,
    List<String> output,
    int noiseZeros,
    int noisePoles,
    boolean freeState) {
  private static final Pattern WORD_START = Pattern.compile("(?<=.)(?=[A-Z])");

  /** Returns the shape of a solution. */
  public static Shape of(Solution solution) {
    OutputModel model = solution.blocks();
    List<List<String>> inputs = new ArrayList<>();
    for (Chain chain : model.inputs()) {
      inputs.add(sizes(chain));
    }
    return new Shape(
        inputs,
        sizes(model.output()),
        model.noise().c().length - 1,
        model.noise().d().length - 1,
        solution.freeState());
  }

  private static List<String> sizes(Chain chain) {
    List<String> sizes = new ArrayList<>();
    for (Block block : chain.blocks()) {
      sizes.add(size(block));
    }
    return chain.idle() ? List.of("idle") : sizes;
  }

  private static String size(Block block) {
    if (block instanceof Curve curve) {
      return curve.basis().toString();
    }
    if (block instanceof Rational filter) {
      return "filter " + filter.zeros() + "/" + filter.poles();
    }
    return block instanceof Delay delay
        ? "delay " + delay.rows()
        : WORD_START
            .matcher(block.getClass().getSimpleName())
            .replaceAll("-")
            .toLowerCase(Locale.ROOT);
  }

  /** Returns the shape as the trace shows it. A filter's size is its zeros, and then its poles. */
  @Override
  public String toString() {
    return inputs.stream()
            .map(blocks -> String.join(", ", blocks))
            .collect(Collectors.joining(" + "))
        + (output.isEmpty() ? "" : "; output " + String.join(", ", output))
        + (noiseZeros + noisePoles == 0 ? "" : "; noise " + noiseZeros + "/" + noisePoles)
        + (freeState ? "; unknown start" : "");
  }
}
