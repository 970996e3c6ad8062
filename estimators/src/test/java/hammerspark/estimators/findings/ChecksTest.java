package hammerspark.estimators.findings;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.blocks.Taps;
import hammerspark.estimators.figures.Channels;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.FreeRun;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.Poles;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;

/** Each check alone, on a given model: it speaks of its own fault, and is silent without it. */
class ChecksTest {
  private final Random random = new Random(6);
  private final double[] u = Plants.steps(random, 1500);
  private final double[] y = Plants.noisy(Plants.lag(u, 0.8, 1), 0.02, 0, random);
  private final Space space = Spaces.of(u, y);
  private final OutputModel right = Spaces.lags(space, 1, 0.8);

  private static List<Code> codes(Check check, OutputModel model, Experiment record) {
    Records records = Records.of(record);
    SimulationError error =
        SimulationError.of(record, FreeRun.of(model, record, 0), 0, record.rows(), row -> true);
    Fit bare = Fit.of(model, new Extent(30, 1, true));
    return check
        .of(
            new Check.Subject(
                bare.with(Statistic.FIT, error.fit())
                    .withReview(
                        Review.NONE.withChannels(
                            Channels.of(bare, RecordSummary.of(records), Sample.of(records)))),
                RecordSummary.of(records),
                Sample.of(records),
                Names.ofInputs(record.inputs()),
                null,
                false))
        .stream()
        .map(Finding::code)
        .toList();
  }

  @Test
  void theTrueModelOfASoundRecordPassesAll() {
    assertThat(Check.ALL)
        .allSatisfy(check -> assertThat(codes(check, right, Experiment.of(u, y))).isEmpty());
  }

  @Test
  void faultsOfTheModel() {
    Experiment record = Experiment.of(u, y);
    assertThat(codes(new PoorFit(), right.withOffset(1), record)).containsExactly(Code.POOR_FIT);
    assertThat(codes(new Residuals(), Spaces.lags(space, 3, 0.8), record))
        .containsExactly(Code.RESIDUALS);
    assertThat(codes(new SlowResponse(), Spaces.lags(space, 1, 0.9995), record))
        .containsExactly(Code.UNSETTLED);
    assertThat(
            codes(
                new SlowResponse(),
                right.withInput(0, right.input(0).replacing(2, new Taps(Vectors.filled(30, 0.03)))),
                record))
        .containsExactly(Code.TRUNCATED);
    assertThat(codes(new TooFewRows(), right, record.slice(0, 7)))
        .containsExactly(Code.TOO_FEW_ROWS);
  }

  @Test
  void faultsOfTheInputs() {
    assertThat(codes(new FewLevels(), right, Experiment.of(Plants.each(u, Math::rint), y)))
        .containsExactly(Code.FEW_LEVELS);
    assertThat(
            codes(
                new PoorExcitation(),
                right,
                Experiment.of(Plants.signal(1500, t -> Math.sin(0.2 * t) + Math.sin(0.5 * t)), y)))
        .containsExactly(Code.POOR_EXCITATION);
    OutputModel two = OutputModel.of(List.of(right.input(0), Chain.IDLE), 0, Start.STEADY);
    assertThat(
            codes(
                new Collinearity(),
                two,
                Experiment.ofInputs(new double[][] {u, Plants.lag(Plants.valve(u), 0, 7)}, y)))
        .containsExactly(Code.COLLINEAR);
    assertThat(
            codes(
                new Collinearity(),
                two,
                Experiment.ofInputs(new double[][] {u, Plants.steps(random, 1500)}, y)))
        .isEmpty();
  }

  private <T> T of(BiFunction<Space, Solution, T> finding, double[] clean) {
    Space own = Spaces.of(u, Plants.noisy(clean, 0.02, 0, random));
    return finding.apply(own, Spaces.refined(own, right));
  }

  @Test
  void aPlantThatChangesIsNamedAndOneThatWaversIsNot() {
    double[] clean = Plants.lag(u, 0.8, 1);
    assertThat(of(UnlikeHalves::of, Plants.signal(1500, t -> (t < 750 ? 1 : 0.7) * clean[t])))
        .get()
        .extracting(Finding::message)
        .asString()
        .contains("one half");
    assertThat(of(UnlikeHalves::of, Plants.signal(1500, t -> (t < 750 ? 1 : 0.97) * clean[t])))
        .isEmpty();
  }

  @Test
  void anOvershootAndAWrongStartAreNoLagsButFourLagsInARowAre() {
    Experiment record = Experiment.of(u, y);
    double[] a = Filters.multiply(new double[] {1, -0.9}, 1, -0.8);
    for (Rational filter :
        List.of(
            Poles.unitGain(new double[] {1, -1.8, 0.85}),
            new Rational(new double[] {-0.05, 0.07}, a))) {
      assertThat(codes(new NotALag(), right.withInput(0, right.input(0).with(filter)), record))
          .containsExactly(Code.NOT_A_LAG);
    }
    assertThat(codes(new NotALag(), Spaces.lags(space, 1, 0.9, 0.9, 0.9, 0.9), record)).isEmpty();
  }
}
