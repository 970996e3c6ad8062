package hammerspark.estimators.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class RateLimitTest {
  @Test
  void followsItsInputNoFasterThanItsWidthInEachUnitOfTime() {
    double[] u = {5, 5, 8, 8, 8, 7.5, 0, 0};
    assertThat(new RateLimit(0.25, 4).simulate(u, Start.STEADY))
        .containsExactly(5, 5, 6, 7, 8, 7.5, 6.5, 5.5);
    assertThat(new RateLimit(2, 1).simulate(u, Start.REST))
        .containsExactly(2, 4, 6, 8, 8, 7.5, 5.5, 3.5);
  }

  @Test
  void isTheSameLimitInAnotherUnitOfTime() {
    assertThat(new RateLimit(3, 1).inTime(60)).isEqualTo(new RateLimit(0.05, 60));
  }

  @Test
  void refusesAWidthThatIsNotPositive() {
    assertThatThrownBy(() -> new RateLimit(0, 1)).hasMessageContaining("width");
    assertThat(new RateLimit(1, 1).with(new double[] {-1})).isEmpty();
  }
}
