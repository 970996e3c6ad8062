package hammerspark.estimators.priors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.LoopCases;
import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.search.Poles;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PriorsTest {
  private static final SlowPoles OF_1000_ROWS = new SlowPoles(1000);

  /** The input takes all levels from 2 to 5 evenly. */
  private static final SmoothCurves SMOOTH = smooth(Vectors.grid(2, 5, 500));

  private static SmoothCurves smooth(double[] u) {
    return SmoothCurves.of(Sample.of(Records.of(Experiment.of(u, u))));
  }

  private static Penalty on(Prior prior, Block block) {
    return on(prior, 0, block);
  }

  private static Penalty on(Prior prior, int input, Block block) {
    return prior.on(input, Chain.of(block), block).get(0);
  }

  private static Chain poles(double... a) {
    return Chain.of(Poles.unitGain(a));
  }

  /**
   * For x^2 on [-1, 1], the mean of f''^2 is 4 and the variance is 4 / 45. For x^3 they are 12 and
   * 1 / 7.
   */
  @ParameterizedTest
  @CsvSource({"legendre,6,2,45", "legendre,6,3,84", "spline,24,2,45", "spline,24,3,84"})
  void theBendsAreThoseOfTheFormulaWhateverTheBasisTheRangeAndTheSize(
      String family, int terms, int power, double ratio) {
    double[] x = Vectors.grid(-1, 1, 200);
    Curve curve =
        Curve.through(
            Basis.of(family, terms).over(20, 80),
            Plants.each(x, at -> 50 + 30 * at),
            Plants.each(x, at -> 7 - 1e3 * Math.pow(at, power)));
    assertThat(Math.pow(30 * Vectors.norm(on(SMOOTH, Prior.OUTPUT, curve).misses()), 2))
        .isCloseTo(ratio, withinPercentage(4));
  }

  @Test
  void aStraightLineCostsNothingInAnyBasisAndUnscaledPolynomialsHaveNoPrior() {
    Basis fine = Basis.natural(18).over(0, 1);
    assertThat(on(SMOOTH, new Curve(fine, fine.line())).misses())
        .hasSize(16)
        .containsOnly(new double[] {0}, within(1e-7));
    Curve unscaled = new Curve(Legendre.withTerms(3), new double[] {1, 2, 3});
    assertThat(SMOOTH.on(0, Chain.of(unscaled), unscaled)).isEmpty();
  }

  @Test
  void everySlopeIsThatOfFiniteDifferences() {
    Random random = new Random(1);
    Map<Block, Prior> cases =
        Map.of(
            new Curve(Basis.natural(9).over(2, 5), Samples.normal(random, 9)),
            SMOOTH,
            new Curve(Legendre.withTerms(5).over(2, 5), Samples.normal(random, 5)),
            SMOOTH,
            new Rational(new double[] {1, 2}, Filters.multiply(new double[] {1, -0.99}, 1, -0.6)),
            new SlowPoles(50),
            new Curve(Legendre.withTerms(2).over(2, 5), new double[] {3, 4}),
            new SmallEffect(0, 2, true),
            LoopCases.ofEveryTerm(false),
            new WeakFeedback());
    cases.forEach(
        (block, prior) -> {
          double[] x = block.parameters();
          for (int i = 0; i < x.length; i++) {
            double[] axis = Vectors.unit(x.length, i);
            Function<Double, double[]> misses =
                step -> on(prior, block.with(Vectors.plus(x, step, axis)).orElseThrow()).misses();
            double[] expected =
                Vectors.scaled(0.5e7, Vectors.plus(misses.apply(1e-7), -1, misses.apply(-1e-7)));
            assertThat(on(prior, block).slopes()[i])
                .containsExactly(expected, within(1e-6 * (1 + Vectors.norm(expected))));
          }
        });
  }

  @Test
  void aFastPoleIsNearlyFreeAndOneThatOutlastsTheRecordCostsMoreThanAnIntegrator() {
    double integrator = OF_1000_ROWS.price(Chain.of(new Integrator()));
    assertThat(integrator).isCloseTo(24, within(0.1));
    assertThat(OF_1000_ROWS.price(poles(1, -0.9))).isLessThan(0.2);
    assertThat(OF_1000_ROWS.price(poles(1, -0.995))).isBetween(5.0, integrator);
    assertThat(OF_1000_ROWS.price(poles(1, -0.9999))).isGreaterThan(integrator + 10);
    assertThat(OF_1000_ROWS.in(OutputModel.of(List.of(poles(1, -0.9)), 0, Start.STEADY))).isFalse();
    assertThat(OF_1000_ROWS.in(OutputModel.of(List.of(poles(1, -0.995)), 0, Start.STEADY)))
        .isTrue();
  }

  /** Both are a lag with a gain of one, beside a ramp. */
  @Test
  void anIntegratorWhoseRampNeverShowsIsNoCandidate() {
    Function<Double, Double> price =
        slope ->
            OF_1000_ROWS.price(
                Chain.of(
                    new Integrator(),
                    new Rational(
                        new double[] {0.1 + slope, -0.1 - 0.9 * slope}, new double[] {1, -0.9})));
    assertThat(price.apply(0.5e-3)).isInfinite();
    assertThat(price.apply(2e-3)).isFinite();
  }

  @Test
  void aBumpBetweenTheLevelsThatTheInputTakesCostsFarMore() {
    double[] x = Vectors.grid(2, 5, 200);
    Curve bump =
        Curve.through(
            Basis.natural(12).over(2, 5),
            x,
            Plants.each(x, at -> at + 50 * Math.exp(-8 * (at - 3.5) * (at - 3.5))));
    Prior twoLevels = smooth(Plants.signal(500, t -> t == 250 ? 3.5 : t < 250 ? 2 : 5));
    assertThat(Vectors.norm(on(twoLevels, bump).misses()))
        .isGreaterThan(4 * Vectors.norm(on(SMOOTH, bump).misses()));
    Chain behindAFilter = Chain.of(Poles.unitGain(new double[] {1, -0.6}), bump);
    assertThat(twoLevels.on(0, behindAFilter, bump).get(0).misses())
        .containsExactly(on(twoLevels, bump).misses(), within(1e-9));
  }
}
