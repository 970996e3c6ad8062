package hammerspark.jobs.fitting;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Ensemble;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The bands of an estimate that ran elsewhere. The errors of its taps count as independent, of each
 * other and of c.
 */
final class HandedBands {
  private HandedBands() {}

  /**
   * Returns the bands that a row gives, if any.
   *
   * @param model the row's model, in which gain may have moved between the curve and the filter
   * @throws IllegalArgumentException if they are written wrongly
   */
  static Optional<Ensemble> of(TableRow row, OutputModel model) {
    double[] deviations = row.numbers(Fits.G_SD);
    double[] covariance = row.numbers(Fits.C_COVARIANCE);
    if (deviations.length + covariance.length == 0) {
      return Optional.empty();
    }
    Chain chain = model.input(0);
    Curve curve = chain.curve().orElseThrow();
    int terms = curve.c().length;
    Estimates.require(
        deviations.length > 0
            && (row.has(Fits.B) || deviations.length == chain.taps())
            && Vectors.finite(deviations)
            && Arrays.stream(deviations).allMatch(size -> size >= 0),
        "g_sd needs a number from 0 for each tap");
    Estimates.require(
        covariance.length == 0
            || (covariance.length == terms * terms && Vectors.finite(covariance)),
        "c_covariance needs " + terms * terms + " numbers, one for each pair of coefficients");
    double given = Vectors.norm(row.numbers(Fits.C));
    double moved = given > 0 ? Vectors.norm(curve.c()) / given : 1;
    List<Chain> steps = new ArrayList<>();
    for (int tap = 0; tap < deviations.length; tap++) {
      steps.add(withTapRaised(chain, tap, Ensemble.STEP * deviations[tap] / moved));
    }
    if (covariance.length > 0) {
      double[][] matrix = new double[terms][];
      Arrays.setAll(
          matrix, term -> Arrays.copyOfRange(covariance, term * terms, (term + 1) * terms));
      for (double[] column : Cholesky.root(matrix, 1)) {
        steps.add(
            chain.with(
                new Curve(curve.basis(), Vectors.plus(curve.c(), Ensemble.STEP * moved, column))));
      }
    }
    return Optional.of(
        Ensemble.of(
            model,
            steps.stream()
                .map(step -> new Ensemble.Step(model.withInput(0, step), Ensemble.STEP))
                .toList()));
  }

  /** For a filter, (B + size q^-tap A) / A raises that tap alone. */
  private static Chain withTapRaised(Chain chain, int tap, double size) {
    if (chain.finite()) {
      double[] g = chain.last(Taps.class).orElseThrow().g();
      return tap < g.length
          ? chain.with(new Taps(Vectors.plus(g, size, Vectors.unit(g.length, tap))))
          : chain;
    }
    Rational filter = chain.rational();
    double[] late = Vectors.concat(new double[tap], filter.a());
    int length = Math.max(late.length, filter.b().length);
    return chain.with(
        new Rational(
            Vectors.plus(Arrays.copyOf(filter.b(), length), size, Arrays.copyOf(late, length)),
            filter.a()));
  }
}
