package hammerspark.estimators.blocks;

import java.util.List;
import java.util.Optional;

/**
 * Play, as in a worn valve: the output stays put until the input is half a width away from it, and
 * is then dragged along.
 *
 * @param width the whole gap, in the unit of the input
 */
public record Backlash(double width) implements Block {
  /** Throws IllegalArgumentException unless the width is finite and not negative. */
  public Backlash {
    if (!valid(width)) {
      throw new IllegalArgumentException("the width of backlash must be 0 or more, not " + width);
    }
  }

  private static boolean valid(double width) {
    return width >= 0 && Double.isFinite(width);
  }

  @Override
  public double[] simulate(double[] input, Start start) {
    double[] output = new double[input.length];
    double position = start.before(input);
    for (int t = 0; t < input.length; t++) {
      position = Math.min(Math.max(position, input[t] - width / 2), input[t] + width / 2);
      output[t] = position;
    }
    return output;
  }

  @Override
  public double steady(double input) {
    return input;
  }

  @Override
  public double[] parameters() {
    return new double[] {width};
  }

  @Override
  public Optional<Block> with(double[] parameters) {
    return valid(parameters[0]) ? Optional.of(new Backlash(parameters[0])) : Optional.empty();
  }

  /** Where the output moves it is x - w / 2 or x + w / 2, and elsewhere it keeps its derivative. */
  @Override
  public Derivatives derivatives(double[] input, double[] output, Start start) {
    double[] moves = new double[input.length];
    double[] byWidth = new double[input.length];
    for (int t = 0; t < moves.length; t++) {
      moves[t] = output[t] - (t == 0 ? start.before(input) : output[t - 1]);
      byWidth[t] = Math.copySign(0.5, -moves[t]);
    }
    return new Derivatives(
        List.of(held(byWidth, moves, 0)), change -> held(change, moves, start.before(change)));
  }

  private static double[] held(double[] signal, double[] moves, double before) {
    double[] result = new double[signal.length];
    double last = before;
    for (int t = 0; t < result.length; t++) {
      last = moves[t] == 0 ? last : signal[t];
      result[t] = last;
    }
    return result;
  }

  @Override
  public boolean linear() {
    return false;
  }

  @Override
  public String label() {
    return "backlash";
  }

  @Override
  public boolean addsToStructure() {
    return true;
  }

  @Override
  public boolean hysteretic() {
    return true;
  }

  /** That of a valve which is being dragged along. */
  @Override
  public Linearisation linearised(double input) {
    return Linearisation.ofGain(1);
  }
}
