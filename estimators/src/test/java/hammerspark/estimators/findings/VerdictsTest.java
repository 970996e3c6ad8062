package hammerspark.estimators.findings;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Finding;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.SimulationError;
import hammerspark.estimators.model.Statistic;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.posterior.Disagreement;
import hammerspark.estimators.uncertainty.UnseenError;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rule alone, on given errors, and then whole records on several seeds. */
class VerdictsTest {
  private static final Feedback OPEN = new Feedback(List.of(Feedback.Link.OPEN));
  private static final Feedback CLOSED =
      new Feedback(List.of(new Feedback.Link(Feedback.Loop.CLOSED, false)));

  private static final Finding DOUBT = Code.COLLINEAR.saying("doubt");

  private static Fit judged(
      Disagreement rivals, double misfit, Feedback feedback, SimulationError validation) {
    Fit fit =
        Fit.of(OutputModel.of(List.of(Chain.IDLE), 0, Start.STEADY), new Extent(30, 1, true))
            .with(Statistic.RMSE, 0.1)
            .with(Statistic.FIT, 90)
            .withFinding(Code.SPIKES.saying("spikes"));
    return Verdicts.judged(
        fit,
        rivals,
        new UnseenError(misfit, Optional.of(Code.MISFIT.saying("misfit"))),
        feedback,
        validation);
  }

  @ParameterizedTest
  @CsvSource({
    "0.08, 0.09, 0.04, 0, 0, GOOD, SPIKES",
    "0.03, 0.03, 0, 0, 0.04, GOOD, SPIKES",
    "0.03, 0.03, 0, 0, 0.07, GOOD, SPIKES MISFIT",
    "0.12, 0.02, 0, 0, 0, ROUGH, COLLINEAR SPIKES",
    "0.02, 0.12, 0, 0, 0, ROUGH, COLLINEAR SPIKES",
    "0.02, 0.02, 0.06, 0.04, 0, ROUGH, COLLINEAR SPIKES",
    "0.02, 0.02, 0.06, 0.06, 0, UNUSABLE, COLLINEAR SPIKES",
    "0.02, 0.02, 0, 0, 0.35, ROUGH, MISFIT SPIKES",
    "0.45, 0.45, 0, 0, 0, UNUSABLE, COLLINEAR SPIKES",
    "0.02, 0.02, 0, 0, NaN, UNUSABLE, COLLINEAR SPIKES"
  })
  void theRivalsGiveTheVerdictAndItsReasonComesFirst(
      double likeRecord,
      double inSteps,
      double quarterOff,
      double twiceOff,
      double misfit,
      Verdict verdict,
      String codes) {
    Fit fit =
        judged(
            new Disagreement(likeRecord, inSteps, quarterOff, twiceOff, DOUBT),
            misfit,
            OPEN,
            SimulationError.NONE);
    assertThat(fit.verdict()).contains(verdict);
    assertThat(Plants.codes(fit)).map(Code::name).containsExactly(codes.split(" "));
  }

  @Test
  void anUnusableLoopIsToldToMoveItsSetPoint() {
    assertThat(
            judged(new Disagreement(0.02, 0.02, 0, 0, DOUBT), 0, CLOSED, SimulationError.NONE)
                .verdict())
        .contains(Verdict.GOOD);
    assertThat(
            judged(new Disagreement(0.02, 0.02, 1, 1, DOUBT), 0, CLOSED, SimulationError.NONE)
                .warnings()
                .get(0))
        .contains("log set-point changes");
  }

  @Test
  void failingOnValidationRowsMakesAGoodModelRoughAndNoOtherBetter() {
    Experiment record = Experiment.of(new double[4], new double[] {1, -1, 1, -1});
    SimulationError failing = SimulationError.of(record, new double[4], 0, 4, row -> true);
    Function<Double, Fit> validated =
        error -> judged(new Disagreement(error, error, 0, 0, DOUBT), 0, OPEN, failing);
    assertThat(validated.apply(0.01).verdict()).contains(Verdict.ROUGH);
    assertThat(validated.apply(0.01).findings().get(0).message()).contains("validation rows");
    assertThat(validated.apply(0.9).verdict()).contains(Verdict.UNUSABLE);
  }

