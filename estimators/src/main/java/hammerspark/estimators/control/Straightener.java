package hammerspark.estimators.control;

import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.numerics.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The table between a controller and a valve, behind which equal steps give equal answers.
 *
 * @param in the controller's output, rising
 * @param out the input to send for it. Both span the fitted range.
 */
public record Straightener(double[] in, double[] out) implements Serializable {
  private static final int POINTS = 65;

  /**
   * A flat place counts as having this share of the mean slope, so that the table does not leap
   * across it.
   */
  private static final double FLATTEST = 0.1;

  /** Returns the table that changes nothing. */
  public static Straightener none(Valve valve) {
    double[] ends = {valve.low(), valve.high()};
    return new Straightener(ends, ends);
  }

  static Straightener of(Valve valve) {
    double[] out = Vectors.grid(valve.low(), valve.high(), POINTS);
    double[] rises =
        IntStream.range(1, POINTS)
            .mapToDouble(
                i ->
                    new StepTest(valve.input(), valve.span().levelsAt(out[i - 1]), out[i])
                        .change(valve.model()))
            .toArray();
    double mean = Vectors.mean(rises);
    double[] sums =
        Vectors.concat(
            new double[1],
            Vectors.runningSums(
                Arrays.stream(rises).map(rise -> Math.max(FLATTEST, rise / mean)).toArray()));
    double[] in =
        Vectors.shifted(
            Vectors.scaled((valve.high() - valve.low()) / sums[POINTS - 1], sums), valve.low());
    in[POINTS - 1] = out[POINTS - 1];
    return new Straightener(in, out);
  }

  /** Interpolates along straight lines between points, whose first coordinates rise. */
  static double between(double[] from, double[] to, double value) {
    int found = Arrays.binarySearch(from, value);
    int next = Math.max(1, Math.min(from.length - 1, found < 0 ? -found - 1 : found));
    return to[next - 1]
        + (to[next] - to[next - 1]) * (value - from[next - 1]) / (from[next] - from[next - 1]);
  }

  /** Returns the input for an output of the controller. */
  double send(double output) {
    return between(in, out, output);
  }

  /** Returns the output of the controller that gives an input. */
  double outputFor(double input) {
    return between(out, in, input);
  }

  /** Returns how much the table multiplies a move between two inputs. */
  double slope(double[] ends) {
    return (ends[1] - ends[0]) / (outputFor(ends[1]) - outputFor(ends[0]));
  }
}
