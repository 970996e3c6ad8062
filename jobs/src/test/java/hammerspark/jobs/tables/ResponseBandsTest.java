package hammerspark.jobs.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ResponseBandsTest {
  @Test
  void deviationsKeepTwoDigitsAtEverySize() {
    double[] values =
        new Random(1).doubles(2000, -30, 30).map(power -> Math.pow(10, power)).toArray();
    values[0] = 0;
    values[1] = Double.MIN_VALUE;
    float[] rounded = ResponseBands.rounded(values);
    for (int i = 0; i < values.length; i++) {
      assertThat(rounded[i]).isEqualTo(new BigDecimal(values[i], new MathContext(2)).floatValue());
    }
  }

  @Test
  void noneAreKeptUnlessAllFitAFloat() {
    assertThat(ResponseBands.rounded(new double[] {1, 1e39})).isEmpty();
    assertThat(ResponseBands.rounded(new double[] {Double.NaN, 1})).isEmpty();
  }
}
