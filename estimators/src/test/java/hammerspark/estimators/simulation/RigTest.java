package hammerspark.estimators.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.numerics.Vectors;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RigTest {
  private static final Scenario SCENARIO =
      new Scenario(
          100,
          1500,
          30,
          InputSignal.parse("gaussian"),
          2,
          Nonlinearity.parse("saturation:1.5"),
          0,
          0);
  private static final Streams STREAMS = new Streams(1, "rig", 0);

  @Test
  void thePapersRigDrawsThePapersExperimentAndACleanOneBesideIt() {
    Run drawn = Rig.PAPER.run(SCENARIO, Given.nothing(SCENARIO.input()), STREAMS);
    assertThat(drawn.experiment().y()).isEqualTo(SCENARIO.draw(STREAMS).experiment().y());
    assertThat(drawn.fresh().u()).isNotEqualTo(drawn.experiment().u());
    assertThat(drawn.fresh().y())
        .containsExactly(
            drawn
                .parts()
                .get(0)
                .linearBlock()
                .filter(Plants.each(drawn.fresh().u(), u -> Math.max(-1.5, Math.min(1.5, u))), 1),
            within(1e-12));
  }

  @Test
  void aClosedLoopObeysThePlantAndShowsFeedback() {
    Run open =
        new Rig(1, Blocks.HAMMERSTEIN, 1, 0)
            .run(SCENARIO, Given.nothing(SCENARIO.input()), STREAMS);
    Run closed =
        new Rig(1, Blocks.HAMMERSTEIN, 1, 1)
            .run(SCENARIO, Given.nothing(SCENARIO.input()), STREAMS);
    Function<Run, double[]> noise =
        drawn ->
            Vectors.plus(
                drawn.experiment().y(),
                -1,
                drawn
                    .parts()
                    .get(0)
                    .linearBlock()
                    .filter(
                        Plants.each(drawn.experiment().u(), u -> Math.max(-1.5, Math.min(1.5, u))),
                        1));
    assertThat(noise.apply(closed)).containsExactly(noise.apply(open), within(1e-9));
    assertThat(Math.pow(Vectors.deviation(noise.apply(open)), 2))
        .isCloseTo(2 * open.noiseVariance(), withinPercentage(15));
    double[] answer = Vectors.plus(closed.experiment().u(), -1, open.experiment().u());
    double[] y = open.experiment().y();
    assertThat(Vectors.magnitudes(answer))
        .containsExactly(
            Plants.each(
                closed.experiment().y(),
                value ->
                    Vectors.deviation(open.experiment().u())
                        * Math.abs(Math.tanh((value - Vectors.mean(y)) / Vectors.deviation(y)))),
            within(1e-9));
  }
}
