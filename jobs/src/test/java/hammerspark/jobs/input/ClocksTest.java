package hammerspark.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Clocks that can be read in more than one way, or that are spread over columns. */
class ClocksTest {
  private static final int ROWS = 1500;
  private static final LocalDateTime START = LocalDateTime.of(2024, 3, 14, 8, 0);

  @TempDir Path folder;

  private Read read(String head, IntFunction<String> clock) throws IOException {
    return Read.one(
        Files.write(
            folder.resolve("log.csv"),
            Stream.concat(
                    Stream.of(head + ",pump,level"),
                    IntStream.range(0, ROWS)
                        .mapToObj(row -> clock.apply(row) + "," + row / 40 % 3 + "," + row))
                .toList()),
        "u",
        "pump",
        "y",
        "level");
  }

  private static String at(String pattern, double seconds) {
    return DateTimeFormatter.ofPattern(pattern, Locale.ENGLISH)
        .format(START.plusNanos(Math.round(seconds * 1e9)));
  }

  private static void assertEven(Read read, double first, double step, Code... codes) {
    assertThat(read.codes()).as("%s", read.warnings()).containsExactly(codes);
    assertThat(read.whole().timeOf(0)).isCloseTo(first, within(1e-6));
    assertThat(read.sampleTime()).isCloseTo(step, withinPercentage(1e-3));
    assertThat(read.experiment().y())
        .containsExactly(IntStream.range(0, ROWS).asDoubleStream().toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "time|yy-MM-dd HH:mm|60|0",
        "time|yy/MM/dd HH:mm|3600|0",
        "time|yy.MM.dd HH:mm:ss|50|0",
        "time|dd-MM-yy HH:mm|60|0",
        "time|MM/dd/yy|86400|-28800",
        "time|yy-MM-dd|86400|-28800",
        "time|dd-MMM-yy HH:mm|60|0",
        "time|yyyy-MM-dd HH:mm:ss 'CET'|1|-3600",
        "time|yyyy-MM-dd HH:mm:ss 'CEST'|1|-7200",
        "time|yyyy-MM-dd HH:mm:ss 'EST'|1|18000",
        "time|yyyy-MM-dd HH:mm:ss 'GMT+01:00'|1|-3600",
        "time|yyyy-MM-dd HH:mm:ss 'UTC-3'|1|10800",
        "time|yyyy-MM-dd'T'HH:mm:ss'+01:00[Europe/Berlin]'|1|-3600",
        "time|yyyy-MM-dd HH:mm:ss '[Europe/Berlin]'|1|-3600",
        "time|EEE MMM dd yyyy HH:mm:ss 'GMT+0100 (CET)'|1|-3600",
        "Year,Month,Day,Hour,Minute|yyyy,M,d,H,m|600|0",
        "day,month,year,hour,min,sec|d,M,yyyy,H,m,s|7|0",
        "YY,MM,DD,hh,mm|yyyy,MM,dd,HH,mm|60|0",
        "a,b,c,d,e,f|yyyy,M,d,H,m,s|10|0",
        "date,hour,minute|yyyy-MM-dd,H,m|900|0"
      })
  void aTimestampIsReadSoThatTheClockRunsEvenly(
      String head, String pattern, double step, double shift) throws IOException {
    assertEven(
        read(head, row -> at(pattern, row * step)),
        (double) START.toEpochSecond(ZoneOffset.UTC) + shift,
        step);
  }

  @Test
  void aYearOfTwoDigitsPassesTheEndOfItsCentury() throws IOException {
    LocalDateTime eve = LocalDateTime.of(1999, 12, 31, 12, 0);
    assertEven(
        read(
            "time",
            row ->
                DateTimeFormatter.ofPattern("MM/dd/yy HH:mm", Locale.ROOT)
                    .format(eve.plusMinutes(row))),
        (double) eve.toEpochSecond(ZoneOffset.UTC),
        60);
  }

  @Test
  void monthlyRowsAreNotTakenForDays() throws IOException {
    Read read =
        read(
            "time",
            row ->
                DateTimeFormatter.ofPattern("MM/dd/yyyy", Locale.ROOT)
                    .format(LocalDate.of(1900, 1, 1).plusMonths(row)));
    assertThat(read.sampleTime()).isCloseTo(30.44 * 86_400, withinPercentage(0.1));
  }

  @Test
  void twoPartsAreMinutesAndSecondsOnceTheyPassADayAndTheReadingIsNamed() throws IOException {
    IntFunction<String> clock = row -> String.format(Locale.ROOT, "%d:%02d", row / 60, row % 60);
    assertEven(read("time", clock), 0, 1, Code.CLOCK);
    assertEven(read("time (mm:ss)", clock), 0, 1);
    assertEven(read("time (hh:mm)", clock), 0, 60);
    assertEven(read("time", row -> at("HH:mm", 60.0 * row)), 8 * 3600, 60);
  }

