package hammerspark.estimators.blocks;

import java.util.Arrays;

/** A dead time of whole rows. */
public record Delay(int rows) implements Block {
  /** Throws IllegalArgumentException if the delay is negative. */
  public Delay {
    if (rows < 0) {
      throw new IllegalArgumentException("a delay must not be negative, but is " + rows);
    }
  }

  @Override
  public double[] simulate(double[] input, Start start) {
    return simulate(input, start, new double[input.length]);
  }

  /** Does the same into an array, which may be the input, and returns that. */
  double[] simulate(double[] input, Start start, double[] output) {
    int blank = Math.min(rows, input.length);
    double past = start.before(input);
    System.arraycopy(input, 0, output, blank, input.length - blank);
    Arrays.fill(output, 0, blank, past);
    return output;
  }

  @Override
  public double steady(double input) {
    return input;
  }

  @Override
  public String label() {
    return "delay " + rows;
  }

  @Override
  public Linearisation linearised(double input) {
    return new Linearisation(new double[] {1}, new double[] {1}, rows);
  }
}
