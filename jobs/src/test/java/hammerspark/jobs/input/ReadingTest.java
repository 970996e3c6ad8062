package hammerspark.jobs.input;

import static hammerspark.jobs.input.Read.one;
import static hammerspark.jobs.input.Read.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.Jobs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;

class ReadingTest {
  private static final List<double[]> ROWS = Jobs.record(60, 1);

  @TempDir Path folder;

  private static double[] column(List<double[]> rows, int index) {
    return rows.stream().mapToDouble(row -> row[index]).toArray();
  }

  private Read text(String content, String... options) throws IOException {
    return one(Files.writeString(folder.resolve("log.csv"), content.replace("/n", "\n")), options);
  }

  private static void assertHolds(Read recording, List<double[]> rows) {
    assertThat(recording.problem()).isEmpty();
    assertThat(recording.experiment().u()).containsExactly(column(rows, 1), within(1e-12));
    assertThat(recording.experiment().y()).containsExactly(column(rows, 2), within(1e-12));
    assertThat(recording.sampleTime()).isCloseTo(0.5, within(1e-6));
  }

  private static <T> T pick(Random random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  static IntStream seeds() {
    return IntStream.range(0, 400);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anyMixOfHabitsReadsAsTheCleanFile(int seed) throws IOException {
    Random random = new Random(104_729L * seed);
    List<double[]> rows = Jobs.record(seed % 20 == 0 ? 2500 : 40, seed);
    String delimiter = pick(random, List.of(",", ", ", ";", "\t", "   ", " \t"));
    boolean blanks = delimiter.startsWith(" ");
    boolean quoted = !blanks && random.nextInt(4) == 0;
    boolean comma = (quoted || !delimiter.contains(",")) && random.nextBoolean();
    String format = pick(random, List.of("%.4f", "%.7e", "%+.5f", "%.7E"));
    boolean stamps = random.nextInt(3) == 0;
    String trailing = random.nextInt(4) == 0 ? delimiter : "";
    Function<Stream<String>, String> line =
        cells ->
            cells
                .map(cell -> quoted ? '"' + cell + '"' : cell)
                .collect(Collectors.joining(delimiter, "", trailing));
    List<String> lines =
        new ArrayList<>(
            pick(
                random,
                List.of(
                    List.<String>of(),
                    List.of("Essai du réchauffeur n°2", ""),
                    List.of("# logger 4.1", "# rate: 2 Hz"))));
    boolean header = random.nextInt(4) > 0;
    if (header) {
      lines.add(
          line.apply(
              pick(
                  random,
                  List.of(List.of("time", "débit", "temp"), List.of("TIME", "DÉBIT", "Temp")))
                  .stream()));
      lines.addAll(
          random.nextInt(3) == 0 ? List.of(line.apply(Stream.of("s", "l/min", "°C"))) : List.of());
    }
    for (double[] row : rows) {
      IntFunction<String> number =
          i -> String.format(Locale.ROOT, format, row[i]).replace('.', comma ? ',' : '.');
      lines.add(
          line.apply(
              Stream.of(
                  stamps
                      ? Instant.parse("2024-02-28T23:59:50Z")
                          .plusMillis((long) (1000 * row[0]))
                          .toString()
                      : number.apply(0),
                  number.apply(1),
                  number.apply(2))));
      lines.addAll(
          random.nextInt(30) == 0
              ? List.of(pick(random, List.of("", "# pump restarted")))
              : List.of());
    }
    String end = pick(random, List.of("\n", "\r\n", "\r", "\r\r\n"));
    String charset =
        pick(random, List.of("UTF-8", "UTF-8", "windows-1252", "UTF-16LE", "UTF-16BE"));
    String mark = charset.startsWith("UTF") && random.nextBoolean() ? "\ufeff" : "";
    Path file = folder.resolve("log.txt");
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream out = random.nextInt(5) == 0 ? new GZIPOutputStream(plain) : plain) {
      out.write(
          (mark + String.join(end, lines) + (random.nextBoolean() ? end : ""))
              .getBytes(Charset.forName(charset)));
    }
    String[] options =
        header
            ? new String[] {"u", "débit", "y", "temp"}
            : new String[] {"time", "1", "u", "2", "y", "3"};
    assertThat(read(file, rows.size() > 1000 ? 5000 + seed : 1 << 30, options))
        .singleElement()
        .satisfies(
            recording -> {
              assertHolds(recording, rows);
              assertThat(recording.warnings()).isEmpty();
            });
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "u,y/n1,2/n3,x4/n5,6|log.csv: line 3: y: 'x4' is not a number",
        "u,y/n1d,2/n3,4/n5,6/n7,1|line 2: u: '1d'",
        "u,y/n1,2/n3,4,5/n5,6/n1,1|line 3: it has 3 cells",
        "u y/n1 2/n3/n5 6/n1 1|line 3: it has 1 cell",
        "u\ty/n1,234\t2/n5,678\t3|decimals or thousands",
        "u;y/n1,5;2/n2.25;3|decimal comma",
        "a,b,c/n1,2,3/n4,2,1|the columns are 1 'a', 2 'b', 3 'c'",
        "0,5/n1,3/n2,9/n3,1|cannot tell which columns",
        "u,u,y/n1,2,3|several columns could be u",
        "u,y/n1 V,2/n2 kV,3/n3 V,1|line 3: u: '2 kV' has another unit than line 2",
        "u,y/nred,2/nblue,3/nred,1|line 2: u: 'red' is not a number",
        "t,u,y/n0,1,2/n1,2,2/n1,3,4|duplicate time 1",
        "t,u,y/n0,1,2/n1,1,2/n1,1,4|duplicate time 1",
        "t,u,y/n0,1,2/n,1,2/n2,3,4|line 3: the time is missing",
        "t,u,y/n01/02/2024 12:00,1,2/n03/04/2024 12:00,3,4|day or the month",
        "u,y,note/n1,2,\"open/n3,4,/n5,6,shut\"|line 2: a quote",
        "u,y|no rows of numbers"
      })
  void whatIsAmbiguousOrDamagedIsRefusedWithItsPlace(String content, String message)
      throws IOException {
    assertThat(text(content).problem()).startsWith("log.csv: ").contains(message);
  }

