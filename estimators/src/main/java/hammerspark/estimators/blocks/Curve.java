package hammerspark.estimators.blocks;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Scratch;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A static nonlinearity: the sum of c[i] times function i of a basis. */
public record Curve(Basis basis, double[] c) implements Block {

  /** Points for each term when one curve is fitted to another. */
  private static final int POINTS = 8;

  /** Copies c, and throws IllegalArgumentException unless it is finite and fits the basis. */
  public Curve {
    if (c.length != basis.terms() || !Vectors.finite(c)) {
      throw new IllegalArgumentException(
          "a curve in "
              + basis
              + " needs that many finite coefficients, not "
              + Arrays.toString(c));
    }
    c = c.clone();
  }

  /** Returns the curve in a basis that is nearest to some points, by least squares. */
  public static Curve through(Basis basis, double[] x, double[] y) {
    try (Scratch scratch = new Scratch(x.length)) {
      return new Curve(basis, Matrices.leastSquares(basis.evaluate(x, scratch), y));
    }
  }

  /** Returns the coefficients. */
  @Override
  public double[] c() {
    return c.clone();
  }

  /** Returns the value at each input. */
  public double[] at(double... inputs) {
    return basis.combine(c, inputs);
  }

  /** Returns the slope at each input. */
  public double[] slopes(double... inputs) {
    return basis.slopes(c, inputs);
  }

  /** Returns the nearest curve in another basis, over that basis's range, or else over [-1, 1]. */
  public Curve in(Basis other) {
    if (other.equals(basis)) {
      return this;
    }
    int count = POINTS * Math.max(other.terms(), basis.terms());
    double[] grid =
        other.scaled()
            ? Vectors.grid(other.low(), other.high(), count)
            : Vectors.grid(-1, 1, count);
    return through(other, grid, at(grid));
  }

  /** Returns factor times this curve, plus a level. */
  public Curve mapped(double factor, double level) {
    return new Curve(basis, Vectors.plus(Vectors.scaled(factor, c), level, basis.constant()));
  }

  /** Tells whether the curve is a straight line, whatever its coefficients. */
  public boolean straight() {
    return basis.terms() == 2;
  }

  @Override
  public double[] simulate(double[] input, Start start) {
    return at(input);
  }

  @Override
  public double steady(double input) {
    return at(input)[0];
  }

  @Override
  public double[] parameters() {
    return c();
  }

  @Override
  public Optional<Block> with(double[] parameters) {
    return Vectors.finite(parameters)
        ? Optional.of(new Curve(basis, parameters))
        : Optional.empty();
  }

  @Override
  public Derivatives derivatives(double[] input, double[] output, Start start) {
    // The first curve of a chain is never asked for its slopes, so they wait until they are needed.
    List<double[]> slopes = new ArrayList<>(1);
    return new Derivatives(
        Arrays.asList(basis.evaluate(input)),
        change -> {
          if (slopes.isEmpty()) {
            slopes.add(slopes(input));
          }
          return Vectors.product(change, slopes.get(0));
        });
  }

  @Override
  public boolean linear() {
    return false;
  }

  @Override
  public String label() {
    return basis.toString();
  }

  @Override
  public double[] steadyAt(double[] inputs) {
    return at(inputs);
  }

  @Override
  public Linearisation linearised(double input) {
    return Linearisation.ofGain(slopes(input)[0]);
  }
}