  private static List<Fit> fits(Function<Random, Experiment> record) {
    return IntStream.range(0, 5)
        .mapToObj(
            seed -> Identification.automatic().fit(record.apply(new Random(7919L * seed + 1))))
        .toList();
  }

  private static Function<Random, Experiment> stepped(
      UnaryOperator<double[]> plant, double noise, double pole) {
    return random -> {
      double[] u = Plants.steps(random, 1000);
      return Experiment.of(u, Plants.noisy(plant.apply(u), noise, pole, random));
    };
  }

  @Test
  void noiseAndDriftDoNotSpoilAGoodModel() {
    UnaryOperator<double[]> plant = u -> Plants.lag(u, 0.7, 1);
    for (List<Fit> fits :
        List.of(fits(stepped(plant, 0.15, 0)), fits(stepped(plant, 0.02, 0.998)))) {
      assertThat(fits)
          .allMatch(
              fit -> fit.get(Statistic.FIT).orElseThrow() < 85 && Plants.trueFit(fit, plant) > 90);
      assertThat(fits)
          .filteredOn(fit -> fit.verdict().orElseThrow() == Verdict.GOOD)
          .hasSizeGreaterThan(3);
    }
  }

  @Test
  void aPlantThatNoBlockDescribesIsNotGoodAndItsErrorIsForeseen() {
    UnaryOperator<double[]> plant = u -> Plants.uneven(u, 0.3, 0.93);
    assertThat(fits(stepped(plant, 0.01, 0)))
        .allSatisfy(
            fit -> {
              assertThat(fit.verdict()).isNotEqualTo(Optional.of(Verdict.GOOD));
              assertThat(Plants.codes(fit).get(0)).isIn(Code.MISFIT, Code.STRUCTURE);
              assertThat(
                      (100 - fit.get(Statistic.FIT_EXPECTED).orElseThrow())
                          / (100 - Plants.trueFit(fit, plant)))
                  .isBetween(0.5, 2.0);
            });
  }

  @Test
  @Tag("slow")
  void swappedColumnsAndAnUnstablePlantAreUnusableAndHaveNoExpectedFit() {
    Function<Random, Experiment> sound = stepped(u -> Plants.lag(u, 0.8, 2), 0.02, 0);
    Map.of(
            Code.FEEDBACK, sound.andThen(record -> Experiment.of(record.y(), record.u())),
            Code.UNSTABLE, stepped(u -> Plants.lag(u, 1.002, 1), 0.002, 0))
        .forEach(
            (code, record) ->
                assertThat(fits(record))
                    .allSatisfy(
                        fit -> {
                          assertThat(fit.verdict()).contains(Verdict.UNUSABLE);
                          assertThat(Plants.codes(fit))
                              .startsWith(code)
                              .doesNotContain(Code.NO_RELATION);
                          assertThat(fit.get(Statistic.FIT_EXPECTED)).isEmpty();
                        }));
  }

  @Test
  void snapshotsOfAFastRelayAreNeitherFeedbackNorGood() {
    assertThat(
            fits(
                random -> {
                  double[] levels = Plants.steps(random, 100);
                  double[] duty = Plants.signal(1200, t -> 0.5 + 0.3 * levels[t / 12]);
                  return Experiment.of(
                      Plants.signal(1200, t -> t % 4 / 4.0 < duty[t] ? 1 : 0),
                      Plants.noisy(Plants.lag(duty, 0.97, 2), 0.003, 0, random));
                }))
        .allSatisfy(
            fit -> {
              assertThat(Plants.codes(fit)).doesNotContain(Code.FEEDBACK, Code.NO_RELATION);
              assertThat(fit.verdict()).isNotEqualTo(Optional.of(Verdict.GOOD));
            });
  }

  /** A rate limit of 1.5 a row cuts only the largest steps, and one of 0.2 all. */
  @ParameterizedTest
  @CsvSource({"0.2,false", "1.5,true"})
  void aMissingBlockIsNamedOnlyWhereItSpoilsTheModel(double width, boolean good) {
    assertThat(fits(stepped(u -> Plants.lag(Plants.slowed(u, width), 0.8, 1), 0.003, 0)))
        .allSatisfy(
            fit -> {
              assertThat(fit.verdict().orElseThrow() == Verdict.GOOD).isEqualTo(good);
              assertThat(Plants.codes(fit).contains(Code.STRUCTURE)).isEqualTo(!good);
            });
  }
}
