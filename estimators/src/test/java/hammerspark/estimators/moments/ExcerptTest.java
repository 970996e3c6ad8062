package hammerspark.estimators.moments;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Plants;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Review;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExcerptTest {
  private static final int ROWS = 200_000;
  private static final int MOST = 20_000;

  /** A logged input that flickers, and is stepped in some stretches of 2,000 rows. */
  private static double[] input(Random random, int... tests) {
    double[] u = Plants.signal(ROWS, row -> 0.003 * random.nextGaussian());
    for (int first : tests) {
      System.arraycopy(Plants.steps(random, 2000), 0, u, first, 2000);
    }
    return u;
  }

  private static boolean holds(List<Review.Rows> stretches, int first) {
    return stretches.stream().anyMatch(rows -> rows.from() <= first && rows.to() >= first + 2000);
  }

  private static int rows(List<Review.Rows> stretches) {
    return stretches.stream().mapToInt(rows -> rows.to() - rows.from()).sum();
  }

  @Test
  void eachInputsTestIsFoundWhereverItLiesAndQuietRowsGo() {
    for (int seed = 0; seed < 10; seed++) {
      Random random = new Random(seed);
      int first = random.nextInt(80_000);
      int second = 110_000 + random.nextInt(88_000);
      double[][] u = {input(random, first), Vectors.scaled(1e-3, input(random, second))};
      Experiment log = Experiment.ofInputs(u, Plants.lag(Vectors.plus(u[0], 1e3, u[1]), 0.9, 1));
      List<Review.Rows> chosen = Excerpt.forChoices(log, MOST);
      assertThat(holds(chosen, first) && holds(chosen, second))
          .as("seed %d: %s", seed, chosen)
          .isTrue();
      assertThat(rows(chosen)).isLessThan(MOST / 2);
      List<Review.Rows> fitted = Excerpt.forFit(log, MOST);
      assertThat(holds(fitted, first) && holds(fitted, second))
          .as("seed %d: %s", seed, fitted)
          .isTrue();
      assertThat(rows(fitted)).isBetween(MOST * 9 / 10, MOST);
    }
  }

  @Test
  void aRecordThatMovesThroughoutGivesItsFirstRowsInOnePiece() {
    double[] u = Plants.steps(new Random(1), ROWS);
    assertThat(Excerpt.forChoices(Experiment.of(u, Plants.lag(u, 0.9, 1)), MOST))
        .singleElement()
        .matches(rows -> rows.from() == 0 && rows.to() > 0.99 * MOST);
  }

  @Test
  void aSlowResponseIsKeptLongAfterItsStep() {
    double[] u = Plants.signal(ROWS, row -> row < 100_000 ? 0 : 1);
    assertThat(Excerpt.forChoices(Experiment.of(u, Plants.lag(u, Math.exp(-1 / 2000.0), 1)), MOST))
        .singleElement()
        .matches(rows -> rows.from() < 100_000 && rows.to() > 105_000);
  }

  @Test
  void aFreeRunHasForgottenOneStretchByTheNext() {
    double[] u = Plants.steps(new Random(2), 5000);
    Experiment joined =
        Excerpt.joined(
            Experiment.of(u, Plants.lag(u, 0.8, 1)),
            List.of(new Review.Rows(0, 800), new Review.Rows(3000, 3800)));
    double[] errors =
        Vectors.present(Vectors.plus(joined.y(), -1, Plants.lag(joined.heldInput(), 0.8, 1)));
    assertThat(errors).hasSize(1600);
    assertThat(Vectors.norm(errors)).isLessThan(1e-9);
  }

  @Test
  void aPoolGivesTheExperimentsInWhichEachInputMoves() {
    Random random = new Random(3);
    List<Experiment> pool = new ArrayList<>();
    for (int place = 0; place < 300; place++) {
      double[][] u = {
        place == 150 ? Plants.steps(random, 1000) : new double[1000],
        place == 299 ? Plants.steps(random, 1000) : new double[1000]
      };
      pool.add(Experiment.ofInputs(u, Vectors.plus(u[0], 1, u[1])));
    }
    Sample sample = Sample.of(Records.pooled(pool));
    assertThat(sample.rows()).isLessThanOrEqualTo(20_000);
    assertThat(RecordSummary.of(sample.records()).varying()).containsExactly(0, 1);
  }
}
