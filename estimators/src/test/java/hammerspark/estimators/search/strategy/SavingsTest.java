package hammerspark.estimators.search.strategy;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.estimators.refinement.Attempt;
import hammerspark.estimators.refinement.Refinement;
import hammerspark.estimators.refinement.Solution;
import hammerspark.estimators.search.SearchTrace;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import hammerspark.estimators.search.starts.Extensions;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where the search spares itself work, and where it must not. */
class SavingsTest {
  private static Searcher searcher(double[] u, double[] y) {
    return new Searcher(Spaces.of(u, y), new SearchTrace(true));
  }

  @ParameterizedTest
  @CsvSource({"0.05,false", "5,true"})
  void aSearchBeginsAnewOnlyIfTheRowsThatChangedHadMisledIt(double spike, boolean anew) {
    Random random = new Random(1);
    double[] u = Plants.steps(random, 600);
    double[] y = Plants.noisy(Plants.lag(u, 0.8, 1), 0.05, 0, random);
    Searcher clean = searcher(u, y);
    var unused =
        Candidates.of(searcher(u, Vectors.plus(y, spike, Vectors.unit(y.length, 300))))
            .resumed(clean);
    assertThat(clean.trace().lines().contains("searching for a Hammerstein model")).isEqualTo(anew);
  }

  @ParameterizedTest
  @CsvSource({"0.01,false", "0.3,true"})
  void whiteErrorsEndTheSearchOnlyIfTheyAreTooSmallToHideABlock(double noise, boolean goesOn) {
    int tried = 0;
    for (int seed = 0; seed < 5; seed++) {
      Random random = new Random(seed);
      double[] u = Plants.steps(random, 600);
      Experiment record = Experiment.of(u, Plants.noisy(Plants.lag(u, 0.8, 1), noise, 0, random));
      List<String> trace =
          Identification.automatic().withBlocks(Blocks.AUTO).withTrace(true).fit(record).trace();
      tried += trace.contains("trying an integrator") ? 1 : 0;
    }
    assertThat(tried > 2).isEqualTo(goesOn);
  }

  @Test
  void aRefinementGivesUpAtItsFirstHopelessPoint() {
    Random random = new Random(1);
    double[] u = Plants.steps(random, 600);
    Space space = Spaces.of(u, Plants.noisy(Plants.lag(u, 0.95, 1), 0.01, 0, random));
    Refinement refinement = space.refinement();
    Solution start =
        refinement.evaluate(Attempt.of(Spaces.lags(space, 1, 0.3), false)).orElseThrow();
    assertThat(refinement.refine(start, Refinement.Depth.FINE, reached -> true).cost())
        .isStrictlyBetween(
            2 * refinement.refine(start, Refinement.Depth.FINE).cost(), start.cost());
  }

  /**
   * A faint curve at the output takes about 1.5 % off the errors, which are either noise or a gain
   * that changes with time.
   */
  @ParameterizedTest
  @CsvSource({"0,true", "0.3,false"})
  void aFaintBlockCountsOnlyWhereThePlantHoldsNoOtherMisfit(double change, boolean counts) {
    int found = 0;
    for (int seed = 0; seed < 5; seed++) {
      Random random = new Random(seed);
      double[] u = Plants.signal(5000, t -> random.nextDouble(-1, 1));
      double[] x = Plants.lag(u, 0.5, 1);
      double[] y =
          Plants.signal(
              u.length,
              t ->
                  x[t]
                      + 0.17 * x[t] * x[t]
                      + change * u[Math.max(0, t - 1)] * Math.signum(t - 2500.5));
      Searcher searcher = searcher(u, Plants.noisy(y, change == 0 ? 0.18 : 0.04, 0, random));
      Solution linear = Spaces.refined(searcher.space(), Spaces.lags(searcher.space(), 1, 0.5));
      found +=
          new StructureSearch(searcher, new ArrayList<>(), false)
                  .richer(linear, List.of(Extensions.OUTPUT_CURVE))
                  .isEmpty()
              ? 0
              : 1;
    }
    assertThat(found > 2).isEqualTo(counts);
  }

  @ParameterizedTest
  @CsvSource({"0.99,false", "0.9999,true"})
  void aPoleThatOutlastsTheRecordEarnsAnIntegratorItsWalk(double pole, boolean wanted) {
    double[] u = Plants.steps(new Random(1), 600);
    Space space = Spaces.of(u, Plants.lag(u, pole, 1));
    assertThat(
            Extensions.named("integrator")
                .orElseThrow()
                .wanted(space, Spaces.evaluated(space, Spaces.lags(space, 1, pole), false)))
        .isEqualTo(wanted);
  }
}
