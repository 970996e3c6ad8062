package hammerspark.estimators.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Backlash;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.figures.StepTest;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TuningTest {
  private static Curve curve(double... legendre) {
    return new Curve(Legendre.withTerms(legendre.length).over(-1, 1), legendre);
  }

  private static Rational lag(double rows) {
    double pole = Math.exp(-1 / rows);
    return new Rational(new double[] {1 - pole}, new double[] {1, -pole});
  }

  private static Valve valve(Doubt doubt, Block... blocks) {
    return new Valve(
        OutputModel.of(List.of(Chain.of(blocks)), 0, Start.STEADY),
        new StepTest(0, new double[] {-0.8}, 0.8),
        -1,
        1,
        List.of(),
        doubt);
  }

  private static Valve valve(Block... blocks) {
    return valve(Doubt.NONE, blocks);
  }

  /** The peak of the sensitivity of a lag with a dead time, straight from the formulas. */
  private static double peak(Controller law, double gain, double rows, int delay) {
    double pole = Math.exp(-1 / rows);
    double most = 0;
    for (double frequency = 1e-4; frequency < Math.PI; frequency *= 1.002) {
      Complex q = new Complex(0, -frequency).exp();
      Complex move = Complex.ONE.subtract(q);
      Complex own =
          move.multiply(law.ti())
              .reciprocal()
              .add(1)
              .add(move.multiply(law.td()).divide(move.multiply(law.filterTime()).add(1)));
      Complex plant =
          new Complex(0, -frequency * delay)
              .exp()
              .multiply(gain * (1 - pole))
              .divide(q.multiply(-pole).add(1));
      most = Math.max(most, 1 / own.multiply(law.kp()).multiply(plant).add(1).abs());
    }
    return most;
  }

  @ParameterizedTest
  @CsvSource({"2,1", "2,20", "10,2", "10,10", "60,3", "60,40", "300,8"})
  void aPiDoesAtLeastAsWellAsSimcAtTheSamePeak(double rows, int delay) {
    Valve valve = valve(curve(0, 3), new Delay(delay), lag(rows));
    Tuning simc =
        Tuning.ofGiven(
            valve, new Controller(rows / (3 * 2 * delay), Math.min(rows, 8 * delay), 0, 0));
    Tuning ours = Tuning.of(valve, new Goal(false, simc.margins().peak(), false));
    assertThat(simc.margins().peak())
        .isCloseTo(peak(simc.controller(), 3, rows, delay), withinPercentage(0.5));
    assertThat(peak(ours.controller(), 3, rows, delay)).isLessThan(1.005 * simc.margins().peak());
    assertThat(ours.error()).isLessThan(1.005 * simc.error());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, -1})
  void thePeakHoldsWhereTheValveIsSteepestAndATableOrADerivativeLowersTheError(double sign) {
    // The slope is 1 + 0.75 u, which is 1.72 over the last 4 % of the range.
    Valve valve = valve(curve(0, sign, sign * 0.25), new Delay(5), lag(20));
    Tuning pi = Tuning.of(valve, Goal.USUAL);
    Tuning pid = Tuning.of(valve, new Goal(true, 1.6, false));
    for (Tuning one : List.of(pi, pid)) {
      assertThat(peak(one.controller(), sign * 1.72, 20, 5)).isCloseTo(1.6, within(0.01));
    }
    assertThat(pid.error()).isLessThan(0.9 * pi.error());
    assertThat(Tuning.of(valve, new Goal(false, 1.6, true)).error()).isLessThan(0.8 * pi.error());
  }

  @Test
  void aDoubtfulGainGetsAWeakerController() {
    Block[] blocks = {curve(0, 1), new Delay(5), lag(20)};
    Controller law =
        Tuning.of(valve(Doubt.ofFigures(0.2, 20, 0, 0, new double[0][]), blocks), Goal.USUAL)
            .controller();
    assertThat(peak(law, 1.25, 20, 5)).isBetween(1.55, 1.6);
  }

  /** The doubt grows by 0.2 for each unit of u away from a tested level, where the gain is one. */
  @Test
  void aCurveThatIsOpenBetweenItsLevelsGetsAWeakerControllerAndADoubtfulOffsetDoesNot() {
    Block[] blocks = {curve(0, 1), new Delay(5), lag(20)};
    Controller open =
        Tuning.of(
                valve(Doubt.NONE.withSteady(new double[] {0, 0.1, 0, 0.1, 0}), blocks), Goal.USUAL)
            .controller();
    Controller shifted =
        Tuning.of(valve(Doubt.NONE.withSteady(new double[] {0.1, 0.1, 0.1}), blocks), Goal.USUAL)
            .controller();

    assertThat(peak(open, 1.25, 20, 5)).isBetween(1.55, 1.6);
    assertThat(peak(shifted, 1, 20, 5)).isBetween(1.55, 1.61);
  }

  @Test
  void aLevelLoopAlsoHoldsWhereItsCurveIsSteeperBetweenTheLevels() {
    Doubt open = Doubt.NONE.withSteady(new double[] {0, 0.001, 0, 0.001, 0});
    Controller law =
        Tuning.of(valve(open, curve(0, 0.01), new Delay(5), new Integrator(), lag(20)), Goal.USUAL)
            .controller();
    Valve steeper = valve(curve(0, 0.0125), new Delay(5), new Integrator(), lag(20));
    assertThat(Tuning.ofGiven(steeper, law).margins().peak()).isBetween(1.55, 1.6);
  }

  @Test
  void aLevelStaysStableWhenItsValveLosesGain() {
    Controller law =
        Tuning.of(
                valve(curve(0, 0.01), new Delay(1), new Integrator(), lag(60)),
                new Goal(true, 1.6, false))
            .controller();
    for (double left : new double[] {0.3, 0.03, 0.003, 0.0003}) {
      Valve weaker = valve(curve(0, 0.01 * left), new Delay(1), new Integrator(), lag(66));
      assertThat(Tuning.ofGiven(weaker, law).margins().peak()).isFinite();
    }
  }

  @Test
  void aResonanceAndAnInverseResponseSettleAtBothEnds() {
    for (Rational filter :
        List.of(
            new Rational(new double[] {0.09}, new double[] {1, -1.85, 0.94}),
            new Rational(new double[] {-0.2, 0.22}, new double[] {1, -1.7, 0.72}))) {
      Valve valve = valve(curve(0, 1, 0.2), new Delay(2), filter);
      Tuning tuning = Tuning.of(valve, Goal.USUAL);
      for (boolean upper : List.of(false, true)) {
        int rows = 3 * ClosedLoop.rows(valve, tuning.controller());
        ClosedLoop run = ClosedLoop.of(valve, tuning.controller(), tuning.table(), upper, rows);
        assertThat(run.y()[2 * rows - 1]).isCloseTo(run.setpoint()[2 * rows - 1], within(1e-3));
      }
    }
  }

  @Test
  void aGainThatChangesSignIsRefusedAndWidePlayOrASlowValveIsInDoubt() {
    assertThatThrownBy(() -> Tuning.of(valve(curve(0, 1, 0.6), new Delay(1), lag(5)), Goal.USUAL))
        .hasMessageContaining("changes its sign");
    assertThat(
            Obstacles.doubt(valve(new Backlash(0.1), curve(0, 1), new Delay(1), lag(5)))
                .orElseThrow())
        .contains("play of 0.100");
    assertThat(
            Obstacles.doubt(valve(new RateLimit(0.01, 1), curve(0, 1), new Delay(1), lag(5)))
                .orElseThrow())
        .contains("slow");
    assertThat(Obstacles.doubt(valve(new Backlash(0.01), curve(0, 1), new Delay(1), lag(5))))
        .isEmpty();
  }

  @Test
  void oneRowAtATimeGivesTheWholeRun() {
    OutputModel model =
        valve(
                new Backlash(0.2),
                new RateLimit(0.3, 1),
                lag(2),
                curve(0.5, 1, 0.3),
                new Delay(3),
                lag(6))
            .model();
    double[] u = new Random(1).doubles(200, -1, 1).toArray();
    Stepper stepper = new Stepper(model, new double[] {u[0]});
    assertThat(Arrays.stream(u).map(value -> stepper.step(new double[] {value})).toArray())
        .containsExactly(model.simulate(new double[][] {u}), within(1e-12));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 2})
  void theControllerOfALogIsRecoveredAndAnOperatorIsNone(double td) {
    Controller law = new Controller(-0.7, 12, td, td / 4);
    for (int seed = 0; seed < 20; seed++) {
      Random random = new Random(seed);
      Running running = new Running(law, -1.2, 1.2, 0, 0);
      double[] setpoint = new double[1500];
      double[] y = new double[setpoint.length];
      double[] u = new double[setpoint.length];
      double[] byHand = new double[setpoint.length];
      double state = 0;
      for (int t = 1; t < y.length; t++) {
        state = 0.9 * state - 0.1 * u[t - 1];
        setpoint[t] = t % 100 == 0 ? random.nextDouble(-1, 1) : setpoint[t - 1];
        byHand[t] = t % 7 == 0 ? random.nextDouble() : byHand[t - 1];
        y[t] = state + 0.02 * random.nextGaussian();
        u[t] = Math.rint(1e3 * running.step(setpoint[t] - y[t])) / 1e3;
      }
      Controller found = Recovery.of(setpoint, y, u).orElseThrow().controller();
      assertThat(found.kp()).isCloseTo(law.kp(), withinPercentage(3));
      assertThat(found.ti()).isCloseTo(law.ti(), withinPercentage(3));
      assertThat(found.td()).isCloseTo(td, within(0.1));
      assertThat(Recovery.of(setpoint, y, byHand)).isEmpty();
    }
  }

  /**
   * The curve is u^3, and the slope of a straight line that the record cannot rule out is added to
   * it.
   */
  @Test
  void aTableThatHurriesAcrossAFlatPlaceAllowsForTheSlopeThatItMayHave() {
    double slope = 0.3;
    double[][] covariance = {{0, 0, 0, 0}, {0, slope * slope, 0, 0}, {0, 0, 0, 0}, {0, 0, 0, 0}};
    Valve valve =
        valve(
            Doubt.ofFigures(0, 0, 0, 0, covariance), curve(0, 0.6, 0, 0.4), new Delay(5), lag(20));
    Tuning tuning = Tuning.of(valve, new Goal(false, 1.6, true));
    assertThat(peak(tuning.controller(), slope * tuning.table().slope(valve.around(0)), 20, 5))
        .isBetween(1.3, 1.6);
  }
}
