package hammerspark.estimators.priors;

import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Cholesky;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Curves bend no more than the record asks for. Between the levels that an input has taken, a curve
 * therefore goes the smoothest way.
 *
 * <p>With the range mapped to [-1, 1], the penalty is the mean of f''^2 over the variance of f.
 * That ratio leaves the size of the curve alone, which it shares with a filter. The variance is
 * that over the rows where they are known, so a curve cannot make its bends cheap by growing at
 * levels which the input hardly takes.
 *
 * @param levels for each input, evenly spaced quantiles of its values
 */
public record SmoothCurves(List<double[]> levels) implements Prior {
  /** So many quantiles stand for the rows. */
  private static final int QUANTILES = 64;

  /**
   * The variance over the whole range adds this share, for an input that only acts in rare pulses.
   */
  private static final double RARE = 0.02;

  /** Returns the prior for the inputs of a sample. */
  public static SmoothCurves of(Sample sample) {
    double[] shares = Vectors.grid(0.5 / QUANTILES, 1 - 0.5 / QUANTILES, QUANTILES);
    return new SmoothCurves(
        IntStream.range(0, sample.inputs())
            .mapToObj(
                input ->
                    Vectors.quantiles(
                        sample.joined(experiment -> experiment.heldInputs()[input]), shares))
            .toList());
  }

  /**
   * The widest deviation of a bend. It lets a curve do all its rising within a tenth of its range.
   */
  private static final double WIDEST = 30;

  private static final Map<String, Forms> FORMS = new ConcurrentHashMap<>();

  /**
   * The two quadratic forms of a basis.
   *
   * @param bends a row for each term, such that the squares of bends' c add up to the mean of f''^2
   * @param variance V, such that c'Vc is the variance of f
   */
  private record Forms(double[][] bends, double[][] variance) {
    static Forms of(Basis basis) {
      int points = 64 * basis.terms();
      double[][] values = basis.over(-1, 1).evaluate(Vectors.grid(-1, 1, points));
      double step = 2.0 / (points - 1);
      double[][] curvatures = new double[values.length][];
      for (int term = 0; term < values.length; term++) {
        values[term] = Vectors.scaled(1 / Math.sqrt(points), Vectors.centred(values[term]));
        curvatures[term] =
            Vectors.scaled(
                1 / (step * step), Vectors.differences(Vectors.differences(values[term])));
      }
      // Straight lines do not bend, so two of the columns are only rounding.
      double[][] gram = Matrices.gram(curvatures);
      double[] last = gram[gram.length - 1];
      Cholesky root = Cholesky.of(gram, Vectors.filled(gram.length, 1e-10 * last[last.length - 1]));
      double[][] bends = new double[gram.length][];
      Arrays.setAll(
          bends,
          term ->
              Arrays.stream(root.kept())
                  .mapToDouble(k -> k <= term ? root.get(term, k) : 0)
                  .toArray());
      return new Forms(bends, Matrices.gram(values));
    }
  }

  /** The paper's unscaled polynomials have no range to be smooth over. */
  @Override
  public List<Penalty> on(int input, Chain chain, Block block) {
    if (!(block instanceof Curve curve) || curve.straight() || !curve.basis().scaled()) {
      return List.of();
    }
    Forms forms = FORMS.computeIfAbsent(curve.label(), unused -> Forms.of(curve.basis()));
    double[] c = curve.c();
    double[] pull = Matrices.times(forms.variance(), c);
    if (input != Prior.OUTPUT) {
      Chain ahead = chain.aheadOfCurve();
      double[][] terms = curve.basis().evaluate(ahead.steadyAt(levels.get(input)));
      double[] f =
          Vectors.scaled(1.0 / QUANTILES, Vectors.centred(Matrices.transposeTimes(terms, c)));
      // Behind other blocks the curve may see less than the levels of the input, so those count
      // only where they vary less.
      if (ahead.blocks().isEmpty() || QUANTILES * Vectors.dot(f, f) < Vectors.dot(c, pull)) {
        Arrays.setAll(pull, term -> RARE * pull[term] + (1 - RARE) * Vectors.dot(terms[term], f));
      }
    }
    double variance = Vectors.dot(c, pull);
    double scale = 1 / (WIDEST * Math.sqrt(variance));
    double[] misses = Vectors.scaled(scale, Matrices.transposeTimes(forms.bends(), c));
    double[][] slopes = new double[c.length][];
    Arrays.setAll(
        slopes,
        term ->
            Vectors.plus(
                Vectors.scaled(scale, forms.bends()[term]), -pull[term] / variance, misses));
    return List.of(new Penalty(misses, slopes, /* adapts= */ true));
  }
}
