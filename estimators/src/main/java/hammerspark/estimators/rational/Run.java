package hammerspark.estimators.rational;

import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Loops;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.rational.Segment.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A model simulated over one segment, with the segment's own unknowns solved for.
 *
 * @param inner f(u) / A
 * @param response B times the inner signal, plus the free response
 * @param modes what the segment's own unknowns multiply: its state, then its level
 * @param level the segment's own level, or zero
 */
record Run(
    Segment segment,
    Layout layout,
    double[] x,
    double[] inner,
    double[] response,
    double[] residual,
    List<Column> modes,
    double level) {
  static Run of(Segment segment, Layout layout, double[] x) {
    double[] a = layout.denominator(x);
    double[] inner =
        Filters.divide(
            Matrices.transposeTimes(segment.signals(), layout.coefficients(x, layout.fixed())), a);
    double[] response = Filters.convolve(layout.numerator(x), 0, inner);
    double[] residual = Vectors.plus(segment.outputs(), -1, response);
    subtract(residual, layout.offset(x));
    int states = segment.atRest() ? 0 : layout.order();
    if (states == 0 && !segment.ownLevel()) {
      return new Run(segment, layout, x, inner, response, residual, List.of(), 0);
    }
    double[] impulse = Filters.impulse(new double[] {1}, a, residual.length);
    List<Column> modes = new ArrayList<>();
    IntStream.range(0, states).forEach(delay -> modes.add(new Column(impulse, delay)));
    if (segment.ownLevel()) {
      modes.add(ones(residual.length));
    }
    double[][] gram =
        segment.gram(Stream.concat(modes.stream(), Stream.of(new Column(residual, 0))).toList());
    double[] own = Cholesky.of(Arrays.copyOf(gram, modes.size())).solve(gram[modes.size()]);
    if (states > 0) {
      double[] free = Filters.convolve(Arrays.copyOf(own, states), 0, impulse);
      Vectors.addTo(response, 1, free);
      Vectors.addTo(residual, -1, free);
    }
    double level = segment.ownLevel() ? own[states] : 0;
    subtract(residual, level);
    return new Run(segment, layout, x, inner, response, residual, modes, level);
  }

  private static void subtract(double[] signal, double level) {
    for (int t = 0; t < signal.length; t++) {
      signal[t] -= level;
    }
  }

  private static Column ones(int rows) {
    double[] ones = new double[rows];
    Arrays.fill(ones, 1);
    return new Column(ones, 0);
  }

  /** Returns the sums of the residual's squares, and of its products with its neighbour. */
  double[] autocovariance() {
    double[] used = residual.clone();
    segment.missing().stream().forEach(t -> used[t] = 0);
    return new double[] {
      Vectors.dot(used, used), Loops.BEST.dot(used, 0, used, 1, used.length - 1)
    };
  }

  /** Returns the Gram matrix of [J r]: the Schur complement of the block of the modes. */
  double[][] normalEquations() {
    double[][] gram = segment.gram(jacobian());
    int skipped = modes.size();
    int size = gram.length - skipped;
    Cholesky own = Cholesky.of(Arrays.copyOf(gram, skipped));
    double[][] explained = new double[size][];
    Arrays.setAll(explained, i -> own.forward(gram[skipped + i]));
    double[][] rest = Matrices.zeros(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < size; j++) {
        rest[i][j] = gram[skipped + i][skipped + j] - Vectors.dot(explained[i], explained[j]);
      }
    }
    return rest;
  }

  /** The derivatives are delays of f(u) / A for B, of -response / A for A, and B/A F for c. */
  private List<Column> jacobian() {
    double[] a = layout.denominator(x);
    List<Column> columns = new ArrayList<>(modes);
    double[] feedback = Filters.divide(Vectors.scaled(-1, response), a);
    IntStream.rangeClosed(0, layout.order())
        .forEach(delay -> columns.add(new Column(inner, delay)));
    IntStream.rangeClosed(1, layout.order())
        .forEach(delay -> columns.add(new Column(feedback, delay)));
    for (int term : layout.moving()) {
      columns.add(new Column(Filters.apply(layout.numerator(x), a, segment.signals()[term]), 0));
    }
    if (layout.hasOffset()) {
      columns.add(ones(feedback.length));
    }
    columns.add(new Column(residual, 0));
    return columns;
  }
}
