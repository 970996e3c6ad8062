package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import java.util.Optional;

/**
 * A limit on speed, as in a slow valve: the output follows the input, but no faster than a width in
 * each unit of time.
 *
 * @param width the highest speed, in the unit of the input for each unit of time
 * @param sampleTime the time between rows. A fit knows only rows, so there it is 1.
 */
public record RateLimit(double width, double sampleTime) implements Block {
  /** Throws IllegalArgumentException unless both are finite and positive. */
  public RateLimit {
    if (!valid(width) || !valid(sampleTime)) {
      throw new IllegalArgumentException(
          "the width and the sample time of a rate limit must be above 0, not "
              + width
              + " and "
              + sampleTime);
    }
  }

  private static boolean valid(double value) {
    return value > 0 && Double.isFinite(value);
  }

  /** Returns the largest move from one row to the next. */
  public double perRow() {
    return width * sampleTime;
  }

  @Override
  public RateLimit inTime(double otherSampleTime) {
    return new RateLimit(perRow() / otherSampleTime, otherSampleTime);
  }

  @Override
  public double[] simulate(double[] input, Start start) {
    double[] output = new double[input.length];
    double position = start.before(input);
    double most = perRow();
    for (int t = 0; t < input.length; t++) {
      position = Math.min(Math.max(input[t], position - most), position + most);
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
    return valid(parameters[0])
        ? Optional.of(new RateLimit(parameters[0], sampleTime))
        : Optional.empty();
  }

  /**
   * Where the output lags it is its last value plus or minus the largest move, and elsewhere it is
   * x.
   */
  @Override
  public Derivatives derivatives(double[] input, double[] output, Start start) {
    double[] behind = Vectors.plus(input, -1, output);
    double[] byWidth = new double[input.length];
    for (int t = 0; t < byWidth.length; t++) {
      byWidth[t] =
          behind[t] == 0 ? 0 : sampleTime * Math.signum(behind[t]) + (t == 0 ? 0 : byWidth[t - 1]);
    }
    return new Derivatives(
        List.of(byWidth),
        change -> {
          double[] passed = new double[change.length];
          for (int t = 0; t < passed.length; t++) {
            passed[t] = behind[t] == 0 ? change[t] : t == 0 ? start.before(change) : passed[t - 1];
          }
          return passed;
        });
  }

  @Override
  public boolean linear() {
    return false;
  }

  @Override
  public String label() {
    return "rate-limit";
  }

  @Override
  public boolean addsToStructure() {
    return true;
  }

  @Override
  public Linearisation linearised(double input) {
    return Linearisation.ofGain(1);
  }
}
