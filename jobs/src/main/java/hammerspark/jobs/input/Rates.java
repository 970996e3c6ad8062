package hammerspark.jobs.input;

import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.input.layout.Chunk;
import java.util.stream.IntStream;

/** Turns running totals into their rates. */
final class Rates {
  /**
   * A total that falls below this share of its last value has been reset. A smaller fall is a flow
   * backwards.
   */
  private static final double RESET = 0.5;

  private Rates() {}

  /**
   * Replaces a total by its rise for each unit of time. It is missing across a reset.
   *
   * @param times empty if rows count as the unit
   * @param ahead whether a row gets the rate up to the next row, as an input is held, or that since
   *     the row before
   */
  static void replace(double[] total, double[] times, boolean ahead) {
    int[] rows =
        IntStream.range(0, total.length).filter(row -> !Double.isNaN(total[row])).toArray();
    double[] values = Vectors.picked(total, rows);
    for (int i = 0; i < rows.length; i++) {
      int to = Math.max(1, Math.min(rows.length - 1, ahead ? i + 1 : i));
      double rate =
          rows.length < 2 || (values[to - 1] > 0 && values[to] < RESET * values[to - 1])
              ? Double.NaN
              : (values[to] - values[to - 1])
                  / (times.length == 0
                      ? rows[to] - rows[to - 1]
                      : times[rows[to]] - times[rows[to - 1]]);
      total[rows[i]] = Double.isFinite(rate) ? rate : Chunk.BAD;
    }
  }
}
