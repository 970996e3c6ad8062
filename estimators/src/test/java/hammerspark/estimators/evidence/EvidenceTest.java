package hammerspark.estimators.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.DenseOracle;
import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.kernels.DiagonalCorrelated;
import hammerspark.estimators.kernels.Kernel;
import hammerspark.estimators.kernels.KernelFactor;
import hammerspark.estimators.kernels.StableSpline;
import hammerspark.estimators.kernels.TunedCorrelated;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Overparameterised;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.BilinearForm;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.moments.TermWeights;
import hammerspark.estimators.numerics.Matrices;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class EvidenceTest {
  private static final Map<String, Kernel> KERNELS =
      Map.of("tc", new TunedCorrelated(), "dc", new DiagonalCorrelated(), "ss", new StableSpline());

  private record Case(
      String kernel, Experiment experiment, int lags, double[] c, double[] parameters) {
    Problem problem() {
      return Problem.of(experiment, Samples.atRest(Legendre.withTerms(c.length), lags));
    }

    Evidence evidence() {
      return Evidence.of(problem().form(), KERNELS.get(kernel));
    }

    DenseOracle oracle() {
      return new DenseOracle(experiment, lags, c.length);
    }

    RealMatrix dense() {
      return oracle()
          .kernel(
              kernel,
              1 / (1 + Math.exp(-parameters[0])),
              Math.tanh(parameters[parameters.length - 1]));
    }
  }

  static Stream<Case> cases() {
    return IntStream.range(0, 30)
        .mapToObj(
            seed -> {
              Random random = new Random(1000L * seed);
              String kernel = List.of("tc", "dc", "ss").get(seed % 3);
              int lags = 1 + random.nextInt(14);
              int terms = 2 + random.nextInt(4);
              return new Case(
                  kernel,
                  Samples.small(30 + random.nextInt(50), lags, terms, seed).experiment(),
                  lags,
                  Samples.normal(random, terms),
                  Samples.normal(random, kernel.equals("dc") ? 2 : 1));
            });
  }

  @ParameterizedTest
  @MethodSource("cases")
  void fastObjectiveEqualsDenseAndItsNoiseIsTheBest(Case test) {
    Evaluation point = test.evidence().at(test.c(), test.parameters());
    double[] c = Vectors.scaled(Math.sqrt(point.noise()), test.c());
    assertThat(point.value())
        .isCloseTo(test.oracle().objective(test.dense(), c, point.noise()), within(1e-6));
    for (double factor : new double[] {0.9, 1.1}) {
      double other =
          test.oracle()
              .objective(
                  test.dense(), Vectors.scaled(Math.sqrt(factor), c), factor * point.noise());
      assertThat(test.evidence().objective(test.c(), test.parameters(), factor * point.noise()))
          .isCloseTo(other, within(1e-6))
          .isGreaterThan(point.value());
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void gradientEqualsFiniteDifferences(Case test) {
    BilinearForm form = test.problem().form();
    Evidence evidence =
        new Evidence(form, KERNELS.get(test.kernel()), Roughness.of(form, test.lags() % 2 * 3));
    Evaluation point = evidence.at(test.c(), test.parameters());
    double[] x = Vectors.concat(test.c(), test.parameters());
    double[] gradient = Vectors.concat(point.byCoefficient(), point.byParameter());
    ToDoubleFunction<double[]> value =
        at ->
            evidence
                .at(
                    Arrays.copyOf(at, test.c().length),
                    Arrays.copyOfRange(at, test.c().length, at.length))
                .value();
    for (int i = 0; i < x.length; i++) {
      double[] unit = Vectors.unit(x.length, i);
      double slope =
          (value.applyAsDouble(Vectors.plus(x, 1e-5, unit))
                  - value.applyAsDouble(Vectors.plus(x, -1e-5, unit)))
              / 2e-5;
      assertThat(gradient[i]).isCloseTo(slope, within(1e-5 * (1 + Math.abs(slope))));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void anEarlierPointKeepsItsMatricesAndIsNotCountedAgain(Case test) {
    Evidence evidence = test.evidence();
    Evaluation point = evidence.at(test.c(), test.parameters());
    double[][] termWeights = evidence.termWeights(point);
    double[][] swept = Matrices.mirrored(evidence.swept(point), test.lags());
    var unused = evidence.at(point.c(), Vectors.shifted(test.parameters(), 0.5));
    assertThat(evidence.termWeights(point)).isDeepEqualTo(termWeights);
    var unusedValue = evidence.objective(Vectors.scaled(2, test.c()), test.parameters(), 1);
    assertThat(Matrices.mirrored(evidence.swept(point), test.lags())).isDeepEqualTo(swept);
    assertThat(evidence.evaluations()).isEqualTo(3);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void overparameterisedCovarianceEqualsThatOfTheBlocksAndTheMomentsHoldIt(Case test) {
    DenseOracle oracle = test.oracle();
    RealMatrix w = oracle.toeplitz(test.c());
    RealMatrix blocks = w.multiply(test.dense()).multiply(w.transpose());
    assertThat(
            oracle
                .phi()
                .multiply(oracle.prior(test.dense(), test.c()))
                .multiply(oracle.phi().transpose())
                .subtract(blocks)
                .getNorm())
        .isLessThan(1e-11 * blocks.getNorm());
    BilinearForm form = test.problem().form();
    double[][] a = new double[test.lags()][test.lags()];
    form.forTaps(test.c(), a);
    assertThat(a[test.lags() - 1])
        .containsExactly(w.transpose().multiply(w).getRow(test.lags() - 1), within(1e-7));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void denseThetaIsTheKroneckerProductOfOurBlocks(Case test) {
    Evaluation point = test.evidence().at(test.c(), test.parameters());
    double[] theta =
        test.oracle()
            .theta(test.dense(), Vectors.scaled(Math.sqrt(point.noise()), test.c()), point.noise());
    assertThat(new Overparameterised(point.g(), point.c()).theta())
        .containsExactly(theta, within(1e-7));
    assertThat(Overparameterised.decompose(theta, test.c().length).theta())
        .containsExactly(theta, within(1e-9));
  }

  /** An offset and a gap give the record more edges, and an unknown start gives it one more. */
  @ParameterizedTest
  @CsvSource({"ZERO, false, 0", "UNKNOWN, false, 0", "UNKNOWN, true, 0", "ZERO, true, 9"})
  void stepsAndFactorsGiveTheSameMatrices(Initial initial, boolean offset, int gap) {
    Random random = new Random(gap);
    int taps = 17;
    BilinearForm form =
        Problem.of(
                Samples.small(90, taps, 5, 1).experiment().withoutOutput(50, 50 + gap),
                new Structure(Legendre.withTerms(5), taps, 1, 1, initial, offset))
            .form();
    KernelFactor factor = new TunedCorrelated().factor(new double[] {1.5}, taps);
    double[] c = Samples.normal(random, 5), z = Samples.normal(random, taps);
    List<double[]> answers = new ArrayList<>();
    for (Reduction reduction :
        List.of(
            new Reduction.InSteps(form.summed().orElseThrow()),
            new Reduction.ByFactor(form, Matrices.zeros(taps, taps)))) {
      double[][] matrix = Matrices.padded(taps + 1);
      reduction.reduce(c, factor, matrix);
      double[] slope = new double[1];
      TermWeights weights = reduction.expand(factor, z, matrix, slope);
      List<double[]> parts = new ArrayList<>(List.of(weights.times(c), slope));
      Collections.addAll(parts, weights.matrix());
      Collections.addAll(parts, matrix);
      answers.add(Vectors.joined(parts));
    }
    assertThat(answers.get(0))
        .containsExactly(answers.get(1), within(1e-12 * Vectors.norm(answers.get(1))));
  }

  @Test
  void theGainBesideAnOffsetIsThatOfAModelWithOne() {
    Experiment experiment = Samples.small(80, 9, 3, 2).experiment();
    double[] c = {0.4, 1, -0.7}, parameters = {1};
    Function<Boolean, Evidence> evidence =
        offset ->
            Evidence.of(
                Problem.of(
                        experiment,
                        new Structure(Legendre.withTerms(3), 9, 1, 1, Initial.ZERO, offset))
                    .form(),
                new TunedCorrelated());
    Evaluation point = evidence.apply(true).at(c, parameters);
    for (boolean offset : new boolean[] {false, true}) {
      assertThat(evidence.apply(offset).gainBesideOffset(c, point.factor()))
          .isCloseTo(Vectors.sum(point.g()), within(1e-9));
    }
  }

  @Test
  void aLongResponseWithFastDecayDoesNotUnderflow() {
    Problem problem =
        Problem.of(Samples.paper(10, 0).experiment(), Samples.atRest(Legendre.withTerms(2), 400));
    KERNELS.forEach(
        (name, kernel) -> {
          Evaluation point =
              Evidence.of(problem.form(), kernel)
                  .at(
                      new double[] {1, 1},
                      name.equals("dc") ? new double[] {-5, 1} : new double[] {-5});
          assertThat(Vectors.finite(Vectors.concat(point.byParameter(), point.value())))
              .as(name)
              .isTrue();
        });
  }
}
