package hammerspark.estimators.refinement;

import hammerspark.estimators.blocks.OutputModel;
import java.io.Serializable;

/**
 * A model to start from, and what a refinement may change of it.
 *
 * @param freeState whether the state at the first row is an unknown. If not, the model's own start
 *     holds. After a gap in the inputs the state is always unknown.
 * @param moving the inputs whose chains may change. The output curve and the noise always may.
 * @param held the places, among the parameters of those chains, that keep their value
 * @param plain whether the caller has held all that the others can stand in for, and wants the
 *     coefficients adjusted as they are. Otherwise filters move along their {@link Axes}.
 */
public record Attempt(OutputModel model, boolean freeState, int[] moving, int[] held, boolean plain)
    implements Serializable {
  /** Returns the attempt in which everything may change. */
  public static Attempt of(OutputModel model, boolean freeState) {
    return new Attempt(model, freeState, model.active(), Anchors.of(model, model.active()), false);
  }

  /** Returns the attempt in which only the chains of some inputs may change. */
  public Attempt movingOnly(int... inputs) {
    return new Attempt(model, freeState, inputs, Anchors.of(model, inputs), false);
  }

  /** Returns the same attempt from another model of the same shape. */
  Attempt at(OutputModel other) {
    return new Attempt(other, freeState, moving, held, plain);
  }
}
