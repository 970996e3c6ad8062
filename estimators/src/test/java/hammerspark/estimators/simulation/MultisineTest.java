package hammerspark.estimators.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MultisineTest {
  private static double[] drawn(String settings, int run) {
    return Multisine.parse(settings, 300).draw(new Streams(1, "", run).open("input"), 300);
  }

  @ParameterizedTest
  @CsvSource({
    "phases=random, 1",
    "phases=schroeder, 1",
    "lines=odd, 2",
    "phases=schroeder lines=odd, 2"
  })
  void aPeriodHasExactlyTheLinesAndTheSizeThatWereAskedFor(String settings, int step) {
    for (int run = 0; run < 5; run++) {
      double[] signal = drawn("period=128 band=0.0390625:0.2 rms=3 " + settings, run);
      double[] period = Arrays.copyOf(signal, 128);
      Complex[] spectrum =
          new FastFourierTransformer(DftNormalization.STANDARD)
              .transform(period, TransformType.FORWARD);
      assertThat(IntStream.rangeClosed(0, 64).filter(k -> spectrum[k].abs() > 1e-9).toArray())
          .containsExactly(IntStream.iterate(5, k -> k <= 25, k -> k + step).toArray());
      assertThat(spectrum[5].abs()).isCloseTo(spectrum[25].abs(), within(1e-9));
      assertThat(Vectors.norm(period) / Math.sqrt(128)).isCloseTo(3, within(1e-12));
      assertThat(Arrays.copyOfRange(signal, 128, 256)).containsExactly(period);
    }
  }

  @Test
  void schroedersPhasesKeepThePeaksLow() {
    assertThat(Vectors.magnitudes(drawn("phases=schroeder", 0)))
        .satisfies(sizes -> assertThat(sizes[Vectors.peak(sizes)]).isLessThan(2));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "period=2",
        "band=0.3:0.2",
        "band=0:0.6",
        "period=10 band=0.01:0.05",
        "rms=0",
        "phase=random"
      })
  void wrongSettingsAreRefused(String settings) {
    assertThatThrownBy(() -> drawn(settings, 0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("multisine");
  }
}
