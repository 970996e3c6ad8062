package hammerspark.estimators.figures;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.LevenbergMarquardt;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The response 1 - exp(-(t - dead time) / time constant) to a step at t = 0, in rows. A sampled lag
 * that first answers d rows after the step has a dead time of d - 1, as its continuous twin has.
 *
 * @param start the dead time, which is negative for a plant that answers within the row
 */
record FirstOrderLag(double timeConstant, double start) {
  /** The most rows of a response that are compared. */
  private static final int POINTS = 300;

  /** Past this many rows a lag is faster than any sampling shows. */
  private static final double FASTEST = 0.05;

  /** A dead time of fewer rows is the search's rounding, and is given as zero. */
  private static final double SHORTEST = 1e-6;

  /** The search finds a dead time to about this many rows. */
  static final double RESOLUTION = 1e-4;

  private static final LevenbergMarquardt.Effort EFFORT =
      new LevenbergMarquardt.Effort(1e-6, 40, true);

  /** Returns the lag that is nearest, by least squares, to a step response that ends at one. */
  static FirstOrderLag nearest(double[] response) {
    int[] rows = compared(response.length);
    // Smith's start: the response passes 28.3 % a third of a time constant in, and 63.2 % at one.
    double late = crossing(response, 0.632);
    double lag = Math.max(4 * FASTEST, 1.5 * (late - crossing(response, 0.283)));
    double[] point =
        LevenbergMarquardt.minimise(
                x -> gram(response, rows, x), new double[] {lag, Math.max(-1, late - lag)}, EFFORT)
            .orElseThrow()
            .point();
    return new FirstOrderLag(point[0], point[1]);
  }

  double deadTime() {
    return start < SHORTEST ? 0 : start;
  }

  private static int[] compared(int length) {
    int every = 1 + length / POINTS;
    return IntStream.iterate(0, t -> t < length, t -> t + every).toArray();
  }

  /**
   * Returns the linear map from a response to its time constant and dead time, up to constants,
   * which holds near this lag's own response: inv(J'J) J', with J as in the search.
   */
  UnaryOperator<double[]> sensitivity(int length) {
    int[] rows = compared(length);
    // A dead time of whole rows sits on a corner, and is taken from the side of the later rows.
    double[][] slopes =
        Arrays.copyOf(
            columns(new double[length], rows, new double[] {timeConstant, deadTime() + RESOLUTION}),
            2);
    Cholesky factor = Cholesky.of(Matrices.gram(slopes));
    return response -> factor.solve(Matrices.times(slopes, Vectors.picked(response, rows)));
  }

  private static double crossing(double[] response, double level) {
    int row =
        IntStream.range(0, response.length)
            .filter(t -> response[t] >= level)
            .findFirst()
            .orElse(response.length - 1);
    double before = row == 0 ? 0 : response[row - 1];
    return response[row] >= level ? row - (response[row] - level) / (response[row] - before) : row;
  }

  private static Optional<double[][]> gram(double[] response, int[] rows, double[] point) {
    return point[0] >= FASTEST && point[1] >= -2
        ? Optional.of(Matrices.gram(columns(response, rows, point)))
        : Optional.empty();
  }

  /** Returns the derivatives by the time constant and by the dead time, and then the error. */
  private static double[][] columns(double[] response, int[] rows, double[] point) {
    double[][] columns = new double[3][rows.length];
    for (int i = 0; i < rows.length; i++) {
      double age = Math.max(0, rows[i] - point[1]) / point[0];
      double left = Math.exp(-age);
      columns[0][i] = -left * age / point[0];
      columns[1][i] = age > 0 ? -left / point[0] : 0;
      columns[2][i] = response[rows[i]] - (1 - left);
    }
    return columns;
  }

  /** Returns the response in a row. */
  double at(int row) {
    return -Math.expm1(-Math.max(0, row - start) / timeConstant);
  }
}
