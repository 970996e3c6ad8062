package hammerspark.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.numerics.Filters;
import hammerspark.jobs.input.layout.Labels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One log, as loggers, panels and dashboards save it. Only the signals' names are given. */
class SavedFormsTest {
  private static final int ROWS = 400;
  private static final LocalDateTime START = LocalDateTime.of(2025, 3, 4, 23, 59, 30);
  private static final double[] U =
      IntStream.range(0, ROWS).mapToDouble(k -> 20 + k / 50 * 37 % 60).toArray();
  private static final double[] Y = Filters.apply(new double[] {0, 0.2}, new double[] {1, -0.8}, U);

  @TempDir Path folder;

  private static String lines(IntFunction<String> line) {
    return IntStream.range(0, ROWS)
        .mapToObj(line)
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("\n", "", "\n"));
  }

  private static String signals(int row) {
    return U[row] + "," + Y[row];
  }

  private static String at(String pattern, double seconds) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ROOT)
        .format(START.plusNanos(Math.round(seconds * 1e9)));
  }

  private Read read(String content, String... more) throws IOException {
    return Read.one(
        Files.writeString(folder.resolve("log.csv"), content),
        Stream.concat(Stream.of("u", "pump", "y", "level"), Stream.of(more))
            .toArray(String[]::new));
  }

  private Read whole(String content, double step, Code... codes) throws IOException {
    Read read = read(content);
    assertThat(read.codes()).as("%s", read.warnings()).containsExactly(codes);
    assertThat(read.experiment().u()).containsExactly(U, within(1e-9));
    assertThat(read.experiment().y()).containsExactly(Y, within(1e-9));
    assertThat(read.sampleTime()).isCloseTo(step, withinPercentage(0.01));
    return read;
  }

  @ParameterizedTest
  @ValueSource(strings = {"time/s", "Run_Time(s)", "Uptime", "t_sec", "Seconds"})
  void aClockIsKnownByAHintAndItsValues(String name) throws IOException {
    whole(
        "No,Dwell time,"
            + name
            + ",pump,level\n"
            + lines(k -> k + "," + k % 7 + "," + k / 4.0 + "," + signals(k)),
        0.25);
  }

  @Test
  void whereTheClockIsInDoubtTheUserIsTold() throws IOException {
    assertThat(
            whole("x,pump,level\n" + lines(k -> k / 4.0 + "," + signals(k)), 0.25, Code.CLOCK)
                .warnings()
                .get(0))
        .contains("'x' was taken");
    assertThat(
            whole(
                    "Step time,Test time,pump,level\n"
                        + lines(k -> k % 100 + "," + 2 * k + "," + signals(k)),
                    2)
                .labels()
                .time())
        .isEqualTo("Test time");
    for (String columns : List.of("a,b", "Stempel,b")) {
      Read read =
          read(
              columns
                  + ",pump,level\n"
                  + lines(
                      k ->
                          (columns.startsWith("a") ? k / 4.0 + "," + 3 * k : at("HH:mm", k) + ",0")
                              + ","
                              + signals(k)));
      assertThat(read.sampleTime()).isNaN();
      assertThat(read.warnings()).singleElement().asString().contains("not clear", "--time");
    }
    assertThat(read("No,pump,level\n" + lines(k -> k + "," + signals(k))).codes()).isEmpty();
    assertThat(
            read("x,pump,level\n" + lines(k -> k / 4.0 + "," + signals(k)), "time", "none").codes())
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "MMM d, yyyy HH:mm:ss",
        "EEEE, d MMMM yyyy h:mm:ss a",
        "MMMM d'th' yyyy, HH:mm:ss.SSS",
        "EEE MMM ppd HH:mm:ss 'UTC' yyyy",
        "ddMMMyyyy:HH:mm:ss",
        "yyyy年M月d日 H:mm:ss",
        "yyyyMMdd'T'HHmmss'Z'",
        "yyyyMMdd_HHmmss",
        "'DT#'yyyy-MM-dd-HH:mm:ss",
        "dd.MM.yyyy HH.mm.ss",
        "yyyyMMddHHmmss"
      })
  void aTimestampIsReadInAnyCommonSpelling(String form) throws IOException {
    Read read =
        whole("Stamp,pump,level\n" + lines(k -> '"' + at(form, 7 * k) + "\"," + signals(k)), 7);
    assertThat(read.whole().timeOf(0)).isEqualTo((double) START.toEpochSecond(ZoneOffset.UTC));
  }

  @Test
  void minutesAndDaysAreReadAsSuch() throws IOException {
    whole(
        "t,pump,level\n" + lines(k -> at("mm:ss.S", k / 2.0) + "," + signals(k)), 0.5, Code.CLOCK);
    whole("t,pump,level\n" + lines(k -> k / 24 + " days " + k % 24 + ":00:00," + signals(k)), 3600);
  }

  @Test
  void digitsThatSpellATimeAreNoCount() throws IOException {
    whole("t,pump,level\n" + lines(k -> at("yyyyMMddHHmm,", 1800 * k) + signals(k)), 1800);
    whole("t,pump,level\n" + lines(k -> at("yyyyMMdd,", 86_400 * k) + signals(k)), 86_400);
    whole(
        "day,t,pump,level\n" + lines(k -> at("yyyyMMdd,HH:mm:ss,", 36_000 * k) + signals(k)),
        36_000);
    for (String date : List.of("yyyyMMdd", "dd/MM/yyyy")) {
      Read read =
          whole(
              "day,t,pump,level\n" + lines(k -> at(date + ",HHmmss,", 3000 * k) + signals(k)),
              3000,
              Code.CLOCK);
      assertThat(read.whole().timeOf(0)).isEqualTo((double) START.toEpochSecond(ZoneOffset.UTC));
    }
    assertThat(
            read("t,pump,level\n"
                    + lines(k -> (k == 9 ? "lost," : at("yyyyMMddHHmmss,", 30 * k)) + signals(k)))
                .sampleTime())
        .isEqualTo(30);
    // These counts spell times in every row, but are even as they stand.
    for (int step : new int[] {1, 100}) {
      assertThat(
              read("t,pump,level\n" + lines(k -> k < 50 ? step * k + "," + signals(k) : ""))
                  .sampleTime())
          .isEqualTo(step);
    }
    String stamps =
        IntStream.range(0, 1100)
            .mapToObj(k -> at("yyyyMMddHHmmss,", k) + "1,2\n")
            .collect(Collectors.joining());
    assertThat(read("t,pump,level\n" + stamps + "20250305001790,1,2\n").problem())
        .contains("line 1102", "20250305001790 is no yyyymmddhhmmss");
  }

  @Test
  void aClockInAnUnknownSpellingIsNotDroppedInSilence() throws IOException {
    Read read =
        read("Wann,pump,level\n" + lines(k -> at("d 'März' yyyy HH'h'mm''ss,", k) + signals(k)));
    assertThat(read.sampleTime()).isNaN();
    assertThat(read.warnings())
        .singleElement()
        .asString()
        .contains("'Wann' may be the clock", "4 März 2025");
    assertThat(read("Lot,pump,level\n" + lines(k -> "A1-" + k / 100 + "," + signals(k))).codes())
        .isEmpty();
  }

  @Test
  void theTagsAreFoundBehindManyRowsOfOthers() throws IOException {
    String others = lines(k -> k + ",site,other," + k % 7 + ",bar").repeat(3);
    whole(
        "t,Ort,Stelle,Zahl,Einheit\n"
            + others
            + lines(k -> k + ",site,pump," + U[k] + ",%")
            + lines(k -> k + ",site,level," + Y[k] + ",mm"),
        1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bar(g)", "in. H2O", "1/min", "min⁻¹", "N-m"})
  void aUnitMayHoldMarksAndASignMayStandApart(String unit) throws IOException {
    Read read = whole("t,pump,level\n" + lines(k -> k + ",+ " + U[k] + "," + Y[k] + " " + unit), 1);
    assertThat(read.labels().signal(1).title()).isEqualTo("level (" + unit + ")");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 0.25, 1.5})
  void aDateATimeAndMillisecondsAreJoined(double step) throws IOException {
    String log =
        "Day,Clock,Part,pump,level\n"
            + lines(k -> at("dd/MM/yyyy,HH:mm:ss,SSS", k * step) + "," + signals(k));
    assertThat(whole(log, step).whole().timeOf(0))
        .isEqualTo((double) START.toEpochSecond(ZoneOffset.UTC));
    assertThat(read(log, "to", "23:59:33").experiment().rows()).isEqualTo(1 + (int) (3 / step));
    whole(
        "Rate:,10,,\nKind:,Time,pump,level\nGain:,1,1,1\n"
            + lines(k -> "Row," + at("yyyy/MM/dd HH:mm:ss;SSS", k * step) + "," + signals(k)),
        step);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 2})
  void aLongTableIsFoundByItsTagsAndGetsTheBestOfItsClocks(double step) throws IOException {
    BiFunction<Integer, String, String> row =
        (k, reading) ->
            reading
                + ","
                + at("yyyy-MM-dd HH:mm:ss", 0)
                + ","
                + at("dd.MM.yyyy HH:mm:ss", k * step)
                + ",1,"
                + (4.5e10 + k * step / 0.0864);
    Read read =
        whole(
            "Who,What,From,When,Validity,Time_ms\n"
                + lines(k -> row.apply(k, "pump," + U[k]) + "\n" + row.apply(k, "level," + Y[k])),
            step);
    assertThat(read.whole().timeOf(0))
        .isCloseTo((double) START.toEpochSecond(ZoneOffset.UTC), within(1e-3));
  }

  @Test
  void aUnitInEveryCellIsTheUnitOfItsSignal() throws IOException {
    Read wide = whole("t,pump,level\n" + lines(k -> k + " s," + U[k] + "%," + Y[k] + " m³/h"), 1);
    assertThat(
            List.of(
                wide.labels().time(),
                wide.labels().signal(0).title(),
                wide.labels().signal(1).title()))
        .containsExactly("t (s)", "pump (%)", "level (m³/h)");
    whole(
        "t;id;reading\n"
            + lines(
                k ->
                    (k + ";pump;" + U[k] + " %\n" + k + ";level;" + Y[k] + " °C")
                        .replace('.', ',')),
        1);
  }

  @ParameterizedTest
  @CsvSource({"OFF,ON", "false,true", "idle,heating", "parked,Running"})
  void twoWordsAreZeroAndOne(String off, String on) throws IOException {
    Read read =
        read(
            "t,pump,level\n"
                + lines(
                    k ->
                        k
                            + ","
                            + (k == 9 ? "unavailable" : U[k] > 45 ? on : off)
                            + ","
                            + (k == 5 ? "-inf" : Y[k])));
    assertThat(read.experiment().u())
        .isEqualTo(
            IntStream.range(0, ROWS)
                .mapToDouble(k -> k == 9 ? Double.NaN : U[k] > 45 ? 1 : 0)
                .toArray());
    assertThat(read.experiment().y(5)).isNaN();
    assertThat(read.codes()).containsExactly(Code.TWO_STATES, Code.BAD_CELLS);
    assertThat(read.warnings().get(1)).startsWith("2 bad cells");
  }

  @Test
  void namesComeFromTheirLineAndSettingsAreNoSamples() throws IOException {
    Read read =
        whole(
            "Logger,CR6,7\nStamp,pump,level\nTS,%,mm\nRaw,Smp,Avg\nRange,100,250\n"
                + lines(k -> at("yyyy-MM-dd HH:mm:ss", k) + "," + signals(k)),
            1);
    assertThat(read.labels().outputs()).containsExactly(new Labels.Label("level", "level (mm)"));
    assertThat(
            read("No,pump,level\nOffset,0,0\nScale,1,1\n" + lines(k -> k + "," + signals(k)))
                .experiment()
                .u())
        .isEqualTo(U);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-9})
  void anEventGivesTheLaterInput(double early) throws IOException {
    for (double jump : new double[] {0, 1}) {
      whole(
          "t,pump,level\n"
              + lines(
                  k ->
                      (k > 0 && U[k] != U[k - 1]
                              ? (k - early) + "," + U[k - 1] + "," + (Y[k] - jump) + "\n"
                              : "")
                          + k
                          + ","
                          + signals(k)),
          1,
          Code.DUPLICATE_ROWS);
    }
  }

  @Test
  void aLogOfChangesIsHeldOnItsOwnTicks() throws IOException {
    Random random = new Random(4);
    double[] y = Arrays.stream(Y).map(Math::rint).toArray();
    BiFunction<String, double[], String> changes =
        (name, values) ->
            lines(
                k ->
                    k == 0 || k == ROWS - 1 || values[k] != values[k - 1]
                        ? name + "," + values[k] + "," + (60 * k + random.nextDouble())
                        : "");
    String log = "id,state,time\n" + changes.apply("level", y) + changes.apply("pump", U);
    Read read = read(log);
    assertThat(read.sampleTime()).isCloseTo(60, withinPercentage(0.5));
    assertThat(read.experiment().u()).isEqualTo(U);
    assertThat(read.experiment().y()).isEqualTo(y);
  }

  @ParameterizedTest
  @CsvSource({"5,25", "10,20", "5,3"})
  void aLogThatSlowsDownKeepsItsSlowRowsAndItsInput(int slow, int fast) throws IOException {
    IntPredicate kept = k -> k % 50 < fast || k % slow == 0 || k == ROWS - 1;
    Read read = read("t,pump,level\n" + lines(k -> kept.test(k) ? k + "," + signals(k) : ""));
    assertThat(read.experiment().u()).isEqualTo(U);
    assertThat(read.experiment().y())
        .isEqualTo(
            IntStream.range(0, ROWS).mapToDouble(k -> kept.test(k) ? Y[k] : Double.NaN).toArray());
  }

  @Test
  void rowsThatWereLostHideTheirInput() throws IOException {
    Random random = new Random(1);
    for (IntPredicate kept :
        List.<IntPredicate>of(k -> k % 25 < 18, k -> k == 0 || random.nextDouble() > 0.3)) {
      assertThat(
              read("t,pump,level\n" + lines(k -> kept.test(k) ? k + "," + signals(k) : "")).codes())
          .containsExactly(Code.DROPPED_ROWS);
    }
  }

  @Test
  void theOnlyQualityOfAWideTableCountsForItsWholeRow() throws IOException {
    Read read =
        read(
            "t,pump,level,note,quality\n"
                + lines(k -> k + "," + signals(k) + ",x," + (k == 7 ? "Bad" : "Good")));
    assertThat(List.of(read.experiment().u(7), read.experiment().y(7))).containsOnly(Double.NaN);
    assertThat(
            read("t,pump,quality,level\n"
                    + lines(k -> k + "," + U[k] + (k == 7 ? ",Bad," : ",Good,") + Y[k]))
                .experiment()
                .y())
        .isEqualTo(Y);
  }

  @Test
  void rowsOutOfOrderAndTimesWithAZoneAreNotMended() throws IOException {
    IntUnaryOperator dealt = k -> k % 200 * 2 + k / 200;
    whole(
        "t,pump,level\n"
            + lines(k -> 10 * dealt.applyAsInt(k) + "," + signals(dealt.applyAsInt(k))),
        10);
    assertThat(
            read("t,pump,level\n"
                    + lines(
                        k ->
                            at("yyyy-MM-dd HH:mm:ss'Z'", 60 * (k < 200 ? k : k - 60))
                                + ","
                                + signals(k)))
                .problem())
        .contains("duplicate time");
  }
}
