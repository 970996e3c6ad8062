package hammerspark.estimators.refinement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.numerics.Vectors;
import org.junit.jupiter.api.Test;

class RoundingTest {
  @Test
  void theSlopesAreThoseOfTheCountedErrors() {
    Rounding rounding = new Rounding(0.5);
    double[] errors = {-3, -0.3, -0.2, 0, 0.1, 0.26, 7};
    double[] counted = rounding.counted(errors);
    assertThat(counted)
        .containsExactly(
            new double[] {-2.75745, -0.05745, -0.002, 0, 0.001, 0.01745, 6.75745}, within(1e-12));
    assertThat(rounding.telling(counted))
        .containsExactly(counted[0], counted[1], counted[5], counted[6]);
    double[] change = Vectors.plus(rounding.counted(Vectors.shifted(errors, 1e-6)), -1, counted);
    assertThat(rounding.slopes(errors).apply(Vectors.filled(7, 1e-6)))
        .containsExactly(change, within(1e-12));
  }
}
