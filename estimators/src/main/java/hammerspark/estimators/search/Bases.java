package hammerspark.estimators.search;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bases that a curve may take, given the signal that it sees.
 *
 * <p>A curve must stay sensible at and past the ends of its range, where the signal is seldom. So
 * polynomials are of low degree, splines are straight at their ends, and a basis is offered only if
 * the record fixes it up to a little beyond those ends.
 */
public final class Bases {
  /**
   * Unless they are asked for, polynomials have at most so many terms. More turn over at the ends.
   */
  private static final int POLYNOMIAL_TERMS = 6;

  /** Splines leave this share of the signal to each of their straight ends. */
  private static final double TRIM = 0.02;

  /**
   * A curve must be known as well as one row would tell, up to this share of its range outside it.
   */
  private static final double MARGIN = 0.05;

  private final double low;
  private final double high;
  private final double[] middle;

  /** The signal in bins: the mean of each, and the root of what its rows are worth. */
  private final double[] places;

  private final double[] weights;

  /**
   * Looks at a signal, whose rows are worth as much as those of a solution.
   *
   * @param delay the rows until it reaches y. Where y is then missing, the signal shows nothing.
   */
  public Bases(double[] signal, int delay, Space space, Solution solution) {
    double[] values = Vectors.present(space.sample().inSight(signal));
    double[] marks = Vectors.quantiles(values, 0, TRIM, 1 - TRIM, 1);
    low = marks[0];
    high = marks[3];
    middle = marks[1] < marks[2] ? new double[] {marks[1], marks[2]} : new double[] {low, high};
    // Four bins for each term resolve the finest basis.
    double[] counts = new double[4 * Basis.MAX_TERMS];
    places = Vectors.filled(counts.length, low);
    double[] y = space.sample().joined(Experiment::y);
    for (double value :
        Vectors.present(
            Vectors.plus(
                Arrays.copyOf(signal, y.length - delay),
                0,
                Arrays.copyOfRange(y, delay, y.length)))) {
      int bin =
          (int)
              Math.max(
                  0, Math.min(counts.length - 1, (value - low) / (high - low) * counts.length));
      places[bin] += (value - places[bin]) / ++counts[bin];
    }
    // A curve shows in the slow part of y, so it is the errors of a free run that say what a row is
    // worth.
    double[] errors =
        solution.blocks().noise().white()
            ? space.refinement().errors(solution)
            : Vectors.centred(Vectors.present(space.residual(solution.model())));
    double worth = Worth.of(errors) / errors.length;
    weights = Arrays.stream(counts).map(count -> Math.sqrt(worth * count)).toArray();
  }

  /** Tells whether the signal moves at all, so that a basis can be laid over it. */
  public boolean any() {
    return low < high && Double.isFinite(high - low);
  }

  /** Lays a basis over the signal. */
  public Basis lay(Basis basis) {
    return basis.equals(Basis.natural(basis.terms()))
        ? basis.over(middle[0], middle[1])
        : basis.over(low, high);
  }

  /**
   * Returns the straight line, and the bases from half to twice the size of one in hand that the
   * signal fixes.
   *
   * @param family or null for polynomials and splines
   */
  public List<Basis> near(Basis now, @Nullable String family) {
    int terms = now.terms();
    if (!any()) {
      return List.of();
    }
    // Every size up to ten, and then steps of a tenth. A spline is stored with two more terms.
    return IntStream.iterate(2, size -> size + 2 <= Basis.MAX_TERMS, size -> size + 1 + size / 10)
        .filter(size -> size == 2 || (size <= 2 * terms + 1 && terms <= 2 * size + 1))
        .boxed()
        .flatMap(size -> sized(size, family))
        .map(this::lay)
        .filter(basis -> fixes(basis, now))
        .toList();
  }

  private static Stream<Basis> sized(int size, @Nullable String family) {
    if (family != null) {
      return size < Basis.fewestTerms(family) ? Stream.empty() : Stream.of(Basis.of(family, size));
    }
    return Stream.concat(
        size <= POLYNOMIAL_TERMS ? Stream.of(Legendre.withTerms(size)) : Stream.empty(),
        size > 2 ? Stream.of(Basis.natural(size)) : Stream.empty());
  }

  /**
   * Returns two straight lines that meet, at each of some places. The fit then moves the corner.
   */
  public List<Basis> cornered(int count) {
    double width = middle[1] - middle[0];
    return IntStream.rangeClosed(1, any() ? count : 0)
        .mapToDouble(place -> middle[0] + width * place / (count + 1))
        .filter(corner -> corner - width / 2 < corner + width / 2)
        .mapToObj(corner -> Basis.of("piecewise", 3).over(corner - width / 2, corner + width / 2))
        .toList();
  }

  /**
   * Tells whether a curve would be known everywhere as well as one row tells, or as the one in hand
   * is.
   */
  private boolean fixes(Basis basis, Basis now) {
    double margin = MARGIN * (high - low);
    double[] x = Vectors.grid(low - margin, high + margin, 2 * basis.terms());
    double[] doubts = doubts(basis, x);
    return basis.terms() == 2
        || Arrays.stream(doubts).allMatch(doubt -> doubt <= 1)
        || noWorse(doubts, doubts(now, x));
  }

  private static boolean noWorse(double[] doubts, double[] others) {
    return Vectors.finite(doubts)
        && Vectors.finite(others)
        && IntStream.range(0, doubts.length).allMatch(i -> doubts[i] <= Math.max(1, others[i]));
  }

  /**
   * The variance of a fitted curve at x is its leverage f(x)' inv(F'F) f(x), in units of one row's.
   */
  private double[] doubts(Basis basis, double[] x) {
    Cholesky factor =
        Cholesky.of(
            Matrices.gram(
                Arrays.stream(basis.evaluate(places))
                    .map(term -> Vectors.product(term, weights))
                    .toArray(double[][]::new)));
    return factor.kept().length < basis.terms()
        ? Vectors.filled(x.length, Double.POSITIVE_INFINITY)
        : Arrays.stream(Matrices.transpose(basis.evaluate(x)))
            .mapToDouble(functions -> Vectors.norm(factor.forward(functions)))
            .toArray();
  }

  /**
   * Returns a model with its splines in the family that results are stored in. They stay the same
   * curves.
   */
  public static OutputModel stored(OutputModel model) {
    return new OutputModel(
        model.inputs().stream().map(Bases::stored).toList(),
        stored(model.output()),
        model.offset(),
        model.start(),
        model.noise());
  }

  private static Chain stored(Chain chain) {
    return chain
        .curve()
        .filter(curve -> curve.basis().family().equals(Basis.natural(2).family()))
        .map(
            curve ->
                chain.with(
                    curve.in(
                        Basis.of("spline", curve.basis().terms() + 2)
                            .over(curve.basis().low(), curve.basis().high()))))
        .orElse(chain);
  }
}
