package hammerspark.estimators.search;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Plants;
import hammerspark.estimators.refinement.Attempt;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ShortlistTest {
  /** The plant is 7 rows late, and its input stands still in the first half of the record. */
  private static Space record(int rows, int seed) {
    Random random = new Random(seed);
    double[] u = Plants.steps(random, rows);
    Arrays.fill(u, 0, rows / 2, 0.5);
    return Spaces.of(u, Plants.noisy(Plants.lag(u, 0.8, 7), 0.05, 0, random));
  }

  private static List<Integer> nominatedDelays(Space space, int first) {
    List<Attempt> attempts =
        IntStream.range(first, first + 15)
            .mapToObj(delay -> Attempt.of(Spaces.lags(space, delay, 0.7), false))
            .toList();
    return new Shortlist()
        .of(attempts, space, space.independent()).stream()
            .map(attempt -> attempt.model().delay())
            .toList();
  }

  @Test
  void aLivelyPartOfALongRecordNominatesTheBestWithoutAPassOverAllRows() {
    for (int seed = 0; seed < 10; seed++) {
      Space space = record(8000, seed);
      assertThat(nominatedDelays(space, 0)).hasSize(Walk.TRIES).startsWith(7);
      assertThat(space.refinement().evaluations()).isZero();
    }
  }

  @Test
  void aShortRecordKeepsEveryAttemptAndSoDoesADeadTimeThatFillsThePart() {
    assertThat(nominatedDelays(record(2000, 1), 0)).hasSize(15);
    assertThat(nominatedDelays(record(8000, 1), 1500)).hasSize(15);
  }
}