  @Test
  void aLateSplitNamesTheTrueLineAndALongLineIsRefused() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("long.csv"), "u,y\r\n" + "1.5,2\r\n".repeat(3000) + "bad,2\r\n1,2\r\n");
    assertThat(read(file, 4001).get(0).warnings().toString()).contains("line 3002");
    assertThat(text("1,".repeat(600_000)).problem()).contains("line 1: it is longer than");
    for (String delimiter : List.of(",", ";", "\t", " ")) {
      assertThat(text((("1" + delimiter).repeat(10_000) + "1\n").repeat(3)).problem())
          .contains("line 1: it has more than 10000 cells");
    }
  }

  @Test
  void rowsAreOrderedAndGapsAndRepeatsAreReported() throws IOException {
    Read recording = text("t,u,y/n1.01,2,NaN/n0,1,5/n4,5,9/n1.99,,7/n4,5,9/n5,6,1");
    assertThat(
            Arrays.toString(recording.experiment().u())
                + Arrays.toString(recording.experiment().y()))
        .isEqualTo("[1.0, 2.0, NaN, NaN, 5.0, 6.0][5.0, NaN, 7.0, NaN, 9.0, 1.0]");
    assertThat(recording.warnings().toString()).contains("duplicate times", "1 dropped row");
    assertThat(text("t;u;y/n23:59:59;1;2/n00:00:00;2;3/n00:00:01;3;1").experiment().u())
        .containsExactly(1, 2, 3);
    assertThat(text("t,u,y/n31 Jan 2024 23:59,1,2/n1 Feb 2024 00:00,2,3").sampleTime())
        .isEqualTo(60);
    assertThat(text("u,y/n1,2/n,/n3,4/n#5,6/n7,8").warnings().toString())
        .contains("line 3 is empty", "line 5 looks like data");
    assertThat(text("u\ty/n1,234\t2/n5,678\t3", "decimal", "comma").experiment().u())
        .containsExactly(1.234, 5.678);
  }

  @Test
  void theSameNameInTwoLogsIsTwoExperimentsAndABadRowFailsOnlyItsOwn() throws IOException {
    Files.writeString(folder.resolve("a.csv"), "experiment,t,u,y\n1,0,1,2\n1,1,2,3\n2,0,x,1\n");
    Files.writeString(folder.resolve("b.csv"), "experiment,t,u,y\n1,0,5,2\n1,1,6,3\n");
    assertThat(
            read(folder, 1 << 30).stream()
                .map(recording -> recording.name() + " " + recording.usable()))
        .containsExactly("a.csv/1 true", "b.csv/1 true", "2 false");
  }

  private static Matrix matrix(int rows, int columns, MatlabType type, IntToDoubleFunction value) {
    Matrix matrix = Mat5.newMatrix(rows, columns, type);
    IntStream.range(0, rows * columns).forEach(i -> matrix.setDouble(i, value.applyAsDouble(i)));
    return matrix;
  }

  @Test
  void readsMatVectorsMatricesAndIntegers() throws IOException {
    Path file = folder.resolve("log.mat");
    Mat5.writeToFile(
        Mat5.newMatFile()
            .addArray("data", matrix(60, 3, MatlabType.Double, i -> ROWS.get(i % 60)[i / 60])),
        file.toFile());
    assertHolds(one(file, "time", "1", "u", "data:2", "y", "3"), ROWS);
    Mat5.writeToFile(
        Mat5.newMatFile()
            .addArray("Ts", Mat5.newScalar(4))
            .addArray("u", matrix(1, 3, MatlabType.UInt8, i -> 100 * i + 50))
            .addArray("y", matrix(3, 1, MatlabType.Int16, i -> -300 * i)),
        file.toFile());
    assertThat(Vectors.concat(one(file).experiment().u(), one(file).experiment().y()))
        .containsExactly(50, 150, 250, 0, -300, -600);
    Mat5.writeToFile(Mat5.newMatFile().addArray("z", Mat5.newCell(2, 2)), file.toFile());
    assertThat(one(file).problem()).contains("'z'", "save('file.mat'");
    assertThat(one(Files.writeString(file, "MATLAB 7.3 MAT-file, Platform: GLNXA64")).problem())
        .contains("7.3", "'-v7'");
  }

  @Test
  void readsAWorkbookWithATitleUnitsAndDates() throws IOException {
    Path file = folder.resolve("log.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      workbook.newWorksheet("Notes").value(0, 0, "nothing here");
      Worksheet sheet = workbook.newWorksheet("Run");
      sheet.value(0, 0, "Heater test");
      IntStream.range(0, 6)
          .forEach(
              i -> sheet.value(2 + i / 3, i % 3, List.of("Time", "U", "Y", "", "%", "°C").get(i)));
      for (int row = 0; row < ROWS.size(); row++) {
        sheet.value(4 + row, 0, 45_000 + ROWS.get(row)[0] / 86_400);
        sheet.style(4 + row, 0).format("yyyy-mm-dd hh:mm:ss").set();
        sheet.value(4 + row, 1, ROWS.get(row)[1]);
        sheet.value(4 + row, 2, ROWS.get(row)[2]);
      }
    }
    assertHolds(one(file), ROWS);
    assertThat(one(file).labels().outputs().get(0).title()).isEqualTo("Y (°C)");
    assertThat(one(file, "sheet", "Other").problem()).contains("'Notes', 'Run'");
  }

  @ParameterizedTest
  @ValueSource(ints = {21, 32, 35, 56})
  void aBuiltInTimeFormatIsATimeOfDay(int format) throws IOException {
    Path file = folder.resolve("log.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("Run");
      IntStream.range(0, 3).forEach(i -> sheet.value(0, i, List.of("at", "u", "y").get(i)));
      for (int row = 0; row < ROWS.size(); row++) {
        sheet.value(1 + row, 0, (86_390 + ROWS.get(row)[0]) % 86_400 / 86_400);
        sheet.style(1 + row, 0).format("hh:mm").set();
        sheet.value(1 + row, 1, ROWS.get(row)[1]);
        sheet.value(1 + row, 2, ROWS.get(row)[2]);
      }
    }
    try (FileSystem zip = FileSystems.newFileSystem(file)) {
      Path styles = zip.getPath("xl/styles.xml");
      Files.writeString(
          styles,
          Files.readString(styles)
              .replaceAll("<numFmts.*</numFmts>", "")
              .replaceAll("numFmtId=\"1\\d\\d\"", "numFmtId=\"" + format + "\""));
    }
    assertHolds(one(file), ROWS);
    assertThat(one(file).whole().timeOf(0)).isEqualTo(86_390);
  }

  @Test
  void readsAWorkbookWithoutStylesAndRefusesAnotherZip() throws IOException {
    Path file = folder.resolve("plain.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("Run");
      for (int column = 0; column < 3; column++) {
        sheet.value(0, column, List.of("t", "u", "y").get(column));
        for (int row = 0; row < ROWS.size(); row++) {
          sheet.value(1 + row, column, ROWS.get(row)[column]);
        }
      }
    }
    try (FileSystem zip = FileSystems.newFileSystem(file)) {
      Files.delete(zip.getPath("xl/styles.xml"));
      Path types = zip.getPath("[Content_Types].xml");
      Files.writeString(
          types, Files.readString(types).replaceAll("<Override[^>]*styles[^>]*>", ""));
    }
    assertHolds(one(file), ROWS);
    try (FileSystem zip = FileSystems.newFileSystem(file)) {
      Files.delete(zip.getPath("[Content_Types].xml"));
    }
    assertThat(one(file).problem()).contains("plain.xlsx: it is a zip archive, but not");
  }

  @Test
  void readsAnotherEnginesParquetAcrossSplitsAndRefusesACutOne() throws IOException {
    Path file = folder.resolve("log.parquet");
    Jobs.query(
        "copy (select i // 3000 as experiment, timestamp '2024-01-01' + to_milliseconds(250 * i) as"
            + " time, (i % 7)::utinyint as u, nullif(i % 5, 4)::float as y from range(9000) r(i))"
            + " to '"
            + file
            + "' (row_group_size 2048)");
    assertThat(read(file, 9000))
        .hasSize(3)
        .allSatisfy(
            recording -> {
              int first = 3000 * Integer.parseInt(recording.name());
              assertThat(recording.experiment().u())
                  .isEqualTo(
                      IntStream.range(first, first + 3000).mapToDouble(i -> i % 7).toArray());
              assertThat(recording.experiment().y(4)).isNaN();
              assertThat(recording.sampleTime()).isEqualTo(0.25);
            });
    assertThat(one(Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 500))).problem())
        .contains("log.parquet: it is damaged");
  }
}
