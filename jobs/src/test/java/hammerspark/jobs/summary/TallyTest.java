package hammerspark.jobs.summary;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.TableRow;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TallyTest {
  private static TableRow summary(int parts, int limit, int scenario) {
    List<Tally> tallies = Stream.generate(() -> new Tally(limit)).limit(parts).toList();
    IntStream.range(0, 100_000)
        .forEach(
            run ->
                tallies
                    .get(run % parts)
                    .add(run, Tally.levelOf("snr=" + scenario + ",run=" + run)));
    return tallies.stream().reduce(Tally::absorb).orElseThrow().summary();
  }

  @Test
  void isExactUpToItsLimit() {
    assertThat(summary(3, 100_000, 0).asMap())
        .containsEntry("exact", true)
        .containsEntry("median", 49_999.5)
        .containsEntry("p25", 24_999.75);
  }

  @Test
  void pastItsLimitTheQuantilesAreCloseAndDoNotDependOnTheParts() {
    TableRow row = summary(1, 10_000, 0);
    assertThat(row.asMap()).containsEntry("exact", false).containsEntry("count", 100_000L);
    assertThat(row.number(Summaries.MEAN)).isCloseTo(49_999.5, within(1e-6));
    assertThat(row.number(Summaries.MEDIAN))
        .isEqualTo(summary(7, 10_000, 0).number(Summaries.MEDIAN));
    // One value in 16 is kept, and the median of n uniform values has a deviation of 0.5 / sqrt(n).
    double meanSquare =
        IntStream.range(0, 50)
            .mapToDouble(
                scenario ->
                    Math.pow(
                        summary(2, 10_000, scenario).number(Summaries.MEDIAN) / 100_000 - 0.5, 2))
            .average()
            .orElseThrow();
    assertThat(Math.sqrt(meanSquare)).isCloseTo(0.5 / Math.sqrt(6250), withinPercentage(30));
  }
}
