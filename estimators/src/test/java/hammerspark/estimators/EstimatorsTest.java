package hammerspark.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.HammersteinModel;
import hammerspark.estimators.model.Normalisation;
import hammerspark.estimators.model.Overparameterised;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.TransferFunction;
import hammerspark.estimators.model.Uncertainty;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Realisation;
import hammerspark.estimators.simulation.InputSignal;
import hammerspark.estimators.simulation.Nonlinearity;
import hammerspark.estimators.simulation.Scenario;
import hammerspark.estimators.simulation.Streams;
import hammerspark.estimators.simulation.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimatorsTest {
  private static Fit fit(String estimator, Experiment experiment) {
    return Estimators.named(estimator)
        .fit(Problem.of(experiment, Samples.PAPER).withOrder(4))
        .normalised(Normalisation.FIRST);
  }

  private static double medianFit(String estimator, IntFunction<Trial> trials, int runs) {
    return Samples.median(
        run ->
            Scores.alignedFit(
                trials.apply(run).g(), fit(estimator, trials.apply(run).experiment()).model().g()),
        runs);
  }

  @ParameterizedTest
  @CsvSource({
    "kop,94.5",
    "kop-dc,94.5",
    "kop-ss,94.5",
    "kop-robust,94.5",
    "kop-simplex,93",
    "als,93",
    "nlhw,96.3",
    "kop-oe,96.3",
    "auto,95.5"
  })
  void recoversThePapersSystems(String estimator, double least) {
    assertThat(medianFit(estimator, run -> Samples.paper(10, run), 31)).isBetween(least, 98.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kop",
        "kop-dc",
        "kop-ss",
        "kop-robust",
        "kop-smooth",
        "kop-oe",
        "linear",
        "als",
        "ls-op",
        "nlhw"
      })
  void doesNotDependOnTheUnitsOfY(String estimator) {
    for (int run = 0; run < 3; run++) {
      Experiment experiment = Samples.paper(20, run).experiment();
      assertThat(
              fit(
                      estimator,
                      Experiment.of(
                          experiment.u(), Vectors.scaled(run == 0 ? 1e9 : 1e-9, experiment.y())))
                  .model()
                  .g())
          .containsExactly(fit(estimator, experiment).model().g(), within(1e-4));
    }
  }

  @Test
  void twoStageEqualsDenseLeastSquaresAndItsFirstSingularPair() {
    Experiment experiment = Samples.small(120, 6, 3, 1).experiment();
    DenseOracle oracle = new DenseOracle(experiment, 6, 3);
    double[] theta = new QRDecomposition(oracle.phi()).getSolver().solve(oracle.y()).toArray();
    SingularValueDecomposition svd =
        new SingularValueDecomposition(
            MatrixUtils.createRealMatrix(
                IntStream.range(0, 6)
                    .mapToObj(k -> Arrays.copyOfRange(theta, 3 * k, 3 * k + 3))
                    .toArray(double[][]::new)));
    HammersteinModel model =
        Kop.of(Legendre.withTerms(3), 6).withEstimator("ls-op").fit(experiment).model();
    assertThat(new Overparameterised(model.g(), model.c()).theta())
        .containsExactly(
            new Overparameterised(
                    svd.getU().getColumn(0),
                    Vectors.scaled(svd.getSingularValues()[0], svd.getV().getColumn(0)))
                .theta(),
            within(1e-9));
  }

  @Test
  void theSimplexNeverBeatsKopAndSaysWhenItRanOut() {
    List<Fit> simplex =
        IntStream.range(0, 12)
            .mapToObj(run -> fit("kop-simplex", Samples.paper(10, run).experiment()))
            .toList();
    for (int run = 0; run < simplex.size(); run++) {
      assertThat(simplex.get(run).get(Statistic.OBJECTIVE).orElseThrow())
          .isGreaterThan(
              fit("kop", Samples.paper(10, run).experiment()).get(Statistic.OBJECTIVE).orElseThrow()
                  - 1e-4);
    }
    assertThat(simplex).anyMatch(fit -> fit.warnings().toString().contains("did not converge"));
  }

  @Test
  void noiseFreeDataGiveTheTrueTransferFunction() {
    Trial trial = Samples.paper(1e300, 2);
    TransferFunction found = fit("nlhw", trial.experiment()).model().linearBlock();
    assertThat(found.denominator())
        .containsExactly(trial.linearBlock().denominator(), within(1e-7));
    assertThat(fit("kop-oe", trial.experiment()).model().linearBlock().impulse(200))
        .containsExactly(trial.linearBlock().impulse(200), within(1e-7));
    assertThat(Realisation.of(trial.g(), 4, 4).b())
        .containsExactly(trial.linearBlock().numerator(), within(1e-7));
  }

  @Test
  void theChosenOrderCopesWithAResponseFarLongerThanTheLags() {
    Experiment record = Samples.lag(Samples.normal(new Random(2), 3000), 0.99, 0, 0.003, 1000);
    TransferFunction block =
        Identification.automatic()
            .withEstimator("kop-oe")
            .withLags(15)
            .withDelay(0)
            .withBasis(Legendre.withTerms(3))
            .fit(record)
            .model()
            .linearBlock();
    assertThat(block.impulse(101)[100] / block.impulse(1)[0])
        .isCloseTo(Math.pow(0.99, 100), withinPercentage(3));
  }

  @Test
  void reweightingShrugsOffOutliersAndCountsThem() {
    IntFunction<Trial> trials =
        run ->
            new Scenario(
                    10,
                    1000,
                    30,
                    InputSignal.parse("gaussian"),
                    4,
                    Nonlinearity.parse("legendre"),
                    0.05,
                    0)
                .draw(new Streams(7, "outliers", run));
    assertThat(medianFit("kop-robust", trials, 15))
        .isGreaterThan(93)
        .isGreaterThan(medianFit("kop", trials, 15) + 5);
    assertThat(
            fit("kop-robust", trials.apply(0).experiment())
                .get(Statistic.DISTRUSTED_ROWS)
                .orElseThrow())
        .isBetween(28.0, 58.0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"dead-zone", "saturation"})
  void smoothSplinesFindHardNonlinearities(String kind) {
    Scenario scenario =
        new Scenario(10, 1000, 30, InputSignal.parse("uniform"), 4, Nonlinearity.parse(kind), 0, 0);
    assertThat(
            Samples.median(
                run -> {
                  Trial trial = scenario.draw(new Streams(7, kind, run));
                  return Scores.centredFit(
                      trial.f(), fit("kop-smooth", trial.experiment()).model().f(trial.inputs()));
                },
                21))
        .isGreaterThan(95);
  }

  @ParameterizedTest
  @ValueSource(strings = {"kop", "kop-oe"})
  @Tag("slow")
  void bandsCoverTheTruthOfBothBlocks(String estimator) {
    double[] covered = new double[2];
    for (int run = 0; run < 150; run++) {
      Trial trial = Samples.paper(100, run);
      Fit fit = fit(estimator, trial.experiment());
      Uncertainty uncertainty = fit.uncertainty().orElseThrow();
      covered[0] += Scores.coverage(trial.g(), fit.model().g(), uncertainty.tapDeviations()) / 150;
      covered[1] +=
          Scores.coverage(
                  trial.f(),
                  fit.model().f(trial.inputs()),
                  Uncertainty.deviationsOfF(
                      Samples.PAPER.basis(), uncertainty.coefficientCovariance(), trial.inputs()))
              / 150;
    }
    assertThat(covered[0]).isBetween(0.90, 0.98);
    assertThat(covered[1]).isBetween(0.85, 0.99);
  }
}
