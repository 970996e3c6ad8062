package hammerspark.estimators.refinement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.LoopCases;
import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Scratch;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.numerics.Whitener;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RefinementTest {
  private static final Rational FILTER =
      new Rational(new double[] {0.3, -0.1, 0.05}, new double[] {1, -1.2, 0.5});
  private static final Curve CURVE =
      new Curve(Legendre.withTerms(4).over(-1, 1), new double[] {0.2, 1, 0.3, -0.2});
  private static final Curve SENSOR =
      new Curve(Basis.of("spline", 6).over(-2, 2), new double[] {-2, -1.5, -0.4, 0.6, 1, 1.1});
  private static final Noise COLOURED =
      new Noise(new double[] {1, 0.4, 0.1}, new double[] {1, -1.1, 0.2}, 1);

  private static final List<Chain> CHAINS =
      List.of(
          Chain.of(CURVE, new Delay(2), FILTER),
          Chain.of(CURVE, new Delay(0), new Taps(new double[] {0.5, 0.3, -0.2})),
          Chain.of(
              new Rational(new double[] {0.4, 0.1}, new double[] {1, -0.5}),
              CURVE,
              new Delay(1),
              new Rational(FILTER.b(), new double[] {1, -0.9, 0.3})),
          Chain.of(
              new RateLimit(0.74, 0.5),
              new Backlash(0.21),
              CURVE,
              new Delay(1),
              new Integrator(),
              new Rational(FILTER.b(), new double[] {1, -0.5, 0.4}).times(0.02)));

  /**
   * Every chain, with and without an output curve, from both starts, under both noises. Then the
   * loops.
   */
  static IntStream cases() {
    return IntStream.range(0, 8 * CHAINS.size() + 8);
  }

  private static OutputModel model(int number) {
    int chain = number / 8;
    return new OutputModel(
        List.of(CHAINS.get(chain % CHAINS.size()), CHAINS.get((chain + 1) % CHAINS.size())),
        chain == CHAINS.size()
            ? Chain.of(LoopCases.ofEveryTerm((number & 1) == 1))
            : (number & 1) == 0 ? Chain.of() : Chain.of(SENSOR),
        3,
        (number & 2) == 0 ? Start.STEADY : Start.REST,
        (number & 4) == 0 ? Noise.WHITE : COLOURED);
  }

  private static Experiment record(OutputModel model, long seed) {
    Random random = new Random(seed);
    double[][] u = {Plants.steps(random, 150), Plants.steps(random, 150)};
    return Experiment.ofInputs(u, Plants.noisy(model.simulate(u), 0.1, 0.5, random))
        .withoutOutput(40, 47);
  }

  @Test
  void theCasesHoldEveryKindOfBlock() {
    assertThat(
            cases()
                .mapToObj(RefinementTest::model)
                .filter(model -> model.start() == Start.REST)
                .flatMap(
                    model ->
                        Stream.concat(
                            model.input(0).blocks().stream(), model.output().blocks().stream()))
                .<Class<?>>map(Block::getClass)
                .distinct())
        .containsExactlyInAnyOrder(Block.class.getPermittedSubclasses());
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theJacobianIsThatOfFiniteDifferences(int number) {
    OutputModel model = model(number);
    Segment segment = Segment.of(record(model, number), 0).get(0);
    Layout layout = Layout.of(Attempt.of(model, false), true);
    List<double[]> jacobian =
        new SegmentRun(
                segment,
                model,
                false,
                false,
                Rounding.NONE,
                new double[0],
                new Scratch(segment.rows()))
            .jacobian(layout);
    double[] point = layout.start();
    assertThat(jacobian).hasSize(point.length);
    for (int i = 0; i < point.length; i++) {
      double[] axis = Vectors.unit(point.length, i);
      Function<Double, double[]> errors =
          step ->
              new SegmentRun(
                      segment,
                      layout.modelAt(Vectors.plus(point, step, axis)).orElseThrow(),
                      false,
                      false,
                      Rounding.NONE,
                      new double[0],
                      new Scratch(segment.rows()))
                  .innovations();
      double[] expected =
          Vectors.scaled(0.5e6, Vectors.plus(errors.apply(-1e-6), -1, errors.apply(1e-6)));
      assertThat(Arrays.copyOf(jacobian.get(i), expected.length))
          .as("parameter %d", i)
          .containsExactly(expected, within(1e-5 * (1 + Vectors.norm(expected))));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theGradientHoldsWithTheStateProjectedOut(int number) {
    OutputModel model = model(number);
    Refinement refinement = new Refinement(Records.of(record(model, number).slice(9, 150)), true);
    Solution start =
        refinement
            .evaluate(
                Attempt.of(model, true)
                    .movingOnly(
                        IntStream.of(0, 1).filter(input -> !model.input(input).finite()).toArray()))
            .orElseThrow();
    double[] point = start.layout().start();
    for (int i = 0; i < point.length; i++) {
      double[] axis = Vectors.unit(point.length, i);
      ToDoubleFunction<Double> cost =
          step ->
              refinement
                  .evaluate(
                      Attempt.of(
                          start.layout().modelAt(Vectors.plus(point, step, axis)).orElseThrow(),
                          true))
                  .orElseThrow()
                  .cost();
      double expected = (cost.applyAsDouble(-1e-5) - cost.applyAsDouble(1e-5)) / 4e-5;
      assertThat(start.terms().data().gram()[point.length][i])
          .as("parameter %d", i)
          .isCloseTo(expected, within(1e-2 * (1 + Math.abs(expected))));
    }
  }

  @Test
  void whatASegmentRemembersChangesNoSum() {
    Experiment experiment = record(model(0), 1);
    Segment used = Segment.of(experiment, 0).get(0);
    Chain first = CHAINS.get(0);
    List<Chain> chains =
        List.of(first, first.with(CURVE.mapped(2, 1)), first.with(SENSOR), CHAINS.get(1), first);
    for (int number : new int[] {0, 1, 4, 5}) {
      for (Chain chain : chains) {
        Attempt attempt = Attempt.of(model(number).withInput(0, chain), number > 1);
        assertThat(sums(used, attempt, Double.POSITIVE_INFINITY).gram())
            .isDeepEqualTo(
                sums(Segment.of(experiment, 0).get(0), attempt, Double.POSITIVE_INFINITY).gram());
      }
    }
  }

  private static Sums sums(Segment segment, Attempt attempt, double ceiling) {
    return new SegmentRun(
            segment,
            attempt.model(),
            attempt.freeState(),
            false,
            Rounding.NONE,
            new double[0],
            new Scratch(segment.rows()))
        .sums(Layout.of(attempt, true), ceiling);
  }

  @Test
  void aCostAboveTheCeilingComesWithoutDerivatives() {
    Segment segment = Segment.of(record(model(4), 1), 0).get(0);
    Attempt attempt = Attempt.of(model(4), true);
    Sums whole = sums(segment, attempt, Double.POSITIVE_INFINITY);
    Sums bare = sums(segment, attempt, 0.99 * whole.cost());
    assertThat(bare.cost()).isCloseTo(whole.cost(), withinPercentage(1e-9));
    assertThat(bare.gram()[0]).containsOnly(0);
    assertThat(sums(segment, attempt, 1.01 * whole.cost()).gram()).isDeepEqualTo(whole.gram());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 0.95, 0.995, 0.99999})
  void aFreeResponseIsFollowedUntilItHasDiedOut(double pole) {
    int rows = 20_000;
    Chain lag = Chain.of(new Rational(new double[] {1}, new double[] {1, -pole}));
    double[] mode =
        ChainRun.of(lag, new Input(new double[rows]), Start.STEADY, true).modes().get(0);
    assertThat(Arrays.copyOf(mode, rows))
        .containsExactly(
            IntStream.range(0, rows).mapToDouble(t -> Math.pow(pole, t)).toArray(), within(1e-10));
  }

  @Test
  void whiteningGivesTheDenseGaussianLikelihoodAcrossGaps() {
    Random random = new Random(3);
    double[] noise = Samples.normal(random, 60);
    boolean[] used = new boolean[60];
    int[] rows = IntStream.range(0, 60).filter(t -> t % 7 != 3 && (t < 20 || t > 30)).toArray();
    Arrays.stream(rows).forEach(t -> used[t] = true);
    double[] response = Filters.impulse(COLOURED.c(), COLOURED.d(), 2000);
    RealMatrix covariance = MatrixUtils.createRealMatrix(rows.length, rows.length);
    for (int i = 0; i < rows.length; i++) {
      for (int j = 0; j < rows.length; j++) {
        int lag = Math.abs(rows[i] - rows[j]);
        covariance.setEntry(
            i, j, IntStream.range(0, 1900).mapToDouble(k -> response[k] * response[k + lag]).sum());
      }
    }
    CholeskyDecomposition factor = new CholeskyDecomposition(covariance);
    var seen =
        MatrixUtils.createRealVector(Arrays.stream(rows).mapToDouble(t -> noise[t]).toArray());
    double[] white = new Whitener(COLOURED.c(), COLOURED.d(), used).apply(noise);
    assertThat(Vectors.dot(white, white))
        .isCloseTo(
            seen.dotProduct(factor.getSolver().solve(seen))
                * Math.pow(factor.getDeterminant(), 1.0 / rows.length),
            withinPercentage(1e-7));
  }
}
