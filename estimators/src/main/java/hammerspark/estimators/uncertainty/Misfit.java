package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import hammerspark.estimators.search.Worth;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What the inputs can still explain of a free run's error. What they cannot explain is noise.
 *
 * <p>A regression on the {@link Features} predicts each stretch of the error from the others. Slow
 * noise and cycles can be predicted a little by chance. So the same is done with the error moved
 * along in time, which keeps its nature and parts it from the inputs. White errors need only a
 * {@link ScoreTest}.
 *
 * @param found whether the inputs explain more than chance does
 * @param share of the error's variance that they explain beyond chance, if they do
 */
public record Misfit(boolean found, double share) {
  /** So many moved errors show what chance gives. */
  private static final int SHIFTS = 20;

  /**
   * One of the three tests passes this many of their deviations in some 3 % of records by chance.
   */
  private static final double CLEAR = 3;

  /** Drift is cut off at this many times the span of the response. */
  private static final double DRIFT = 50;

  static final Misfit NONE = new Misfit(false, 0);

  /**
   * Tests the errors in three ways. Whitened by the noise model, they show fast misfit. In the band
   * of the response they show slow misfit, but also a controller's answer to the noise. And their
   * size may follow the inputs where their sign is beyond the features.
   *
   * @param residual of a free run over the sample, with NaN where it is not known
   */
  public static Misfit of(Sample sample, OutputModel model, double[] residual, boolean closedLoop) {
    boolean[] used = new boolean[residual.length];
    for (int t = 0; t < used.length; t++) {
      used[t] = !Double.isNaN(residual[t]);
    }
    List<double[]> features = Features.of(sample, model);
    if (features.isEmpty() || Vectors.present(residual).length <= 2 * SHIFTS) {
      return NONE;
    }
    double span =
        Arrays.stream(model.active())
            .mapToDouble(input -> model.opened().input(input).span(sample.longest()))
            .max()
            .orElseThrow();
    Whitener white = new Whitener(model.noise().c(), model.noise().d(), used);
    Whitener band =
        new Whitener(
            new double[] {1, -Math.exp(-1 / span)},
            new double[] {1, -Math.exp(-1 / (DRIFT * span))},
            used);
    double[] errors = Vectors.aboutMean(residual);
    double[] innovations = Vectors.centred(white.apply(errors));
    if (model.noise().white() && Worth.of(innovations) == innovations.length) {
      // Errors that are white have no slow part.
      white.applyInPlace(features);
      ScoreTest plain = new ScoreTest(features);
      Misfit fast = plain.of(innovations);
      return new Misfit(fast.found || plain.of(Vectors.magnitudes(innovations)).found, fast.share);
    }
    Misfit fast = test(ridge(features.stream().map(double[]::clone).toList(), white), innovations);
    HeldOutRidge inBand = ridge(features, band);
    Misfit slow = closedLoop ? NONE : test(inBand, band.apply(errors));
    return new Misfit(
        fast.found || slow.found || test(inBand, Vectors.product(innovations, innovations)).found,
        Math.max(fast.share, slow.share));
  }

  /** It overwrites the features. */
  private static HeldOutRidge ridge(List<double[]> features, Whitener filter) {
    filter.applyInPlace(features);
    return new HeldOutRidge(features, filter.count());
  }

  private static Misfit test(HeldOutRidge ridge, double[] target) {
    int rows = target.length;
    // Going back and forth, the target has no jump at its ends.
    double[] ring = Vectors.concat(Vectors.concat(target, Vectors.reversed(target, rows)), target);
    IntToDoubleFunction explained =
        shift -> {
          int from = (int) (2L * rows * shift / (SHIFTS + 1));
          return ridge.explained(Arrays.copyOfRange(ring, from, from + rows));
        };
    double own = explained.applyAsDouble(0);
    // Once a moved error is explained as well, the true one cannot stand out. Most records end here
    // after a few.
    double[] chance =
        IntStream.rangeClosed(1, SHIFTS)
            .mapToDouble(explained)
            .takeWhile(share -> share < own)
            .toArray();
    if (chance.length < SHIFTS) {
      return NONE;
    }
    return own > Vectors.mean(chance) + CLEAR * Vectors.deviation(chance)
        ? new Misfit(true, Math.max(0, own - Math.max(0, Vectors.mean(chance))))
        : NONE;
  }
}
