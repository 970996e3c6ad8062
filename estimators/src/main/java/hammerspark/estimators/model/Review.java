package hammerspark.estimators.model;

import java.io.Serializable;
import java.util.List;

/**
 * What an identification learnt beside the model. Each list is empty where it was not asked.
 *
 * @param channels what each input does
 * @param weak the places of the inputs whose effect is too small to show its dynamics, and whose
 *     gain is shrunk
 * @param candidates the structures that were compared
 * @param leftOut the first stretches of rows that screening left out of one experiment
 * @param upsets those of them in which y did not obey the inputs
 * @param used the stretches on which the structure was chosen, if they are not the whole experiment
 */
public record Review(
    List<Channel> channels,
    List<Integer> weak,
    List<Compared> candidates,
    List<Rows> leftOut,
    List<Rows> upsets,
    List<Rows> used)
    implements Serializable {

  /** The review of a bare fit. */
  public static final Review NONE =
      new Review(List.of(), List.of(), List.of(), List.of(), List.of(), List.of());

  /** Returns the review with what each input does. */
  public Review withChannels(List<Channel> others) {
    return new Review(others, weak, candidates, leftOut, upsets, used);
  }

  /**
   * One structure that was tried.
   *
   * @param rmse of a free run over the fitted rows
   * @param heldOut the same on rows that it was not fitted to, or NaN if it never got that far
   */
  public record Compared(String structure, int parameters, double rmse, double heldOut)
      implements Serializable {}

  /** The rows from one index up to, but without, another. */
  public record Rows(int from, int to) implements Serializable {
    /** Returns how many they are. */
    public int length() {
      return to - from;
    }
  }
}
