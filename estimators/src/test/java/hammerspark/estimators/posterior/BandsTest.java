package hammerspark.estimators.posterior;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import hammerspark.estimators.Plants;
import hammerspark.estimators.blocks.Blocks;
import hammerspark.estimators.model.Channel;
import hammerspark.estimators.model.Experiment;
import hammerspark.estimators.numerics.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BandsTest {
  /**
   * Of 100 intervals that each hold in 95 %, fewer than 89 do so once in 200 draws. True deviations
   * give errors with a root mean square of one.
   */
  @ParameterizedTest
  @EnumSource(names = {"HAMMERSTEIN", "WIENER"})
  @Tag("slow")
  void theGainsOfTwoInputsLieInTheirBandsWhichAreNotIdle(Blocks blocks) {
    DoubleUnaryOperator sensor = x -> blocks == Blocks.WIENER ? x + 0.2 * x * x : x;
    double[] errors =
        IntStream.range(0, 50)
            .mapToObj(seed -> new Random(7919L * seed + 1))
            .flatMapToDouble(
                random -> {
                  double[][] inputs = {Plants.steps(random, 400), Plants.steps(random, 400)};
                  double[] gains = {1, -0.5};
                  double[] y =
                      Plants.each(
                          Vectors.plus(
                              Plants.lag(inputs[0], 0.8, 1),
                              gains[1],
                              Plants.lag(inputs[1], 0.5, 2)),
                          sensor);
                  List<Channel> found =
                      Identification.automatic()
                          .withBlocks(blocks)
                          .fit(Experiment.ofInputs(inputs, Plants.noisy(y, 0.05, 0, random)))
                          .review()
                          .channels();
                  return IntStream.range(0, 2)
                      .mapToDouble(
                          input -> {
                            Channel own = found.get(input);
                            double other = gains[1 - input] * found.get(1 - input).median();
                            double change =
                                sensor.applyAsDouble(other + gains[input] * own.to())
                                    - sensor.applyAsDouble(other + gains[input] * own.from());
                            return Math.abs(own.gain() - change / (own.to() - own.from()))
                                / own.gainDeviation();
                          });
                })
            .sorted()
            .toArray();
    assertThat(Arrays.stream(errors).filter(error -> error < 1.96).count())
        .isGreaterThanOrEqualTo(89);
    assertThat(Vectors.norm(errors) / Math.sqrt(errors.length)).isBetween(0.6, 1.25);
    assertThat(errors[errors.length - 1]).isLessThan(4.5);
  }
}
