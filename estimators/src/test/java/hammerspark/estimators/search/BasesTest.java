package hammerspark.estimators.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.Plants;
import hammerspark.estimators.Samples;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BasesTest {
  private final Random random = new Random(1);

  /** Returns a basis in hand of some size, which is straight over most of any signal. */
  private static Basis sized(int terms) {
    return Basis.natural(terms).over(0.2, 0.8);
  }

  private Bases over(double[] u) {
    return over(u, 0);
  }

  private Bases over(double[] u, double noisePole) {
    Space space = Spaces.of(u, Plants.noisy(u, 0.1, noisePole, random));
    return Bases.over(u, space, Spaces.refined(space, Spaces.lags(space, 0, 0.1)));
  }

  @Test
  void slowErrorsLeaveRoomForFewerTerms() {
    double[] u = random.doubles(2000).toArray();
    assertThat(over(u, 0).near(sized(12), null, 64)).anyMatch(basis -> basis.terms() > 20);
    assertThat(over(u, 0.99).near(sized(12), null, 64))
        .isNotEmpty()
        .allMatch(basis -> basis.terms() <= 10);
  }

  @Test
  void aFreeChoiceHasLowPolynomialsAndSplinesThatLeaveTheTailsStraight() {
    double[] u = Samples.normal(random, 4000);
    List<Basis> bases = over(u).near(sized(8), null, 64);
    assertThat(bases)
        .filteredOn(basis -> !basis.local())
        .extracting(Basis::terms)
        .contains(2)
        .allMatch(terms -> terms <= 6);
    assertThat(bases)
        .filteredOn(Basis::local)
        .isNotEmpty()
        .allSatisfy(basis -> assertThat(basis.high()).isCloseTo(2.054, within(0.15)));
  }

  @Test
  void aGivenFamilyIsKept() {
    assertThat(over(random.doubles(4000).toArray()).near(sized(6), "hermite", 64))
        .extracting(Basis::toString)
        .contains("hermite:2", "hermite:10")
        .allMatch(name -> name.startsWith("hermite"));
  }

  @Test
  void fewLevelsFixFewTermsOfAPolynomialAndTwoOnlyALine() {
    Bases bases = over(random.ints(2000, 0, 4).asDoubleStream().toArray());
    assertThat(bases.near(sized(4), null, 4))
        .filteredOn(basis -> !basis.local())
        .extracting(Basis::terms)
        .containsExactly(2, 3, 4);
    assertThat(bases.near(sized(4), null, 4)).anyMatch(basis -> basis.terms() > 4);
    assertThat(bases.near(sized(4), null, 2)).extracting(Basis::terms).containsExactly(2);
  }

  @Test
  void aStoredSplineIsTheSameCurveInsideItsRangeAndBeyond() {
    Curve natural = new Curve(Basis.natural(7).over(2, 5), Samples.normal(random, 7));
    Curve stored =
        Bases.stored(OutputModel.of(List.of(Chain.of(natural)), 0, Start.STEADY))
            .input(0)
            .curve()
            .orElseThrow();
    double[] x = Vectors.grid(-3, 10, 50);
    assertThat(stored.basis()).hasToString("spline:9");
    assertThat(stored.at(x)).containsExactly(natural.at(x), within(1e-8));
    // It has no curvature where it becomes straight.
    double[] near = natural.at(2, 2.001, 2.002);
    assertThat((near[0] - 2 * near[1] + near[2]) / 1e-6).isCloseTo(0, within(0.3));
  }

  @Test
  void aNoiseModelGivesTheRoomBackWhereTheSignalIsFasterThanTheErrors() {
    double[] u = random.doubles(2000).toArray();
    Space space = Spaces.of(u, Plants.noisy(u, 0.1, 0.99, random));
    Noise slow = new Noise(new double[] {1}, new double[] {1, -0.9}, 0);

    Bases bases =
        Bases.over(u, space, Spaces.refined(space, Spaces.lags(space, 0, 0.1).withNoise(slow)));

    assertThat(bases.near(sized(12), null, 64)).anyMatch(basis -> basis.terms() > 20);
  }
}
