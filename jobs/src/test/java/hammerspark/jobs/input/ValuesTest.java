package hammerspark.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.numerics.Vectors;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Signals whose numbers are not what the plant saw. */
class ValuesTest {
  private static final int ROWS = 600;

  @TempDir Path folder;

  private static double wave(int row) {
    return Math.rint(200 * Math.sin(row / 13.0) + 100 * Math.sin(row / 5.0)) / 10;
  }

  private Read read(IntToDoubleFunction u, String... options) throws IOException {
    return Read.one(
        Files.write(
            folder.resolve("log.csv"),
            Stream.concat(
                    Stream.of("t,u,y"),
                    IntStream.range(0, ROWS)
                        .mapToObj(row -> 2 * row + "," + u.applyAsDouble(row) + "," + wave(row)))
                .toList()),
        options);
  }

  @ParameterizedTest
  @CsvSource({
    "360, -180, 170, 1",
    "360, 0, -5, 1",
    "6.283185307179586, -3.141592653589793, 3.2, 0.02",
    "6553.6, 0, 4, 1",
    "65536, -32768, 32700, 10",
    "4294967296, 0, 0, 10"
  })
  void aJumpOfAWholeTurnIsTakenOut(double turn, double low, double centre, double scale)
      throws IOException {
    IntToDoubleFunction truth = row -> centre + scale * wave(row);
    Read read =
        read(
            row ->
                truth.applyAsDouble(row)
                    - turn * Math.floor((truth.applyAsDouble(row) - low) / turn));
    assertThat(read.codes()).containsExactly(Code.WRAPPED);
    assertThat(read.experiment().u())
        .containsExactly(IntStream.range(0, ROWS).mapToDouble(truth).toArray(), within(1e-6));
  }

  @Test
  void trueStepsOverTheWholeRangeStay() throws IOException {
    Random random = new Random(1);
    List<IntToDoubleFunction> signals =
        List.of(
            row -> row / 20 % 2 * 65_535,
            row -> random.nextDouble(360),
            row -> row % 7,
            row -> (row / 20 % 2 == 0 ? 3 : -3) + 0.03 * random.nextGaussian(),
            row -> row == 300 ? 65_535 : 500 + wave(row));
    for (IntToDoubleFunction signal : signals) {
      assertThat(read(signal).codes()).isEmpty();
    }
  }

  @Test
  void aTotalGivesItsRateAndAResetIsMissing() throws IOException {
    double[] rate = IntStream.range(0, ROWS).mapToDouble(row -> 40 + wave(row)).toArray();
    double[] total = Vectors.concat(new double[] {0}, Vectors.runningSums(Vectors.scaled(2, rate)));
    double[] read =
        read(row -> total[row] - (row > 400 ? total[401] : 0), "rate", "U").experiment().u();
    assertThat(read[400]).isNaN();
    read[400] = rate[400];
    assertThat(Arrays.copyOf(read, ROWS - 1))
        .containsExactly(Arrays.copyOf(rate, ROWS - 1), within(1e-9));
    assertThat(read(row -> row, "rate", "energy").problem())
        .contains("--rate names 'energy'", "u, y");
  }
}
