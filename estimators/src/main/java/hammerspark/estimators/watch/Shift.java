package hammerspark.estimators.watch;

import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import hammerspark.estimators.search.Autoregression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How far one figure of a plant has moved from an earlier model of it, as later rows show.
 *
 * <p>The model runs on those rows, and its whitened errors are regressed on what a change of each
 * figure would add. The level of y, and what the inputs do where the model has not seen them, are
 * free. So the later rows need no model of their own, and a plant that only works at other levels
 * has not moved.
 *
 * @param share of the earlier figure
 * @param deviation of that share, from the noise of the later rows
 */
public record Shift(Figure figure, double share, double deviation) {
  /**
   * What can move. The lag and the dead time can pass for each other, so both are shares of their
   * sum.
   */
  public enum Figure {
    GAIN,
    TIME,
    BEND
  }

  /** The whitened errors are summed over so many rows, to see how far they still hang together. */
  private static final int BLOCK = 12;

  /** Fewer rows show nothing of their own noise. */
  private static final int FEWEST_ROWS = 3 * BLOCK;

  /** A figure is not shown if the free signals explain all but this share of its own. */
  private static final double HIDDEN = 1e-3;

  /**
   * What an earlier model knows of one input.
   *
   * @param low the least value that it has seen, and {@code high} the greatest
   * @param between whether it has seen enough levels to know the curve between those
   * @param step the step of its figures
   * @param time its lag and its dead time together, in rows
   */
  public record Known(double low, double high, boolean between, StepTest step, double time) {}

  /**
   * Returns the shifts that some rows show, for each input.
   *
   * @param lags how far the model's response reaches
   */
  public static List<List<Shift>> of(
      OutputModel model, List<Known> known, int lags, Experiment rows) {
    double[][] inputs = rows.heldInputs();
    double[][] inside = new double[inputs.length][];
    Arrays.setAll(
        inside,
        input ->
            Arrays.stream(inputs[input])
                .map(u -> Math.max(known.get(input).low(), Math.min(known.get(input).high(), u)))
                .toArray());
    List<List<Shift>> shifts = new ArrayList<>(Collections.nCopies(inputs.length, List.of()));
    if (!Arrays.stream(inputs).allMatch(Vectors::finite)) {
      return shifts;
    }
    double[][] clamped = new double[inputs.length][];
    Arrays.setAll(
        clamped,
        input ->
            IntStream.range(0, rows.rows())
                .mapToDouble(
                    row -> Double.isNaN(rows.u(input, row)) ? Double.NaN : inside[input][row])
                .toArray());
    Replay replay =
        Replay.of(
            model,
            Experiment.sharing(clamped, rows.y()),
            lags,
            Math.min(lags + model.delay(), rows.rows() / 4));
    if (Vectors.present(replay.errors()).length < FEWEST_ROWS) {
      return shifts;
    }
    List<double[]> signals = new ArrayList<>(List.of(Vectors.filled(rows.rows(), 1)));
    if (model.integrates()) {
      signals.add(Vectors.grid(0, 1, rows.rows()));
    }
    List<double[]> figures = new ArrayList<>();
    for (int input : model.active()) {
      Known own = known.get(input);
      UnaryOperator<double[]> dynamics = dynamics(model, own);
      double[] place =
          Arrays.stream(inside[input])
              .map(u -> 2 * (u - own.low()) / (own.high() - own.low()) - 1)
              .toArray();
      double[] shared = Vectors.range(inside[input], rows.rows());
      unseen(Vectors.plus(inputs[input], -1, inside[input])).map(dynamics).forEach(signals::add);
      if (!own.between()) {
        double[] unknown = bend(inside[input], own.low(), own.high());
        Stream.of(unknown, Vectors.product(unknown, place)).map(dynamics).forEach(signals::add);
      }
      double[] response = replay.response(input, inside[input]);
      double fading = Math.exp(-1 / Math.max(1, own.time()));
      signals.add(
          IntStream.range(0, rows.rows()).mapToDouble(row -> Math.pow(fading, row)).toArray());
      figures.addAll(
          List.of(
              response,
              Vectors.scaled(
                  own.time(),
                  Vectors.scaled(
                      0.5,
                      Vectors.plus(Replay.later(response, 1), -1, Replay.later(response, -1)))),
              dynamics.apply(bend(inside[input], shared[0], shared[1]))));
    }
    int free = signals.size();
    signals.addAll(figures);
    double[][] found = regressed(signals.toArray(double[][]::new), replay.errors());
    int place = free;
    for (int input : model.active()) {
      List<Shift> own = new ArrayList<>();
      for (Figure figure : Figure.values()) {
        if (found[1][place] > 0 && Double.isFinite(found[0][place] + found[1][place])) {
          own.add(new Shift(figure, found[0][place], found[1][place]));
        }
        place++;
      }
      shifts.set(input, own);
    }
    return shifts;
  }

