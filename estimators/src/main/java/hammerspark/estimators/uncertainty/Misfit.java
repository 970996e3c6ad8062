package hammerspark.estimators.uncertainty;

import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import hammerspark.estimators.search.Worth;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What the inputs can still explain of a free run's error. What they cannot explain is noise.
 *
 * <p>A regression on the {@link Features} predicts the error. White errors need only a {@link
 * ScoreTest} of that, and others get a {@link ShiftTest}.
 *
 * @param found whether the inputs explain more than chance does
 * @param share of the error's variance that they explain beyond chance. If none is found, it is
 *     what the test may have overlooked.
 */
public record Misfit(boolean found, double share) {
  /** Drift is cut off at this many times the span of the response. */
  private static final double DRIFT = 50;

  static final Misfit NONE = new Misfit(false, 0);

  /**
   * Tests the errors in three ways. Whitened by the noise model, they show fast misfit. In the band
   * of the response they show slow misfit, but also a controller's answer to the noise. And their
   * size may follow the inputs where their sign is beyond the features. What passes all three must
   * also pass a {@link TimingTest}.
   *
   * @param residual of a free run over the sample, with NaN where it is not known
   */
  public static Misfit of(Sample sample, OutputModel model, double[] residual, boolean closedLoop) {
    return tested(sample, model, residual, closedLoop, /* sized= */ true);
  }

  /** Tells only whether the features show misfit, which is quicker. */
  public static boolean shows(
      Sample sample, OutputModel model, double[] residual, boolean closedLoop) {
    return tested(sample, model, residual, closedLoop, /* sized= */ false).found;
  }

  private static Misfit tested(
      Sample sample, OutputModel model, double[] residual, boolean closedLoop, boolean sized) {
    boolean[] used = new boolean[residual.length];
    for (int t = 0; t < used.length; t++) {
      used[t] = !Double.isNaN(residual[t]);
    }
    List<double[]> features = Features.of(sample, model);
    if (features.isEmpty() || Vectors.present(residual).length <= 2 * ShiftTest.SHIFTS) {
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
    ShiftTest fast =
        new ShiftTest(ridge(features.stream().map(double[]::clone).toList(), white), innovations);
    if (fast.found() && !sized) {
      return new Misfit(true, fast.share());
    }
    HeldOutRidge inBand = ridge(features, band);
    double[] passed = band.apply(errors);
    Optional<ShiftTest> slow =
        closedLoop ? Optional.empty() : Optional.of(new ShiftTest(inBand, passed));
    if (fast.found()
        || slow.filter(ShiftTest::found).isPresent()
        || new ShiftTest(inBand, Vectors.product(innovations, innovations)).found()
        || (sized && !closedLoop && TimingTest.found(sample, model, residual))) {
      return new Misfit(true, Math.max(fast.share(), slow.map(ShiftTest::share).orElse(0.0)));
    }
    double inside =
        Math.min(
            1, Vectors.squaresAbout(passed, Vectors.mean(passed)) / Vectors.dot(errors, errors));
    return slow.filter(unused -> sized)
        .map(test -> new Misfit(false, inside * test.overlooked()))
        .orElse(NONE);
  }

  /** Tells whether misfit is found, and is more than some share. */
  public boolean exceeds(double least) {
    return found && share > least;
  }

  /** It overwrites the features. */
  private static HeldOutRidge ridge(List<double[]> features, Whitener filter) {
    filter.applyInPlace(features);
    return new HeldOutRidge(features, filter.count());
  }
}
