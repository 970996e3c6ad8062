package hammerspark.estimators.control;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The PI or PID controller that ran in a log.
 *
 * <p>Over some rows, u moves by kp times the move of the error e, plus kp / ti times the sum of e,
 * plus the move of the derivative part. Least squares on that needs no first state. The set point
 * gets weights of its own, since many controllers keep it out of their proportional or derivative
 * part.
 *
 * @param instant whether it acts on the y of the same row
 * @param excited whether its set point moves y
 */
public record Recovery(Controller controller, boolean instant, boolean excited) {
  /** Moves are taken over so many rows, which averages the rounding of a logged u. */
  private static final int STRIDE = 4;

  /**
   * A controller leaves at most this share of u's moves. More is an operator, or a log that is too
   * slow for the loop.
   */
  private static final double LEFT = 0.3;

  /** The worst rows are left out up to this share, for limits, manual moves and bad cells. */
  private static final double TRIMMED = 0.15;

  /** A derivative part counts if it leaves under this share of what a PI does. */
  private static final double CLEARLY = 0.7;

  /** The derivative's filter is tried at these times, in rows. */
  private static final double[] FILTERS = {
    0, 0.1, 0.2, 0.35, 0.5, 0.75, 1, 1.5, 2, 3, 5, 8, 13, 20
  };

  /** The set point moves y if it explains this share of y's variance, some rows later. */
  private static final double EXCITED = 0.2;

  private static final int FEWEST_ROWS = 30;

  /** Later rows would change nothing. */
  private static final int MOST_ROWS = 20_000;

  private record Tried(Controller controller, int delay, double left) {}

  /** Returns the controller, if the log fits one. NaN marks a missing value. */
  public static Optional<Recovery> of(double[] setpoint, double[] y, double[] u) {
    Comparator<Tried> closest = Comparator.comparingDouble(Tried::left);
    Optional<Tried> plain =
        IntStream.of(0, 1)
            .boxed()
            .flatMap(delay -> fitted(setpoint, y, u, delay, Double.NaN).stream())
            .min(closest);
    Optional<Tried> full =
        IntStream.of(0, 1)
            .boxed()
            .flatMap(
                delay ->
                    Arrays.stream(FILTERS)
                        .boxed()
                        .flatMap(filter -> fitted(setpoint, y, u, delay, filter).stream()))
            .filter(tried -> tried.controller().td() > 0)
            .min(closest);
    return full.filter(
            tried ->
                plain.isEmpty()
                    || tried.left() < CLEARLY * plain.get().left() - Math.sqrt(Cholesky.DEPENDENT))
        .or(() -> plain)
        .filter(tried -> tried.left() < LEFT)
        .map(tried -> new Recovery(tried.controller(), tried.delay() == 0, excited(setpoint, y)));
  }

  /** Returns a signal's move over the stride that ends some rows before each row. */
  private static double[] moves(double[] signal, int delay) {
    return IntStream.range(0, signal.length)
        .mapToDouble(
            t -> t < STRIDE + delay ? Double.NaN : signal[t - delay] - signal[t - delay - STRIDE])
        .toArray();
  }

  /**
   * Returns (1 - q) / (filter + 1 - filter q) of a signal. It starts afresh after a missing value.
   */
  private static double[] rate(double[] signal, double filter) {
    double[] rate = new double[signal.length];
    for (int t = 1; t < rate.length; t++) {
      rate[t] =
          (filter * (Double.isNaN(rate[t - 1]) ? 0 : rate[t - 1]) + signal[t] - signal[t - 1])
              / (filter + 1);
    }
    return rate;
  }

  /** Fits a PI, or with the time of a filter, a PID. */
  private static Optional<Tried> fitted(
      double[] setpoint, double[] y, double[] u, int delay, double filter) {
    double[] error = Vectors.plus(setpoint, -1, y);
    double[] sums =
        IntStream.range(0, y.length)
            .mapToDouble(
                t ->
                    t < STRIDE + delay
                        ? Double.NaN
                        : Arrays.stream(error, t - delay - STRIDE + 1, t - delay + 1).sum())
            .toArray();
    List<double[]> signals =
        new ArrayList<>(List.of(moves(error, delay), sums, moves(setpoint, delay)));
    if (!Double.isNaN(filter)) {
      signals.addAll(
          List.of(moves(rate(error, filter), delay), moves(rate(setpoint, filter), delay)));
    }
    double[] target = moves(u, 0);
    int[] rows =
        IntStream.range(0, y.length)
            .filter(
                t ->
                    target[t] != 0
                        && !Double.isNaN(target[t])
                        && signals.stream().noneMatch(signal -> Double.isNaN(signal[t])))
            .limit(MOST_ROWS)
            .toArray();
    if (rows.length < FEWEST_ROWS) {
      return Optional.empty();
    }
    int[] kept = rows;
    double[] weights = {};
    double[] left = {};
    for (int round = 0; round < 4; round++) {
      int[] used = kept;
      weights =
          Matrices.leastSquares(
              signals.stream().map(signal -> Vectors.picked(signal, used)).toArray(double[][]::new),
              Vectors.picked(target, used));
      double[] misses =
          Vectors.magnitudes(
              Vectors.plus(
                  target,
                  -1,
                  Matrices.transposeTimes(
                      signals.stream().map(Vectors::zeroFilled).toArray(double[][]::new),
                      weights)));
      double limit = Vectors.quantiles(Vectors.picked(misses, rows), 1 - TRIMMED)[0];
      kept = Arrays.stream(rows).filter(t -> misses[t] <= limit).toArray();
      left = misses;
    }
    double ti = weights[0] / weights[1];
    boolean full = weights.length > 3;
    return Optional.of(
            new Tried(
                new Controller(
                    weights[0],
                    ti > 0 ? ti : Double.POSITIVE_INFINITY,
                    full ? weights[3] / weights[0] : 0,
                    full ? filter : 0),
                delay,
                Vectors.norm(Vectors.picked(left, kept))
                    / Vectors.norm(Vectors.picked(target, kept))))
        .filter(tried -> tried.controller().kp() != 0);
  }

  private static boolean excited(double[] setpoint, double[] y) {
    double[] wanted = Vectors.aboutMean(setpoint);
    double[] reached = Vectors.aboutMean(y);
    return Vectors.distinct(Vectors.present(setpoint)).length > 1
        && IntStream.iterate(0, lag -> lag < y.length / 4, lag -> 1 + lag * 5 / 4)
            .mapToDouble(
                lag ->
                    Loops.BEST.dot(wanted, 0, reached, lag, y.length - lag)
                        / (Vectors.norm(wanted) * Vectors.norm(reached)))
            .anyMatch(correlation -> correlation > Math.sqrt(EXCITED));
  }
}
