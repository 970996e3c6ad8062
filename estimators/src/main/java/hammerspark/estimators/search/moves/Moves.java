package hammerspark.estimators.search.moves;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.search.Move;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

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

  /** The move that changes the terms of a loop. */
  public static final Move LOOP_TERM = new LoopTermMove();

  private Moves() {}

  /**
   * Returns the moves of some inputs, with those of the output curve, the loop, the noise and the
   * start.
   */
  public static List<Move> of(int... inputs) {
    List<Move> moves =
        new ArrayList<>(List.of(new OutputCurveMove(), LOOP_TERM, new LoopOrderMove()));
    int firstCurve = moves.size();
    for (int input : inputs) {
      moves.addAll(ofChain(input));
      moves.add(new DropMove(input));
    }
    moves.add(new StateMove());
    // A curve that is too stiff leaves slow errors. A noise model would take those, only to be
    // dropped again. So it comes after the curve.
    moves.add(firstCurve + 1, NOISE);
    return moves;
  }

  /** Returns the moves of the dead times of some inputs, and of the start. */
  public static List<Move> ofTiming(int... inputs) {
    return Stream.<Move>concat(
            Stream.of(new StateMove()), Arrays.stream(inputs).mapToObj(DelayMove::new))
        .toList();
  }

  /** Returns the moves within the chain of one input. */
  public static List<Move> ofChain(int input) {
    return List.of(
        new InputCurveMove(input), new DelayMove(input), new OrderMove(input), new ModeMove(input));
  }
}
