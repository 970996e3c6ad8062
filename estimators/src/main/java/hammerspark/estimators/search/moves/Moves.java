package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.search.Move;
import java.util.ArrayList;
import java.util.List;

/** The moves of a search. */
public final class Moves {
  /** The move that changes only the noise. */
  public static final Move NOISE = new NoiseMove();

  /**
   * Slow noise beneath white noise gains nothing from one pole, so it starts with this pole and
   * zero.
   */
  public static final Noise SLOW_NOISE =
      new Noise(new double[] {1, -0.85}, new double[] {1, -0.97}, 0);

  private Moves() {}

  /** Returns the moves of some inputs, with those of the output curve, the noise and the start. */
  public static List<Move> of(int... inputs) {
    List<Move> moves = new ArrayList<>(List.of(new OutputCurveMove(), NOISE));
    for (int input : inputs) {
      moves.addAll(ofChain(input));
      moves.add(new DropMove(input));
    }
    moves.add(new StateMove());
    return moves;
  }

  /** Returns the moves within the chain of one input. */
  public static List<Move> ofChain(int input) {
    return List.of(
        new InputCurveMove(input), new DelayMove(input), new OrderMove(input), new ModeMove(input));
  }
}