  @ParameterizedTest
  @CsvSource({
    "stamp.sec;stamp.nanosec, 1e9, 0.02",
    "tv_sec;tv_usec, 1e6, 0.25",
    "secs;nsecs, 1e9, 1.5",
    "time;ms, 1e3, 0.1"
  })
  void secondsAndTheirFractionAreOneClock(String names, double parts, double step)
      throws IOException {
    assertEven(
        read(
            names.replace(';', ','),
            row -> {
              long ticks = Math.round((0.37 + row * step) * parts);
              return (1_700_000_000 + ticks / (long) parts) + "," + ticks % (long) parts;
            }),
        1_700_000_000.37,
        step);
  }

  @ParameterizedTest
  @ValueSource(strings = {"T (°C)", "T [K]", "T", "t (degF)"})
  void aRisingTemperatureIsNoClock(String name) throws IOException {
    assertEven(
        read("Date," + name, row -> at("yyyy-MM-dd HH:mm:ss,", 60.0 * row) + (20 + row / 170.0)),
        (double) START.toEpochSecond(ZoneOffset.UTC),
        60);
  }

  @Test
  void hourlyRowsOverTheAutumnChangeAreMended() throws IOException {
    ZonedDateTime start = ZonedDateTime.of(2025, 10, 1, 0, 0, 0, 0, ZoneId.of("Europe/Berlin"));
    assertEven(
        read("time", row -> start.plusHours(row).toLocalDateTime().toString()),
        (double) start.toLocalDateTime().toEpochSecond(ZoneOffset.UTC),
        3600,
        Code.CLOCK);
    List<String> lines = new ArrayList<>(Files.readAllLines(folder.resolve("log.csv")));
    Collections.reverse(lines.subList(1, lines.size()));
    assertEven(
        Read.one(Files.write(folder.resolve("newest.csv"), lines)),
        (double) start.toLocalDateTime().toEpochSecond(ZoneOffset.UTC),
        3600,
        Code.CLOCK);
    assertEven(
        read("time", row -> start.plusHours(row).toLocalDateTime() + "[Europe/Berlin]"),
        (double) start.toEpochSecond(),
        3600);
  }

  @Test
  void anIntervalIsSeconds() throws IOException {
    assertEven(
        read(
            "time",
            row ->
                String.format(
                    Locale.ROOT,
                    "INTERVAL '0 00:%02d:%04.1f' DAY TO SECOND",
                    row / 120,
                    row % 120 / 2.0)),
        0,
        0.5);
    assertEven(read("time", row -> Duration.ofMillis(500L * row - 2000).toString()), -2, 0.5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"time\": T, \"pump\": U, \"level\": Y}",
        "{\"level\":Y,\"note\":\"a, b\",\"pump\":U,\"time\":T}",
        "time:T,pump:U,level:Y",
        "T pump=U level=Y",
        "time: T\tpump: U %\tlevel: Y"
      })
  void linesThatNameTheirValuesAreATable(String form) throws IOException {
    Path file =
        Files.write(
            folder.resolve("log.jsonl"),
            IntStream.range(0, ROWS)
                .mapToObj(
                    row ->
                        form.replace("T", row / 2.0 + "")
                            .replace("U", row / 40 % 3 + "")
                            .replace("Y", row + ""))
                .toList());
    assertEven(Read.read(file, 20_000, "u", "pump", "y", "level").get(0), 0, 0.5);
  }

  @Test
  void seldomReadingsGoToTheNearestRowOfTheInputs() throws IOException {
    List<String> lines = new ArrayList<>(List.of("t,u,y"));
    for (int row = 0; row < ROWS; row++) {
      lines.add(60 * row + "," + Math.sin(row) + ",");
      lines.addAll(row % 45 == 7 ? List.of(60 * row + 40 + ",," + row) : List.of());
    }
    Read read = Read.one(Files.write(folder.resolve("log.csv"), lines));
    assertThat(read.sampleTime()).isEqualTo(60);
    assertThat(Arrays.copyOfRange(read.experiment().y(), 52, 55))
        .containsExactly(Double.NaN, 52, Double.NaN);
  }

  @Test
  void anOutageInALogOfChangesIsAGap() throws IOException {
    Random random = new Random(1);
    List<String> lines = new ArrayList<>(List.of("t,u,y"));
    int outage = 0;
    for (int row = 0, time = 0;
        row < ROWS;
        row++, time += row == 700 ? 600 : random.nextInt(10) == 0 ? random.nextInt(5, 30) : 1) {
      outage = row < 700 ? time : outage;
      lines.add(time + "," + row / 50 % 2 + "," + Math.abs(row % 100 - 50) / 10.0);
    }
    Experiment read = Read.one(Files.write(folder.resolve("log.csv"), lines)).experiment();
    assertThat(
            IntStream.range(0, read.rows())
                .filter(row -> Double.isNaN(read.y(row)) && Double.isNaN(read.u(row)))
                .toArray())
        .containsExactly(IntStream.range(outage + 1, outage + 600).toArray());
  }
}
