package hammerspark.estimators.findings;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Samples;
import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.model.Fit;
import hammerspark.estimators.model.Verdict;
import hammerspark.estimators.numerics.Vectors;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RunningTotalTest {
  private static double[] signal(IntToDoubleFunction value) {
    return IntStream.range(0, 2000).mapToDouble(value).toArray();
  }

  @Test
  void aMetersTotalIsNamedAndItsModelIsUnusable() {
    for (int seed = 0; seed < 3; seed++) {
      double[] levels = new Random(seed).doubles(40, 0, 2).toArray();
      double[] power = signal(row -> levels[row / 50]);
      double[] y = Samples.lag(power, 0.9, 2, 0.02, seed).y();
      Fit fit = Identification.automatic().fit(Experiment.of(Vectors.runningSums(power), y));
      assertThat(fit.verdict()).contains(Verdict.UNUSABLE);
      assertThat(fit.findings().get(0).code()).isEqualTo(Code.RUNNING_TOTAL);
    }
  }

  @Test
  void aRampAStaircaseAWarmUpAndASawAreNoTotals() {
    assertThat(
            List.<IntToDoubleFunction>of(
                row -> row / 7.0,
                row -> Math.floor(row / 7.3),
                row -> Math.floor(row / 100.0),
                row -> 1 - Math.exp(-row / 300.0),
                row -> row % 170))
        .noneMatch(value -> RunningTotal.isTotal(signal(value)));
  }
}
