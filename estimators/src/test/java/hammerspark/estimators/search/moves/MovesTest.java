package hammerspark.estimators.search.moves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Move;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Shape;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import hammerspark.estimators.search.Walk;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each move mends the one fault that it is for. */
class MovesTest {
  private final Random random = new Random(9);
  private final double[] u = Plants.steps(random, 1500);

  private Space space(double[] clean) {
    return Spaces.of(u, Plants.noisy(clean, 0.01, 0, random));
  }

  private static Solution walked(Space space, OutputModel start, Move move) {
    return Spaces.walk(space).from(Spaces.refined(space, start), List.of(move));
  }

  private static Rational filter(Solution solution) {
    return solution.blocks().input(0).rational();
  }

  @Test
  void theDelayLeapsInASlowRecord() {
    double[] slow = Plants.signal(3000, t -> u[t / 30]);
    Space space = Spaces.of(slow, Plants.noisy(Plants.lag(slow, 0.99, 90), 0.002, 0, random));
    SearchTrace trace = new SearchTrace(true);
    Solution found =
        new Walk(space, space.independent(), trace)
            .from(Spaces.refined(space, Spaces.lags(space, 20, 0.99)), List.of(new DelayMove(0)));
    assertThat(found.blocks().delay()).isBetween(88, 91);
    assertThat(trace.lines()).filteredOn(line -> line.contains("*")).hasSizeLessThan(30);
  }

  @Test
  void aPoleThatAZeroCancelsIsTakenOut() {
    Space space = space(Plants.lag(u, 0.8, 2));
    OutputModel start = Spaces.lags(space, 2, 0.8, 0.995);
    Rational cancelling = new Rational(new double[] {0.2, -0.199}, start.input(0).rational().a());
    assertThat(
            filter(
                    walked(
                        space,
                        start.withInput(0, start.input(0).with(cancelling)),
                        new OrderMove(0)))
                .a())
        .containsExactly(new double[] {1, -0.8}, within(0.005));
  }

  @Test
  void anIntegratorWithoutASlopeIsTakenOut() {
    Space space = space(Plants.lag(u, 0.8, 2));
    OutputModel start = Spaces.lags(space, 2, 0.8);
    Chain chain =
        start
            .input(0)
            .replacing(
                2,
                new Integrator(),
                new Rational(new double[] {0.2, -0.2}, new double[] {1, -0.8}));
    assertThat(Shape.of(walked(space, start.withInput(0, chain), new OrderMove(0))))
        .hasToString("legendre:2, delay 2, filter 0/1");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.06, 0.4, 1.3})
  void aWeakResonanceIsFoundAtAnyFrequency(double angle) {
    double radius = Math.exp(-0.02 * angle);
    double[] pair = {1, -2 * radius * Math.cos(angle), radius * radius};
    Space space =
        space(
            Vectors.plus(
                Plants.lag(u, 0.8, 2),
                0.02,
                Chain.of(new Delay(2), Poles.unitGain(pair)).simulate(u, Start.STEADY)));
    assertThat(
            Filters.factors(filter(walked(space, Spaces.lags(space, 2, 0.8), new ModeMove(0))).a()))
        .anySatisfy(factor -> assertThat(factor).containsExactly(pair, within(0.01)));
  }

  @Test
  void slowNoiseBeneathWhiteNoiseIsFound() {
    Space space =
        Spaces.of(
            u,
            Plants.noisy(
                Plants.noisy(Plants.lag(u, 0.8, 2), 0.005, 0.995, random), 0.05, 0, random));
    Noise noise = walked(space, Spaces.lags(space, 2, 0.8), Moves.NOISE).blocks().noise();
    assertThat(Vectors.sum(noise.c()) / Vectors.sum(noise.d()))
        .as("the gain at zero frequency")
        .isGreaterThan(5);
  }

  @Test
  void theFirstStateIsUnknownOnlyWhereThePlantWasNotSteady() {
    double[] clean = Plants.lag(u, 0.9, 2);
    Space steady = space(clean);
    Space moving = space(Vectors.plus(clean, 1, Plants.signal(1500, t -> Math.pow(0.9, t))));
    assertThat(walked(steady, Spaces.lags(steady, 2, 0.9), new StateMove()).freeState()).isFalse();
    assertThat(walked(moving, Spaces.lags(moving, 2, 0.9), new StateMove()).freeState()).isTrue();
  }

  @Test
  void aCornerGetsASpline() {
    Space space =
        space(
            Plants.lag(
                Plants.each(u, x -> Math.signum(x) * Math.max(0, Math.abs(x) - 0.3)), 0.8, 2));
    Solution found = walked(space, Spaces.lags(space, 2, 0.8), new InputCurveMove(0));
    assertThat(found.blocks().input(0).curve().orElseThrow().basis().local()).isTrue();
    assertThat(Math.sqrt(found.meanSquare())).isLessThan(0.011);
  }

  @Test
  void whiteErrorsSeldomGetANoiseModelToTryAndFaintColourDoes() {
    assertThat(offersOfNoise(0)).isLessThanOrEqualTo(6);
    assertThat(offersOfNoise(0.12)).isGreaterThanOrEqualTo(19);
  }

  private long offersOfNoise(double pole) {
    return IntStream.range(0, 20)
        .mapToObj(unused -> Spaces.of(u, Plants.noisy(Plants.lag(u, 0.8, 2), 0.05, pole, random)))
        .filter(
            space ->
                !Moves.NOISE
                    .neighbours(space, Spaces.refined(space, Spaces.lags(space, 2, 0.8)))
                    .isEmpty())
        .count();
  }
}
