package hammerspark.estimators.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Plants;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.search.Space;
import hammerspark.estimators.search.Spaces;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InputMovesTest {
  private static final int HOLD = 150;

  private static Space toAndFro(int moves) {
    double[] u = Plants.signal(HOLD * (moves + 1), t -> (t / HOLD) % 2);
    return Spaces.of(u, Plants.lag(u, 0.9, 1));
  }

  private static InputMoves of(Space space) {
    return InputMoves.of(Spaces.lags(space, 1, 0.9), space.sample()).get(0);
  }

  private static double odds(int moves, int from, int rows) {
    Space space = toAndFro(moves);
    Sample without = space.sample().map(one -> one.withoutOutput(from, from + rows));
    return of(space).oddsOfAnswer(space.sample(), without);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 20})
  void equalMovesAreCounted(int moves) {
    assertThat(of(toAndFro(moves)).count()).isCloseTo(moves, withinPercentage(1));
  }

  @Test
  void aStretchThatBeginsWithOneOfFewMovesIsLikelierAnAnswerThanAnUpset() {
    assertThat(odds(3, 2 * HOLD + 2, 60)).isGreaterThan(3);
  }

  @Test
  void aStretchIsAnUpsetIfItBeginsAtRestOrIfManyOtherMovesAreObeyed() {
    assertThat(odds(3, 2 * HOLD + 60, 60)).isLessThan(1e-3);
    assertThat(odds(60, 2 * HOLD + 2, 60)).isLessThan(0.02);
  }

  @Test
  void aPlantMayAnswerOneMoveAheadOfItsDeadTime() {
    Space space = toAndFro(3);
    Sample without = space.sample().map(one -> one.withoutOutput(2 * HOLD + 2, 2 * HOLD + 62));
    InputMoves late = InputMoves.of(Spaces.lags(space, 25, 0.9), space.sample()).get(0);
    assertThat(late.oddsOfAnswer(space.sample(), without)).isGreaterThan(0.5);
  }

  @Test
  void aLargeMoveThatIsObeyedIsStillOnlyOneMove() {
    double[] levels = {0, 0.25, -1};
    double[] u = Plants.signal(3 * HOLD, t -> levels[t / HOLD]);
    Space space = Spaces.of(u, Plants.lag(u, 0.9, 1));
    Sample without = space.sample().map(one -> one.withoutOutput(HOLD + 2, HOLD + 62));
    assertThat(of(space).oddsOfAnswer(space.sample(), without)).isGreaterThan(1);
  }

  @Test
  void aSpikeAtAMoveIsNoStretch() {
    assertThat(odds(3, 2 * HOLD + 2, 2)).isZero();
  }
}
