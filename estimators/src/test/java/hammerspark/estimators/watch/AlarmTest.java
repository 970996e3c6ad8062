package hammerspark.estimators.watch;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.blocks.Chain;
import hammerspark.estimators.blocks.Curve;
import hammerspark.estimators.blocks.Delay;
import hammerspark.estimators.blocks.Noise;
import hammerspark.estimators.blocks.OutputModel;
import hammerspark.estimators.blocks.Rational;
import hammerspark.estimators.blocks.Start;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AlarmTest {
  private static final int ROWS = 1200;
  private static final int ONSET = 700;
  private static final double NOISE = 0.02;

  private static OutputModel plant(double gain, int delay, double offset) {
    return OutputModel.of(
        List.of(
            Chain.of(
                new Curve(Legendre.withTerms(3).over(-1, 1), new double[] {0, gain, 0.2 * gain}),
                new Delay(delay),
                new Rational(new double[] {0.15}, new double[] {1, -0.85}))),
        offset,
        Start.STEADY);
  }

  /** Watches a plant that becomes another, under noise with a pole, a spike and a gap. */
  private static Optional<Alarm> watched(OutputModel later, double pole, int seed) {
    Random random = new Random(seed);
    double[] u = new double[ROWS];
    for (int t = 1; t < ROWS; t++) {
      u[t] = t % 25 == 0 ? random.nextDouble(-1, 1) : u[t - 1];
    }
    OutputModel model = plant(1, 2, 0);
    double[] y = model.simulate(new double[][] {u});
    System.arraycopy(later.simulate(new double[][] {u}), ONSET, y, ONSET, ROWS - ONSET);
    double variance = NOISE * NOISE * (1 - pole * pole);
    double noise = 0;
    for (int t = 0; t < ROWS; t++) {
      noise = pole * noise + Math.sqrt(variance) * random.nextGaussian();
      y[t] += noise + (t == 300 ? 20 * NOISE : t >= 400 && t < 440 ? Double.NaN : 0);
    }
    return Alarm.of(
        model.withNoise(new Noise(new double[] {1}, new double[] {1, -pole}, variance)),
        Experiment.of(u, y),
        40,
        Vectors.filled(ROWS, NOISE),
        0,
        List.of("u"));
  }

  @Test
  void colouredNoiseASpikeAndAGapAreNoFault() {
    for (int seed = 0; seed < 200; seed++) {
      assertThat(watched(plant(1, 2, 0), seed % 2 == 0 ? 0.5 : 0.98, seed)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"1,2,0.1,y has a bias of", "0.8,2,0,the gain has fallen", "1,7,0,rows later"})
  void aFaultIsNamedWithItsStart(double gain, int delay, double offset, String words) {
    for (int seed = 0; seed < 20; seed++) {
      Alarm alarm = watched(plant(gain, delay, offset), 0.7, seed).orElseThrow();
      assertThat(alarm.how()).contains(words);
      assertThat(alarm.row()).isBetween(ONSET - 100, ONSET + 130);
    }
  }
}
