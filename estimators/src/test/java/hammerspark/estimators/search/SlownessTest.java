package hammerspark.estimators.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.numerics.Filters;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;

class SlownessTest {
  private static final Slowness OF_1000_ROWS = new Slowness(1000);

  private static Chain poles(double... a) {
    return Chain.of(Poles.unitGain(a));
  }

  @Test
  void aFastPoleIsNearlyFreeAndNoneCostsMoreThanAnIntegrator() {
    double integrator = OF_1000_ROWS.price(Chain.of(new Integrator()));
    assertThat(integrator).isCloseTo(24, within(0.1));
    assertThat(OF_1000_ROWS.price(poles(1, -0.9))).isLessThan(0.2);
    assertThat(OF_1000_ROWS.price(poles(1, -0.995))).isBetween(5.0, integrator);
    assertThat(OF_1000_ROWS.price(poles(1, -0.999999))).isEqualTo(integrator);
    assertThat(OF_1000_ROWS.in(poles(1, -0.9))).isFalse();
    assertThat(OF_1000_ROWS.in(poles(1, -0.995))).isTrue();
  }

  @Test
  void onlyTwoPolesThatOutlastTheRecordAndHardlyRingDrawATrend() {
    DoubleFunction<Chain> ringing =
        angle -> poles(1, -2 * 0.9999 * Math.cos(angle), 0.9999 * 0.9999);
    assertThat(OF_1000_ROWS.trend(ringing.apply(0.005))).isPositive();
    assertThat(
            OF_1000_ROWS.trend(
                Chain.of(new Integrator(), Poles.unitGain(new double[] {1, -0.9999}))))
        .isPositive();
    assertThat(OF_1000_ROWS.trend(ringing.apply(0.3))).isZero();
    assertThat(OF_1000_ROWS.trend(poles(Filters.multiply(new double[] {1, -0.9999}, 1, -0.99))))
        .isZero();
  }
}
