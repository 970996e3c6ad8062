package hammerspark.estimators.basis;

import hammerspark.estimators.numerics.Loops;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The functions whose weighted sum is the nonlinearity f.
 *
 * <p>A basis is either unscaled, as in the paper, or spans a range of the input, which it maps to
 * [-1, 1]. Outside that range each function goes on as a straight line with its slope at the edge.
 */
public final class Basis implements Serializable {
  private static final long serialVersionUID = 1;

  /** The most terms that a basis may have. */
  public static final int MAX_TERMS = 64;

  private static final List<Family> FAMILIES =
      List.of(
          Polynomials.LEGENDRE,
          Polynomials.HERMITE,
          Polynomials.MONOMIAL,
          Splines.LINEAR,
          Splines.CUBIC);

  private final Family family;
  private final int terms;
  private final double low;
  private final double high;

  private Basis(Family family, int terms, double low, double high) {
    this.family = family;
    this.terms = terms;
    this.low = low;
    this.high = high;
  }

  /**
   * Returns an unscaled basis.
   *
   * @param family legendre, hermite, monomial, piecewise or spline
   * @throws IllegalArgumentException if the family is unknown or cannot have that many terms
   */
  public static Basis of(String family, int terms) {
    Family found = familyNamed(family);
    if (terms < found.fewestTerms() || terms > MAX_TERMS) {
      throw new IllegalArgumentException(
          "a "
              + family
              + " basis has "
              + found.fewestTerms()
              + " to "
              + MAX_TERMS
              + " terms, not "
              + terms);
    }
    return new Basis(found, terms, Double.NaN, Double.NaN);
  }

  /**
   * Internal: returns cubic splines that are straight at both ends. A fit holds such a curve in the
   * family spline, with two terms more.
   */
  public static Basis natural(int terms) {
    return new Basis(NaturalSplines.NATURAL, terms, Double.NaN, Double.NaN);
  }

  /** Internal: returns the coefficients in the family spline, given those in a natural basis. */
  public static double[] naturalAsSpline(double[] coefficients) {
    return NaturalSplines.cubic(coefficients);
  }

  /** Returns the unscaled basis that a text such as {@code legendre:5} names. */
  public static Basis parse(String text) {
    String[] parts = text.split(":", -1);
    if (parts.length != 2 || !parts[1].strip().matches("\\d{1,9}")) {
      throw new IllegalArgumentException(
          "a basis is written family:terms, as in legendre:5, not '" + text + "'");
    }
    return of(parts[0].strip().toLowerCase(Locale.ROOT), Integer.parseInt(parts[1].strip()));
  }

  /** Returns the fewest terms that a family can have. */
  public static int fewestTerms(String family) {
    return familyNamed(family).fewestTerms();
  }

  private static Family familyNamed(String name) {
    for (Family family : FAMILIES) {
      if (family.label().equals(name)) {
        return family;
      }
    }
    throw new IllegalArgumentException(
        "unknown basis family '"
            + name
            + "'; the families are "
            + FAMILIES.stream().map(Family::label).collect(Collectors.joining(", ")));
  }

  /** Returns this basis, spanning the inputs from low to high. */
  public Basis over(double low, double high) {
    if (!(low < high) || !Double.isFinite(high - low)) {
      throw new IllegalArgumentException(
          "a basis needs a finite range with low < high, not [" + low + ", " + high + "]");
    }
    return new Basis(family, terms, low, high);
  }

  /** Returns the name of the family. */
  public String family() {
    return family.label();
  }

  /** Returns the number of functions. */
  public int terms() {
    return terms;
  }

  /** Tells whether the functions are local, and so have a meaning only over a range. */
  public boolean local() {
    return family instanceof Splines || family instanceof NaturalSplines;
  }

  /** Tells whether the basis spans a range. */
  public boolean scaled() {
    return !Double.isNaN(low);
  }

  /** Returns the input that maps to -1, or NaN if the basis is unscaled. */
  public double low() {
    return low;
  }

  /** Returns the input that maps to 1, or NaN if the basis is unscaled. */
  public double high() {
    return high;
  }

  /** Returns the coefficients of the function that is one everywhere. */
  public double[] constant() {
    double[] coefficients = new double[terms];
    Arrays.fill(coefficients, 0, local() ? terms : 1, 1);
    return coefficients;
  }

  /** Returns the coefficients of a rising straight line. */
  public double[] line() {
    double[] line = new double[terms];
    Arrays.setAll(line, a -> local() ? a - (terms - 1) / 2.0 : a == 1 ? 1 : 0);
    return line;
  }

  /** Returns the value of each function (a row) at each input (a column). */
  public double[][] evaluate(double[] inputs) {
    return evaluate(inputs, () -> new double[inputs.length]);
  }

  /** Internal: does the same in arrays from a supplier, which may hold anything. */
  public double[][] evaluate(double[] inputs, Supplier<double[]> arrays) {
    double[][] values = new double[terms][];
    for (int a = 0; a < terms; a++) {
      values[a] = arrays.get();
      if (local()) {
        Arrays.fill(values[a], 0);
      }
    }
    if (!scaled() && !local()) {
      family.evaluate(inputs, values);
      return values;
    }
    double from = lowEdge(), to = highEdge();
    family.evaluate(Loops.BEST.positions(inputs, from, to), values);
    double[] lowSlopes = family.edgeSlopes(terms, -1);
    double[] highSlopes = family.edgeSlopes(terms, 1);
    for (int t = 0; t < inputs.length; t++) {
      if (inputs[t] < from || inputs[t] > to) {
        double[] slopes = inputs[t] < from ? lowSlopes : highSlopes;
        double beyond = 2 * (inputs[t] - (inputs[t] < from ? from : to)) / (to - from);
        for (int a = 0; a < terms; a++) {
          values[a][t] += beyond * slopes[a];
        }
      }
    }
    return values;
  }

  /** Returns the function with these coefficients at each input. */
  public double[] combine(double[] coefficients, double[] inputs) {
    return family.combine(leading(coefficients), inputs, lowEdge(), highEdge());
  }

  /** Returns the slope of that function at each input. */
  public double[] slopes(double[] coefficients, double[] inputs) {
    return family.slopes(leading(coefficients), inputs, lowEdge(), highEdge());
  }

  private double[] leading(double[] coefficients) {
    if (coefficients.length < terms) {
      throw new IllegalArgumentException(
          this + " needs that many coefficients, not " + coefficients.length);
    }
    return coefficients.length == terms ? coefficients : Arrays.copyOf(coefficients, terms);
  }

  /** Local functions end at -1 and 1 even where they are unscaled. */
  private double lowEdge() {
    return scaled() || !local() ? low : -1;
  }

  private double highEdge() {
    return scaled() || !local() ? high : 1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Basis that
        && family.equals(that.family)
        && terms == that.terms
        && Double.compare(low, that.low) == 0
        && Double.compare(high, that.high) == 0;
  }

  @Override
  public int hashCode() {
    return Objects.hash(family(), terms, low, high);
  }

  /** Returns the text that {@link #parse} reads. It does not hold the range. */
  @Override
  public String toString() {
    return family() + ":" + terms;
  }
}
