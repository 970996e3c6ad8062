package hammerspark.jobs.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ErrorSumsTest {
  private static TableRow accuracy(double[] errors) {
    ErrorSums sums = new ErrorSums();
    SweepFits.Figure gain = SweepFits.FIGURES.get(0);
    for (double error : errors) {
      sums.add(
          gain,
          new TableRow()
              .set(gain.truth(), new double[] {2})
              .set(gain.estimate(), new double[] {2 + error}),
          MeanErrors.NONE,
          (byte) 0);
    }
    return sums.row();
  }

  @Test
  void theIntervalOfTheQuantileHoldsTheTrueOneInNineteenStudiesOfTwenty() {
    Random random = new Random(1);
    long held =
        IntStream.range(0, 1000)
            .mapToObj(
                study -> accuracy(DoubleStream.generate(random::nextGaussian).limit(300).toArray()))
            .filter(
                row ->
                    row.number(Accuracy.WITHIN_LOW) < 1.96 / 2
                        && 1.96 / 2 < row.number(Accuracy.WITHIN_HIGH))
            .count();
    assertThat(held).isBetween(935L, 985L);
  }

  @Test
  void grossFailuresAreCountedAndGaussianErrorsHaveNone() {
    double[] errors = DoubleStream.generate(new Random(1)::nextGaussian).limit(20_000).toArray();
    assertThat(accuracy(errors).get(Accuracy.GROSS)).isEqualTo(0L);
    TableRow spoilt = accuracy(Vectors.concat(errors, 300, -400));
    assertThat(spoilt.whole(Accuracy.GROSS)).isEqualTo(2);
    assertThat(spoilt.number(Accuracy.GROSS_SHARE)).isCloseTo(250 / 270.0, within(0.01));
    assertThat(spoilt.number(Accuracy.WITHIN)).isCloseTo(0.98, within(0.03));
  }
}
