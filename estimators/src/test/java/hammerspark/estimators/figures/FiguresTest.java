package hammerspark.estimators.figures;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Plants;
import hammerspark.estimators.basis.Basis;
import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Block;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Integrator;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.RateLimit;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Extent;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.moments.RecordSummary;
import hammerspark.estimators.moments.Records;
import hammerspark.estimators.moments.Sample;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FiguresTest {
  private static final Basis LINE = Legendre.withTerms(2).over(-1, 1);
  private static final Curve SQUARE =
      Curve.through(
          Legendre.withTerms(3).over(-1, 1), new double[] {-1, 0, 1}, new double[] {-1, 0, 3});
  private static final Rational LAG =
      new Rational(new double[] {2 * (1 - Math.exp(-0.1))}, new double[] {1, -Math.exp(-0.1)});

  private final double[] u = Plants.steps(new Random(1), 3000);

  private Sample sample(OutputModel model) {
    return Sample.of(Records.of(Experiment.of(u, model.simulate(u))));
  }

  private Channel channel(Block... blocks) {
    OutputModel model = OutputModel.of(List.of(Chain.of(blocks)), 5, Start.STEADY);
    return Channels.of(
            Fit.of(model, new Extent(50, 1, true)),
            RecordSummary.of(sample(model).records()),
            sample(model))
        .get(0);
  }

  @Test
  void theGainIsTheChordOfTheCurveTimesThatOfTheFilter() {
    Channel found = channel(SQUARE, new Delay(4), LAG);
    // The curve is 2 u + u^2.
    assertThat(found.gain()).isCloseTo(2 * (2 + found.from() + found.to()), within(1e-9));
    assertThat(found.timeConstant()).isCloseTo(10, within(0.01));
    assertThat(found.deadTime()).isCloseTo(3, within(0.01));
    assertThat(found.importance()).isCloseTo(1, within(1e-6));
  }

  @Test
  void behindAnIntegratorTheGainIsASlopeAndAResponseThatReturnsIsNoLag() {
    Curve straight = new Curve(LINE, LINE.line());
    assertThat(channel(straight, new Delay(1), new Integrator(), LAG).gain())
        .isCloseTo(2, within(1e-9));
    Channel returning =
        channel(straight, new Delay(1), new Rational(new double[] {1, -1}, LAG.a()));
    assertThat(returning.peak()).isCloseTo(1, within(1e-9));
    assertThat(returning.timeConstant()).isNaN();
  }

  @Test
  void aRateLimitSlowsTheStepAndLeavesTheGain() {
    Channel free = channel(SQUARE, new Delay(1), LAG);
    Channel limited = channel(new RateLimit(0.02, 1), SQUARE, new Delay(1), LAG);
    assertThat(limited.gain()).isEqualTo(free.gain());
    assertThat(limited.timeConstant() + limited.deadTime()).isBetween(45.0, 70.0);
  }

  @ParameterizedTest
  @CsvSource({"0.7,0", "8,2.5", "400,90"})
  void theNearestLagToALagIsThatLag(double lag, double dead) {
    FirstOrderLag found =
        FirstOrderLag.nearest(
            Plants.signal(
                (int) (dead + 12 * lag), t -> 1 - Math.exp(-Math.max(0, t - dead) / lag)));
    assertThat(found.timeConstant()).isCloseTo(lag, withinPercentage(0.5));
    assertThat(found.deadTime()).isCloseTo(dead, within(0.005 * lag));
  }

  @Test
  void theStandardScaleLeavesTheOutputAndFixesEachLevelAndGain() {
    OutputModel sandwich =
        OutputModel.of(
            List.of(Chain.of(LAG.times(-0.4), SQUARE, new Delay(1), LAG)), 5, Start.STEADY);
    OutputModel wiener =
        OutputModel.of(List.of(Chain.of(SQUARE, new Delay(1), LAG)), 5, Start.STEADY)
            .withOutput(
                Chain.of(new Curve(Legendre.withTerms(3).over(-2, 6), new double[] {1, -3, 0.5})));
    UnaryOperator<OutputModel> scaled =
        model -> StandardScale.of(Fit.of(model, new Extent(50, 1, true)), sample(model)).blocks();
    for (OutputModel model : List.of(sandwich, wiener)) {
      assertThat(scaled.apply(model).simulate(u)).containsExactly(model.simulate(u), within(1e-8));
    }
    assertThat(scaled.apply(sandwich).input(0).prefilter().orElseThrow().steady(1))
        .isCloseTo(1, within(1e-12));
    OutputModel standard = scaled.apply(wiener);
    assertThat(Vectors.deviation(standard.sum(u))).isCloseTo(1, within(1e-9));
    assertThat(standard.output().steady(1)).isGreaterThan(standard.output().steady(-1));
  }
}