  /**
   * Returns a parabola that is zero at the ends of a range, and in its middle as large as the
   * range.
   */
  private static double[] bend(double[] inputs, double low, double high) {
    return Arrays.stream(inputs)
        .map(u -> high > low ? 4 * (u - low) * (high - u) / (high - low) : 0)
        .toArray();
  }

  /** Returns a cubic on either side of the known range, given how far an input is beyond it. */
  private static Stream<double[]> unseen(double[] beyond) {
    return Stream.of(1, -1)
        .map(side -> Arrays.stream(beyond).map(far -> Math.max(0, side * far)).toArray())
        .filter(far -> Vectors.norm(far) > 0)
        .flatMap(
            far ->
                Stream.of(
                    far,
                    Vectors.product(far, far),
                    Vectors.product(far, Vectors.product(far, far))));
  }

  /** Returns the linear filter that has the model's answer to the step of its figures. */
  private static UnaryOperator<double[]> dynamics(OutputModel model, Known known) {
    double[] taps =
        Vectors.scaled(
            1 / known.step().size(),
            Vectors.differences(Vectors.concat(new double[1], known.step().response(model))));
    return signal -> {
      double[] passed =
          Filters.convolve(
              Arrays.copyOf(taps, Math.min(taps.length, signal.length)), 0, signal, signal[0]);
      return model.integrates(known.step().input()) ? Vectors.runningSums(passed) : passed;
    };
  }

  /**
   * Returns each signal's weight in the errors, and then its deviation. That is zero for a signal
   * which the earlier ones hide.
   */
  private static double[][] regressed(double[][] signals, double[] errors) {
    double[] weights = new double[signals.length];
    double[] left = errors;
    Cholesky factor = Cholesky.of(new double[0][]);
    // The first round takes the noise for white, and each later one takes its colour from what that
    // has left.
    for (int round = 0; round < 3; round++) {
      double[] plain = Vectors.plus(errors, -1, Matrices.transposeTimes(signals, weights));
      Whitener whitener =
          Replay.whitener(
              round == 0
                  ? Noise.WHITE
                  : new Noise(new double[] {1}, Autoregression.of(plain, 1, Whitener.MAX_ORDER), 0),
              errors);
      double[][] white = Arrays.stream(signals).map(whitener::apply).toArray(double[][]::new);
      double[] target = whitener.apply(errors);
      double[][] gram = Matrices.gram(white);
      factor =
          Cholesky.of(
              gram,
              IntStream.range(0, gram.length)
                  .mapToDouble(place -> HIDDEN * HIDDEN * gram[place][place])
                  .toArray());
      weights = factor.solve(Matrices.times(white, target));
      left = Vectors.plus(target, -1, Matrices.transposeTimes(white, weights));
    }
    double[] sums = new double[left.length / BLOCK + 1];
    for (int row = 0; row < left.length; row++) {
      sums[row / BLOCK] += left[row];
    }
    double variance =
        Math.max(Vectors.dot(left, left), Vectors.dot(sums, sums))
            / (left.length - factor.kept().length);
    double[] deviations = new double[signals.length];
    for (int place : factor.kept()) {
      deviations[place] =
          Math.sqrt(variance + Double.MIN_NORMAL)
              * Vectors.norm(factor.forward(Vectors.unit(signals.length, place)));
    }
    return new double[][] {weights, deviations};
  }
}
