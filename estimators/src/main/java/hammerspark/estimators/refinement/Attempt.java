package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.OutputModel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A model to start from, and what a refinement may change of it.
 *
 * @param freeState whether the state at the first row is an unknown. If not, the model's own start
 *     holds. After a gap in the inputs the state is always unknown.
 * @param moving the inputs whose chains may change. The output curve and the noise always may.
 * @param held the places, among the parameters of those chains, that keep their value
 * @param plain whether the caller has held all that the others can stand in for, and wants the
 *     coefficients adjusted as they are. Otherwise filters move along their {@link Axes}.
 * @param inflation the rows over what they are worth. Rows that say less leave more to the priors.
 * @param spared for each input whose chain stands still, the unknowns that its priors have spared
 *     it
 */
public record Attempt(
    OutputModel model,
    boolean freeState,
    int[] moving,
    int[] held,
    boolean plain,
    double inflation,
    double[] spared)
    implements Serializable {
  /** Returns the attempt in which everything may change. */
  public static Attempt of(OutputModel model, boolean freeState) {
    return of(model, freeState, 1, new double[model.inputs().size()]);
  }

  static Attempt of(OutputModel model, boolean freeState, double inflation, double[] spared) {
    return new Attempt(
        model,
        freeState,
        model.active(),
        Anchors.of(model, model.active()),
        false,
        inflation,
        spared);
  }

  /** Returns the attempt in which only the chains of some inputs may change. */
  public Attempt movingOnly(int... inputs) {
    return new Attempt(
        model, freeState, inputs, Anchors.of(model, inputs), false, inflation, spared);
  }

  /**
   * Returns the attempt in which some chains, which begin with a straight line, may change only its
   * slope.
   */
  public Attempt withOnlySlopesOf(int... inputs) {
    int[] others =
        Arrays.stream(moving)
            .filter(input -> Arrays.stream(inputs).noneMatch(own -> own == input))
            .toArray();
    int[] all = IntStream.concat(Arrays.stream(others), Arrays.stream(inputs)).toArray();
    IntStream.Builder places = IntStream.builder();
    Arrays.stream(Anchors.of(model, all)).forEach(places);
    int first = Arrays.stream(others).map(input -> model.input(input).parameters().length).sum();
    for (int input : inputs) {
      int slope = first + 1;
      int end = first + model.input(input).parameters().length;
      IntStream.range(first, end).filter(place -> place != slope).forEach(places);
      first = end;
    }
    return new Attempt(model, freeState, all, places.build().toArray(), false, inflation, spared);
  }

  public Attempt withFreeState(boolean free) {
    return new Attempt(model, free, moving, held, plain, inflation, spared);
  }

  public Attempt withInflation(double other) {
    return new Attempt(model, freeState, moving, held, plain, other, spared);
  }

  /** Returns the same attempt from another model of the same shape. */
  Attempt at(OutputModel other) {
    return new Attempt(other, freeState, moving, held, plain, inflation, spared);
  }
}
