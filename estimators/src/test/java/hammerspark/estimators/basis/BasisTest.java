package hammerspark.estimators.basis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Samples;
import hammerspark.estimators.model.Scores;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BasisTest {
  private static double[] at(Basis basis, double input) {
    return Arrays.stream(basis.evaluate(new double[] {input})).mapToDouble(row -> row[0]).toArray();
  }

  @Test
  void hasTheTabulatedValues() {
    assertThat(at(Legendre.withTerms(5), 2))
        .containsExactly(new double[] {1, 2, 5.5, 17, 55.375}, within(1e-12));
    assertThat(at(Basis.parse("hermite:5"), 2)).containsExactly(1, 2, 3, 2, -5);
    assertThat(at(Basis.parse("monomial:3").over(10, 20), 17.5)).containsExactly(1, 0.5, 0.25);
    assertThat(at(Basis.parse("piecewise:3").over(0, 4), 3)).containsExactly(0, 0.5, 0.5);
    assertThat(at(Basis.parse("spline:4").over(0, 1), 0.5))
        .containsExactly(new double[] {1 / 48.0, 23 / 48.0, 23 / 48.0, 1 / 48.0}, within(1e-15));
  }

  @ParameterizedTest
  @ValueSource(strings = {"legendre:7", "hermite:6", "monomial:5", "piecewise:6", "spline:9"})
  void goesOnAsItsTangentAndHoldsAConstantAndALine(String text) {
    Basis basis = Basis.parse(text).over(2, 6);
    double[] c = Samples.normal(new Random(1), basis.terms());
    for (int side : new int[] {-1, 1}) {
      double edge = 4 + 2 * side;
      double[] f = basis.combine(c, new double[] {edge - side * 1e-7, edge, edge + side * 50});
      assertThat((f[2] - f[1]) / 50).isCloseTo((f[1] - f[0]) / 1e-7, within(1e-4));
    }
    double[] inputs = {-3, 2.3, 5.9, 11};
    assertThat(basis.combine(basis.constant(), inputs))
        .containsExactly(new double[] {1, 1, 1, 1}, within(1e-12));
    assertThat(
            Scores.fit(
                Vectors.scaled(
                    basis.combine(basis.line(), new double[] {5})[0],
                    new double[] {-7, -1.7, 1.9, 7}),
                basis.combine(basis.line(), inputs)))
        .isCloseTo(100, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "legendre:2",
        "legendre:64",
        "hermite:30",
        "monomial:9",
        "piecewise:6",
        "spline:9"
      })
  void aCurveIsTheWeightedSumOfItsFunctions(String text) {
    Random random = new Random(2);
    for (Basis basis : List.of(Basis.parse(text), Basis.parse(text).over(-1, 2))) {
      double[] c = Samples.normal(random, basis.terms());
      double[] inputs = Samples.normal(random, 101);
      double[] curve = basis.combine(c, inputs);
      for (int t = 0; t < inputs.length; t++) {
        double[] parts = Vectors.product(c, at(basis, inputs[t]));
        assertThat(curve[t]).isCloseTo(Vectors.sum(parts), within(1e-12 * Vectors.norm(parts)));
      }
      assertThat(basis.combine(c, new double[] {Double.NaN})[0]).isNaN();
      assertThatThrownBy(() -> basis.combine(new double[1], inputs))
          .hasMessageContaining(text + " needs that many coefficients");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "fourier:3,unknown basis family",
    "spline:3,4 to 64",
    "legendre,family:terms",
    "legendre:65,2 to 64"
  })
  void refusesWithTheRule(String text, String rule) {
    assertThatThrownBy(() -> Basis.parse(text)).hasMessageContaining(rule);
  }

  @Test
  void slopesAreThoseOfFiniteDifferencesInsideTheRangeAndBeyondIt() {
    Random random = new Random(1);
    for (int terms = 4; terms < 10; terms++) {
      for (String family :
          List.of("legendre", "hermite", "monomial", "piecewise", "spline", "natural")) {
        Basis unscaled = family.equals("natural") ? Basis.natural(terms) : Basis.of(family, terms);
        for (Basis basis : List.of(unscaled, unscaled.over(-1.2, 0.7))) {
          double[] c = Samples.normal(random, terms);
          double[] x = random.doubles(70, -2, 2).toArray();
          double[] rise =
              Vectors.plus(
                  basis.combine(c, Vectors.shifted(x, 1e-7)),
                  -1,
                  basis.combine(c, Vectors.shifted(x, -1e-7)));
          double[] slopes = Vectors.scaled(0.5e7, rise);
          assertThat(basis.slopes(c, x))
              .as("%s", basis)
              .containsExactly(slopes, within(1e-6 * Vectors.norm(slopes)));
        }
      }
    }
  }
}
