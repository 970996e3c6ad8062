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
    assertThat(rounding.counted(errors))
        .containsExactly(
            new double[] {-2.775, -0.075, -0.02, 0, 0.01, 0.035, 6.775}, within(1e-12));
    double[] change =
        Vectors.plus(rounding.counted(Vectors.shifted(errors, 1e-6)), -1, rounding.counted(errors));
    assertThat(rounding.slopes(errors).apply(Vectors.filled(7, 1e-6)))
        .containsExactly(change, within(1e-12));
  }
}
