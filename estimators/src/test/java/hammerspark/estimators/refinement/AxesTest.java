package hammerspark.estimators.refinement;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Filters;
import hammerspark.estimators.numerics.Vectors;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AxesTest {
  private static final Rational SLOW =
      new Rational(
          new double[] {1, 0.5, -0.2, 0.1},
          Filters.product(
              List.of(
                  new double[] {1, -0.99}, new double[] {1, -1.9, 0.97}, new double[] {1, -0.8})));

  @Test
  void freeResponsesAlongTheAxesAreOrthogonal() {
    List<double[]> modes = new ArrayList<>(SLOW.freeResponses(20_000));
    assertThat(Vectors.dot(modes.get(0), modes.get(1)) / Vectors.dot(modes.get(0), modes.get(0)))
        .isGreaterThan(0.99);
    Axes.ofModes(SLOW).turn(modes);
    for (int i = 0; i < modes.size(); i++) {
      for (int j = 0; j < i; j++) {
        assertThat(
                Vectors.dot(modes.get(i), modes.get(j))
                    / Vectors.norm(modes.get(i))
                    / Vectors.norm(modes.get(j)))
            .isCloseTo(0, within(1e-6));
      }
    }
  }

  @Test
  void coordinatesLeadBackToTheirParameters() {
    Axes axes =
        Axes.of(Attempt.of(OutputModel.of(List.of(Chain.of(SLOW)), 0, Start.STEADY), false));
    assertThat(axes.coordinates(SLOW.parameters())).isNotEqualTo(SLOW.parameters());
    assertThat(axes.parameters(axes.coordinates(SLOW.parameters())))
        .containsExactly(SLOW.parameters(), within(1e-12));
  }
}
