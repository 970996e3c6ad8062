package hammerspark.estimators;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.blocks.Loop;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.figures.Load;
import hammerspark.estimators.figures.OperatingPoint;
import hammerspark.estimators.figures.StepTest;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.pipeline.SearchingEstimator;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InnerLoopsTest {
  private static final Identification AUTO = Identification.automatic().withBlocks(Blocks.AUTO);

  private static Experiment clean(String plant, long seed, int rows) {
    Random random = new Random(seed);
    double[] u = Plants.steps(random, rows);
    double[] fan = Plants.steps(random, rows);
    return switch (plant) {
      case "tank" -> Experiment.of(u, LoopCases.tank(u));
      case "motor" -> Experiment.of(u, LoopCases.motor(u));
      default -> Experiment.ofInputs(new double[][] {u, fan}, LoopCases.heater(u, fan));
    };
  }

  private static Experiment record(String plant, long seed, int rows) {
    Experiment clean = clean(plant, seed, rows);
    return clean.withOutput(
        Plants.noisy(clean.y(), 0.02 * Vectors.deviation(clean.y()), 0, new Random(-seed)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tank", "motor", "heater"})
  void aPlantThatDependsOnItsOwnOutputGetsALoopAcrossAGap(String plant) {
    Fit fit = AUTO.fit(record(plant, 1, 900).withoutOutput(400, 470));
    assertThat(fit.blocks().structure()).isEqualTo("hammerstein+loop");
    assertThat(Plants.trueFit(fit, clean(plant, 99, 900))).isGreaterThan(96);
    assertThat(fit.verdict()).contains(Verdict.GOOD);
    assertThat(fit.review().channels().get(0).gainDeviation()).isBetween(1e-5, 0.05);
  }

  /** Around a level x = q^2 with the inflow q, the gain is 2 q and the lag is 6 q rows. */
  @Test
  void theGainAndTheLagOfATankGrowWithItsLevelAndItsLoadIsItsOutflow() {
    Fit fit = AUTO.fit(record("tank", 2, 900));
    StepTest test = StepTest.of(fit.review().channels(), 0);
    for (double inflow : new double[] {0.8, 1.2, 1.6}) {
      OperatingPoint point = OperatingPoint.of(fit.blocks(), test, inflow - 1.2);
      assertThat(point.output()).isCloseTo(inflow * inflow, within(0.04));
      assertThat(point.gain()).isCloseTo(2 * inflow, withinPercentage(10));
      assertThat(point.lag()).isCloseTo(6 * inflow, withinPercentage(15));
    }
    Load load = Load.of(fit.blocks(), test, Loop.LEVEL, 11);
    assertThat(load.input()[9] - load.input()[2])
        .isCloseTo(Math.sqrt(load.at()[9]) - Math.sqrt(load.at()[2]), withinPercentage(15));
  }

  /** Short records make loops that are poorly known, which are the ones that would run away. */
  @Test
  @Tag("slow")
  void noFittedLoopDivergesOnWildInputs() {
    int loops = 0;
    for (int seed = 0; seed < 30; seed++) {
      Experiment record = record(List.of("tank", "motor", "heater").get(seed % 3), seed, 400);
      OutputModel model = AUTO.fit(record).blocks();
      if (model.loop().isEmpty() || model.integrates()) {
        continue;
      }
      loops++;
      Random random = new Random(seed);
      for (double width : new double[] {2, 10, 1e4}) {
        for (Supplier<double[]> kind :
            List.<Supplier<double[]>>of(
                () -> Plants.steps(random, 2000),
                () -> Samples.normal(random, 2000),
                () -> Plants.signal(2000, t -> Math.signum(Math.sin(t * t / 4000.0))))) {
          double[][] u = new double[record.inputs()][];
          Arrays.setAll(
              u, unused -> Vectors.concat(Vectors.scaled(width, kind.get()), new double[2000]));
          double[] y = model.simulate(u);
          assertThat(Arrays.stream(y).map(Math::abs).max().orElseThrow())
              .as("seed %d", seed)
              .isLessThan(200 * width);
          assertThat(y[y.length - 1])
              .as("seed %d comes to rest", seed)
              .isCloseTo(y[y.length - 20], within(1e-3 * width));
        }
      }
    }
    assertThat(loops).isGreaterThanOrEqualTo(24);
  }

  @Test
  @Tag("slow")
  void aPoolOfTanksWithTheirOwnLevelsSharesOneLoop() {
    List<Experiment> members =
        IntStream.range(0, 3)
            .mapToObj(seed -> record("tank", seed, 500))
            .map(record -> record.withOutput(Vectors.shifted(record.y(), 0.05 * record.y(0))))
            .toList();
    Fit fit = AUTO.prepare(Records.pooled(members)).fit(SearchingEstimator.AUTO);
    assertThat(fit.blocks().structure()).isEqualTo("hammerstein+loop");
    assertThat(Plants.trueFit(fit, clean("tank", 99, 900))).isGreaterThan(95);
  }

  @Test
  @Tag("slow")
  void aPlainPlantKeepsItsPlainModelUnderAnyNoise() {
    assertThat(
            IntStream.range(0, 30)
                .filter(
                    seed -> {
                      Random random = new Random(seed);
                      double[] u = Plants.steps(random, 800);
                      double[] y =
                          Plants.noisy(
                              Plants.lag(Plants.valve(u), 0.8, 2),
                              0.04,
                              new double[] {0, 0.9, 0.999}[seed % 3],
                              random);
                      return AUTO.fit(Experiment.of(u, y)).blocks().loop().isPresent();
                    })
                .count())
        .isLessThanOrEqualTo(1);
  }
}
