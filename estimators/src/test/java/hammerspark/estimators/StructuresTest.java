package hammerspark.estimators;

import static hammerspark.estimators.Plants.each;
import static hammerspark.estimators.Plants.lag;
import static hammerspark.estimators.Plants.valve;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class StructuresTest {
  private static final Identification AUTO = Identification.automatic().withBlocks(Blocks.AUTO);

  private static final Map<String, UnaryOperator<double[]>> PLANTS =
      Map.of(
          "hammerstein",
          u -> lag(valve(u), 0.8, 2),
          "wiener",
          u -> each(lag(u, 0.8, 2), x -> Math.tanh(2 * x)),
          "fold",
          u -> each(lag(lag(u, 0.8, 2), 0.4, 0), Math::abs),
          "hammerstein-wiener",
          u -> each(lag(valve(u), 0.8, 2), x -> Math.exp(0.8 * x)),
          "wiener-hammerstein",
          u -> lag(each(lag(u, 0.7, 0), x -> Math.tanh(3 * x)), 0.85, 2),
          "hammerstein+integrator",
          u ->
              Vectors.runningSums(
                  Vectors.scaled(0.05, lag(Vectors.shifted(valve(u), -0.13), 0.6, 2))),
          "hammerstein+backlash",
          u -> lag(valve(play(u)), 0.8, 2),
          "hammerstein+rate-limit",
          u -> lag(valve(Plants.slowed(u, 0.2)), 0.8, 2));

  private static double[] play(double[] u) {
    double[] position = u.clone();
    for (int t = 1; t < u.length; t++) {
      position[t] =
          u[t] > position[t - 1] + 0.15
              ? u[t] - 0.15
              : u[t] < position[t - 1] - 0.15 ? u[t] + 0.15 : position[t - 1];
    }
    return position;
  }

  private static Experiment record(String plant, long seed, double pole) {
    Random random = new Random(seed);
    double[] u = Plants.steps(random, 1700);
    return Experiment.of(u, Plants.noisy(PLANTS.get(plant).apply(u), 0.02, pole, random))
        .slice(200, 1700);
  }

  @ParameterizedTest
  @CsvSource({
    "hammerstein,hammerstein,99",
    "wiener,wiener,98.5",
    "fold,wiener,97",
    "hammerstein-wiener,hammerstein-wiener,98.5",
    "wiener-hammerstein,wiener-hammerstein,98.5",
    "hammerstein+integrator,hammerstein+integrator,98",
    "hammerstein+backlash,hammerstein+backlash,99",
    "hammerstein+rate-limit,hammerstein+rate-limit,99"
  })
  @Tag("slow")
  void autoFindsTheStructureAndKeepsWhatEachScored(String plant, String structure, double least) {
    Fit fit = AUTO.fit(record(plant, 1, 0));
    assertThat(fit.blocks().structure()).isEqualTo(structure);
    assertThat(Plants.trueFit(fit, PLANTS.get(plant))).isGreaterThan(least);
    assertThat(fit.findings()).noneMatch(finding -> finding.code().warns());
    assertThat(fit.review().candidates())
        .hasSizeGreaterThan(plant.equals("hammerstein") ? 0 : 3)
        .filteredOn(candidate -> candidate.structure().equals(structure))
        .singleElement()
        .satisfies(
            candidate -> assertThat(candidate.heldOut()).isCloseTo(0.02, withinPercentage(15)));
    fit.blocks()
        .input(0)
        .last(Backlash.class)
        .ifPresent(found -> assertThat(found.width()).isCloseTo(0.3, within(0.01)));
  }

  @Test
  @Tag("slow")
  void anIntegratorIsNotPassedOverForAPoleThatOutlastsTheRecord() {
    assertThat(
            IntStream.rangeClosed(1, 14)
                .parallel()
                .filter(
                    seed ->
                        AUTO.fit(record("hammerstein+integrator", seed, 0)).blocks().integrates()))
        .hasSizeGreaterThanOrEqualTo(13);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wiener",
        "wiener-hammerstein",
        "hammerstein+backlash",
        "hammerstein+rate-limit",
        "hammerstein+integrator"
      })
  void aNamedStructureThatLacksABlockIsNotGoodAndNamesTheOption(String plant) {
    Fit fit = Identification.automatic().fit(record(plant, 2, 0));
    assertThat(fit.hammerstein()).isPresent();
    assertThat(fit.warnings()).anyMatch(text -> text.contains("--structure auto"));
    assertThat(fit.verdict()).isNotEqualTo(Optional.of(Verdict.GOOD));
  }

  @ParameterizedTest
  @ValueSource(strings = {"wiener", "hammerstein-wiener", "wiener-hammerstein"})
  void aGivenStructureTakesGapsColouredNoiseAndPools(String plant) {
    List<Experiment> members =
        IntStream.range(0, 3)
            .mapToObj(
                i -> {
                  Experiment own = record(plant, 10 + i, 0.8).slice(0, 600).withoutOutput(100, 130);
                  double[] u = own.u();
                  Arrays.fill(u, 300, 320, Double.NaN);
                  return Experiment.of(u, Vectors.shifted(own.y(), 10 * i));
                })
            .toList();
    Fit fit =
        AUTO.withBlocks(Blocks.parse(plant))
            .prepare(Records.pooled(members))
            .fit(Estimators.named("auto"));
    assertThat(fit.blocks().structure()).isEqualTo(plant);
    assertThat(fit.blocks().noise().white()).isFalse();
    assertThat(Plants.trueFit(fit, PLANTS.get(plant))).isGreaterThan(96);
  }

  @ParameterizedTest
  @ValueSource(strings = {"hammerstein-wiener", "wiener-hammerstein"})
  void twoFitsOfOnePlantHaveTheSameCurvesWithinTheirBands(String plant) {
    double[] u = Plants.steps(new Random(5), 1500);
    List<Fit> fits =
        Stream.of(1, 2)
            .map(
                seed ->
                    AUTO.withBlocks(Blocks.parse(plant))
                        .fit(
                            Experiment.of(
                                u,
                                Plants.noisy(
                                    PLANTS.get(plant).apply(u), 0.02, 0, new Random(seed)))))
            .toList();
    double[] points = Vectors.grid(-0.7, 0.7, 9);
    Function<OutputModel, double[]> curves =
        model ->
            Vectors.concat(
                model.input(0).curve().orElseThrow().at(points),
                model.output().simulate(points, Start.REST));
    double[] apart =
        Vectors.plus(curves.apply(fits.get(0).blocks()), -1, curves.apply(fits.get(1).blocks()));
    double[] deviations = fits.get(0).ensemble().orElseThrow().deviations(curves);
    assertThat(Vectors.norm(apart))
        .isLessThan(0.02 * Vectors.norm(curves.apply(fits.get(0).blocks())))
        .isBetween(0.3 * Vectors.norm(deviations), 4 * Vectors.norm(deviations));
  }
}
