package hammerspark.estimators.blocks;

import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** A finite impulse response: y[t] is the sum of g[k] x[t - k]. */
public record Taps(double[] g) implements Block {
  /** Copies g, and throws IllegalArgumentException unless it holds finite numbers. */
  public Taps {
    if (g.length == 0 || !Vectors.finite(g)) {
      throw new IllegalArgumentException("taps must be finite numbers, not " + Arrays.toString(g));
    }
    g = g.clone();
  }

  /** Returns the taps. */
  @Override
  public double[] g() {
    return g.clone();
  }

  @Override
  public double[] simulate(double[] input, Start start) {
    return simulate(input, start, new double[input.length]);
  }

  /** Does the same into an array, which may be the input, and returns that. */
  double[] simulate(double[] input, Start start, double[] output) {
    double past = start.before(input);
    var unused = Filters.convolve(g, 0, input, past, output);
    if (past != 0) {
      Vectors.shift(output, steady(past), output);
    }
    return output;
  }

  @Override
  public double steady(double input) {
    return input * Vectors.sum(g);
  }

  @Override
  public double[] parameters() {
    return g();
  }

  @Override
  public Optional<Block> with(double[] parameters) {
    return Vectors.finite(parameters) ? Optional.of(new Taps(parameters)) : Optional.empty();
  }

  @Override
  public Derivatives derivatives(double[] input, double[] output, Start start) {
    return new Derivatives(
        IntStream.range(0, g.length).mapToObj(k -> new Delay(k).simulate(input, start)).toList(),
        change -> simulate(change, start));
  }

  /** The state is the whole past input, far too much to estimate, so it is taken as one level. */
  @Override
  public List<double[]> freeResponses(int rows) {
    double[] left = new double[rows];
    double remaining = Vectors.sum(g);
    for (int t = 0; t < Math.min(rows, g.length - 1); t++) {
      remaining -= g[t];
      left[t] = remaining;
    }
    return g.length == 1 ? List.of() : List.of(left);
  }

  @Override
  public String label() {
    return "taps " + g.length;
  }

  @Override
  public Linearisation linearised(double input) {
    return new Linearisation(g(), new double[] {1}, 0);
  }

  @Override
  public double[] steadyAt(double[] inputs) {
    return Vectors.scaled(steady(1), inputs);
  }
}
