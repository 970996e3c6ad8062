package hammerspark.estimators.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelTest {
  private static final Structure STRUCTURE =
      new Structure(Basis.of("monomial", 3), 3, 1, 1, Initial.ZERO, true);
  private static final HammersteinModel MODEL =
      HammersteinModel.of(
          STRUCTURE, new double[] {0, 1, 1}, TransferFunction.finite(new double[] {1, -4, 1}), 10);

  @Test
  void simulatesAHandWorkedCase() {
    assertThat(MODEL.simulate(new double[] {1, 2, 0, 0})).containsExactly(10, 12, 8, -12);
  }

  @Test
  void decomposesThetaWithZeroTapsAndCoefficients() {
    Overparameterised parts =
        Overparameterised.decompose(
            new Overparameterised(new double[] {0, -3, 4}, new double[] {0, 2, -1}).theta(), 3);
    assertThat(parts.g()).containsExactly(new double[] {0, 0.6, -0.8}, within(1e-15));
    assertThat(parts.c()).containsExactly(new double[] {0, -10, 5}, within(1e-14));
    assertThatThrownBy(() -> Overparameterised.decompose(new double[] {1, 0, 0, 1}, 2))
        .hasMessageContaining("rank one");
    assertThatThrownBy(() -> Overparameterised.decompose(new double[4], 2))
        .hasMessageContaining("zero");
  }

  @ParameterizedTest
  @CsvSource({"FIRST,4.242640687119285", "PEAK,-4.242640687119285", "DC,-2"})
  void normalisingKeepsTheOutputAndMapsTheError(Normalisation rule, double scale) {
    double[] dg = {1e-7, 3e-7, -2e-7};
    double[] dc = {2e-7, -1e-7, 1e-7};
    Fit fit =
        fitOf(MODEL)
            .with(Uncertainty.of(List.of(new Uncertainty.Direction(dg, dc, Vectors.sum(dg)))))
            .normalised(rule);
    assertThat(fit.model().g())
        .containsExactly(Vectors.scaled(1 / scale, MODEL.g()), within(1e-15));
    assertThat(fit.model().simulate(new double[] {1, 2, 0, 0}))
        .containsExactly(new double[] {10, 12, 8, -12}, within(1e-12));
    HammersteinModel moved =
        fitOf(
                HammersteinModel.of(
                    STRUCTURE,
                    Vectors.plus(MODEL.c(), 1, dc),
                    TransferFunction.finite(Vectors.plus(MODEL.g(), 1, dg)),
                    0))
            .normalised(rule)
            .model();
    assertThat(fit.uncertainty().orElseThrow().tapDeviations())
        .containsExactly(
            Arrays.stream(Vectors.plus(moved.g(), -1, fit.model().g())).map(Math::abs).toArray(),
            within(1e-12));
    assertThat(Math.sqrt(fit.uncertainty().orElseThrow().coefficientCovariance()[1][1]))
        .isCloseTo(Math.abs(moved.c()[1] - fit.model().c()[1]), within(1e-12));
  }

  @Test
  void scoresFollowTheirDefinitions() {
    double[] truth = {1, 3, 1, 3};
    assertThat(Scores.fit(truth, new double[] {1, 3, 1, 2})).isEqualTo(50);
    assertThat(Scores.alignedFit(truth, new double[] {-1, -3, -1, -2})).isEqualTo(50);
    assertThat(Scores.centredFit(truth, new double[] {9, 7, 9, 7})).isEqualTo(100);
    assertThat(Scores.coverage(truth, new double[] {1, 3, 2.95, 5}, new double[] {1, 1, 1, 1}))
        .isEqualTo(0.75);
  }

  @Test
  void theWarmUpSetsTheStateAndNoLaterOutputIsRead() {
    Experiment record = Samples.lag(Samples.normal(new Random(1), 100), 0.95, 0, 0, 1);
    HammersteinModel model =
        HammersteinModel.of(
            new Structure(Basis.of("monomial", 3), 5, 0, 1, Initial.UNKNOWN, true),
            new double[] {0, 1, 0.5},
            TransferFunction.of(new double[] {0.05}, new double[] {1, -0.95}),
            5);
    double[] spoiled = record.y();
    Arrays.fill(spoiled, 10, 100, 1e6);
    assertThat(FreeRun.of(model.blocks(), Experiment.of(record.u(), spoiled), 10))
        .containsExactly(record.y(), within(1e-10));
  }

  private static Fit fitOf(HammersteinModel model) {
    return Fit.of(model.blocks(), Extent.of(model.structure()));
  }
}
