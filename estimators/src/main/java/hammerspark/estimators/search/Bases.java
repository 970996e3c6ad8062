package hammerspark.estimators.search;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The bases that a curve may take, given the signal that it sees. The prior on bending keeps any of
 * them smooth, so a basis only has to be fine enough. A small one is quicker, and is all that a
 * simple curve needs.
 *
 * @param low the least value of the signal
 * @param high the greatest
 * @param from where a spline begins to bend
 * @param to where it goes on straight
 * @param most terms that the record can fix
 */
public record Bases(double low, double high, double from, double to, double most) {
  /**
   * A first curve has so many terms: enough for an S-curve with a lean. A corner starts at as many
   * places.
   */
  public static final int FIRST_TERMS = 5;

  /**
   * Unless they are asked for, polynomials have at most so many terms. More turn over at the ends.
   */
  private static final int POLYNOMIAL_TERMS = 6;

  /** Splines leave this share of the signal to each of their straight ends. */
  private static final double TRIM = 0.02;

  /**
   * Looks at a signal, in the rows where y shows what it does. A curve shows in the slow part of y,
   * so it is the errors of a solution's free run that say what those rows are worth. A noise model
   * sets aside what is slower than the signal, so with one the errors count as far as they go with
   * the signal. Each term needs as many as a first curve has terms.
   */
  public static Bases over(double[] signal, Space space, Solution solution) {
    double[] marks =
        Vectors.quantiles(Vectors.present(space.sample().inSight(signal)), 0, TRIM, 1 - TRIM, 1);
    int trim = marks[1] < marks[2] ? 1 : 0;
    double worth =
        Worth.of(
            solution.blocks().noise().white()
                ? space.refinement().errors(solution)
                : Vectors.present(
                    Vectors.product(
                        centredWhereKnown(space.residual(solution)), Vectors.aboutMean(signal))));
    return new Bases(
        marks[0],
        marks[3],
        marks[trim],
        marks[3 - trim],
        Math.max(FIRST_TERMS, worth / FIRST_TERMS));
  }

  private static double[] centredWhereKnown(double[] errors) {
    return Vectors.shifted(errors, -Vectors.mean(Vectors.present(errors)));
  }

  /** Tells whether the signal moves at all, so that a basis can be laid over it. */
  public boolean any() {
    return low < high && Double.isFinite(high - low);
  }

  /** Lays a basis over the signal. */
  public Basis lay(Basis basis) {
    return basis.equals(Basis.natural(basis.terms()))
        ? basis.over(from, to)
        : basis.over(low, high);
  }

  /**
   * Returns the straight line, and the bases from half to twice the size of one in hand.
   *
   * @param family or null for polynomials and splines
   * @param levels how many values the signal takes. A polynomial has no more terms than that. A
   *     spline may, and then shows how little is known between them.
   */
  public List<Basis> near(Basis now, @Nullable String family, int levels) {
    int terms = now.terms();
    // Every size up to seven, and then steps of a quarter. A spline is stored with two more terms.
    return IntStream.iterate(
            2,
            size ->
                any()
                    && size <= (levels > 2 && family == null ? 3 * levels : levels)
                    && size <= Math.min(most, Basis.MAX_TERMS - 2),
            size -> size + Math.max(1, size / 4))
        .filter(size -> size == 2 || (size <= 2 * terms + 1 && terms <= 2 * size + 1))
        .boxed()
        .flatMap(size -> sized(size, family))
        .filter(basis -> basis.local() || basis.terms() <= levels)
        .map(this::lay)
        .toList();
  }

  private static Stream<Basis> sized(int size, @Nullable String family) {
    if (family != null) {
      return size < Basis.fewestTerms(family) ? Stream.empty() : Stream.of(Basis.of(family, size));
    }
    return Stream.concat(
        size <= POLYNOMIAL_TERMS ? Stream.of(Legendre.withTerms(size)) : Stream.empty(),
        size > 3 ? Stream.of(Basis.natural(size)) : Stream.empty());
  }

  /**
   * Returns two straight lines that meet, at each of some places. The fit then moves the corner.
   */
  public List<Basis> cornered(int count) {
    double width = to - from;
    return IntStream.rangeClosed(1, any() ? count : 0)
        .mapToDouble(place -> from + width * place / (count + 1))
        .filter(corner -> corner - width / 2 < corner + width / 2)
        .mapToObj(corner -> Basis.of("piecewise", 3).over(corner - width / 2, corner + width / 2))
        .toList();
  }

  /**
   * Returns a model with its splines in the family that results are stored in. They stay the same
   * curves.
   */
  public static OutputModel stored(OutputModel model) {
    return model.map(
        chain ->
            chain
                .curve()
                .filter(curve -> curve.basis().family().equals(Basis.natural(2).family()))
                .map(
                    curve ->
                        chain.with(
                            new Curve(
                                Basis.of("spline", curve.basis().terms() + 2)
                                    .over(curve.basis().low(), curve.basis().high()),
                                Basis.naturalAsSpline(curve.c()))))
                .orElse(chain));
  }
}
