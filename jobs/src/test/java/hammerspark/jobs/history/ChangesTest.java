package hammerspark.jobs.history;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.jobs.tables.FitStatus;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The test for change alone, on rows of known plants with honest error bars. */
class ChangesTest {
  /** The row of a lag behind gain (u + bend u^2), over a span of u. */
  private static TableRow window(
      int week, double gain, double bend, double lag, double from, double deviation) {
    double slope = gain * (1 + bend * (2 * from + 1));
    String model =
        "{\"inputs\":[{\"name\":\"u\",\"low\":-1,\"high\":1,\"blocks\":[{\"type\":\"curve\",\"basis\":\"monomial:3\",\"low\":-1,\"high\":1,\"c\":[0,"
            + gain
            + ","
            + gain * bend
            + "]},{\"type\":\"taps\",\"g\":[1]}]}],\"offset\":0,\"start\":\"steady\"}";
    return FitStatus.withFindings(new TableRow(), List.of())
        .set(Fits.EXPERIMENT, "loop")
        .set(Fits.VERDICT, "good")
        .set(Fits.INPUTS, List.of("u"))
        .set(Fits.WINDOW_START, (double) week)
        .set(Fits.LAGS, 1)
        .set(Fits.STRIDE, 1)
        .set(Fits.MODEL, model)
        .set(Fits.GAIN, new double[] {slope})
        .set(Fits.GAIN_SD, new double[] {deviation})
        .set(Fits.GAIN_FROM, new double[] {from})
        .set(Fits.GAIN_TO, new double[] {from + 1})
        .set(Fits.TIME_CONSTANT, new double[] {lag})
        .set(Fits.TIME_CONSTANT_SD, new double[] {0.2})
        .set(Fits.DEAD_TIME, new double[] {2})
        .set(Fits.DEAD_TIME_SD, new double[] {0.2});
  }

  private static TableRow window(int week, double gain, double deviation) {
    return window(week, gain, 0, 10, -0.5, deviation);
  }

  private static List<TableRow> year(IntFunction<TableRow> week) {
    return Changes.marked(IntStream.range(0, 52).mapToObj(week).toList());
  }

  private static List<Long> changed(List<TableRow> rows) {
    return rows.stream()
        .filter(row -> FitStatus.codes(row).contains("changed"))
        .map(row -> row.whole(Fits.WINDOW_START))
        .toList();
  }

  @Test
  void aFallOfAFifthIsFoundOnceAndAnUnchangedLoopIsLeftAlone() {
    Random random = new Random(1);
    int found = 0;
    int alarms = 0;
    for (int loop = 0; loop < 100; loop++) {
      List<Long> weeks =
          changed(
              year(
                  week ->
                      window(week, (week < 30 ? 1 : 0.8) + 0.03 * random.nextGaussian(), 0.03)));
      found += weeks.equals(List.of(30L)) || weeks.equals(List.of(31L)) ? 1 : 0;
      alarms +=
          changed(year(week -> window(week, 1 + 0.03 * random.nextGaussian(), 0.03))).isEmpty()
              ? 0
              : 1;
    }
    assertThat(found).isGreaterThanOrEqualTo(92);
    assertThat(alarms).isLessThanOrEqualTo(5);
  }

  @Test
  void aCurveThatIsSeenOverOtherSpansHasNotChanged() {
    assertThat(
            changed(
                year(
                    week ->
                        window(week, 1, 0.45, 10, week < 20 ? -1 : week < 40 ? -0.6 : 0, 0.001))))
        .isEmpty();
  }

  @Test
  void theLagAndTheCurveCountToo() {
    List<TableRow> rows =
        year(week -> window(week, 1, week < 40 ? 0 : 0.6, week < 20 ? 10 : 14, -0.5, 0.005));
    assertThat(changed(rows)).containsExactly(20L, 40L);
    assertThat(rows.get(20).text(Fits.MESSAGE)).contains("time constant went from 10 to 14");
    assertThat(rows.get(40).text(Fits.MESSAGE)).contains("curve bends differently, by 15 %");
  }

  @Test
  void slowWearAddsUpAndATrifleIsNotReported() {
    assertThat(changed(year(week -> window(week, 1 - 0.002 * week, 0.001)))).hasSize(1);
    assertThat(changed(year(week -> window(week, week < 30 ? 1 : 0.97, 0.001)))).isEmpty();
  }

  @Test
  void aPlantThatAlwaysWaversHasNotChanged() {
    assertThat(
            changed(
                year(
                    week ->
                        window(
                            week,
                            1
                                + Math.min(1, week / 4.0)
                                    * 0.04
                                    * Math.sin(2.4 * week)
                                    * (week < 12 ? 1 : 1.6),
                            0.001))))
        .isEmpty();
  }

  @Test
  void theMarkOfAnOddLastWindowGoesWhenTheNextDoesNotBearItOut() {
    List<TableRow> rows = new ArrayList<>(year(week -> window(week, week < 51 ? 1 : 0.88, 0.02)));
    assertThat(changed(rows)).containsExactly(51L);
    rows.add(window(52, 1, 0.02));
    assertThat(Changes.marked(rows))
        .allMatch(
            row ->
                row.text(Fits.STATUS).equals("ok")
                    && !row.has(Fits.CHANGE)
                    && !row.has(Fits.MESSAGE));
  }
}
