package hammerspark.jobs.input.formats;

import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.GridRow;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.layout.CellTableReader;
import hammerspark.jobs.input.layout.Chunker;
import hammerspark.jobs.input.layout.GridLayout;
import hammerspark.jobs.input.layout.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** Reads one sheet of an xlsx workbook. */
final class WorkbookReader {
  /**
   * The first and the last number of each run of built-in dates and times: Western, East Asian and
   * Thai.
   */
  private static final int[][] BUILT_IN_TIMES = {{14, 22}, {27, 36}, {45, 47}, {50, 58}, {71, 81}};

  /**
   * Less than this many days is a time of day or a duration. Its hours have at most four digits.
   */
  private static final double LONGEST_DURATION = 400;

  private static final Pattern NOT_CODES =
      Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?!(?i:h+|m+|s+)])[^\\]]*]|(?i:general)");

  /** The formats of a duration: [h], [mm] or [ss], and the built-in [h]:mm:ss. */
  private static final Pattern ELAPSED = Pattern.compile("(?i)\\[(h+|m+|s+)]");

  private static final int ELAPSED_HOURS = 46;

  /** A Strict workbook names its parts otherwise, and holds the same. */
  private static final Map<String, String> STRICT =
      Map.of(
          "http://purl.oclc.org/ooxml/officeDocument/relationships",
              "http://schemas.openxmlformats.org/officeDocument/2006/relationships",
          "http://purl.oclc.org/ooxml/spreadsheetml/main",
              "http://schemas.openxmlformats.org/spreadsheetml/2006/main");

  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSSSS", Locale.ROOT);

  /** A workbook's dates are days since one of two beginnings. */
  private final LocalDateTime epoch;

  private WorkbookReader(boolean from1904) {
    epoch = (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).atStartOfDay();
  }

  static void read(InputStream in, ReadOptions options, Chunker sink) throws IOException {
    try (ReadableWorkbook workbook = open(inUsualForm(in.readAllBytes()))) {
      WorkbookReader reader = new WorkbookReader(workbook.isDate1904());
      Sheet sheet =
          reader.choose(
              workbook.getSheets().toList(), options.get(ReadOptions.Key.SHEET).orElse(null));
      GridLayout layout = GridLayout.of(reader.head(sheet), false, options);
      CellTableReader grid =
          new CellTableReader(
              layout,
              new CellTableReader.Style(
                  false, Numbers.Mark.UNKNOWN, () -> reader.rows(sheet, layout)),
              options,
              sink,
              number -> "sheet " + BadInputException.quote(sheet.getName()) + ", row " + number);
      try (Stream<Row> rows = sheet.openStream()) {
        long[] last = {layout.firstRow() - 1};
        rows.filter(row -> row.getRowNum() >= layout.firstRow())
            .forEachOrdered(
                row -> {
                  if (row.getRowNum() > last[0] + 1) {
                    grid.accept(new GridRow(last[0] + 1, List.of("", ""), false));
                  }
                  last[0] = row.getRowNum();
                  grid.accept(reader.cut(row, layout.header().size()));
                });
      }
    }
  }

  /**
   * The parser refuses a Strict workbook, and cells of the type "d", which hold ISO dates. As text
   * they read the same.
   */
  private static byte[] inUsualForm(byte[] archive) throws IOException {
    ByteArrayOutputStream changed = new ByteArrayOutputStream();
    boolean any = false;
    try (ZipArchiveInputStream in =
            new ZipArchiveInputStream(new ByteArrayInputStream(archive), "UTF-8", true, true);
        ZipOutputStream out = new ZipOutputStream(changed)) {
      out.setLevel(0);
      for (ArchiveEntry entry = ((ArchiveInputStream<?>) in).getNextEntry();
          entry != null;
          entry = ((ArchiveInputStream<?>) in).getNextEntry()) {
        byte[] bytes = in.readAllBytes();
        if (entry.getName().matches(".*\\.(xml|rels)")) {
          String part = new String(bytes, StandardCharsets.ISO_8859_1);
          String usual =
              entry.getName().contains("worksheets/")
                  ? part.replace(" t=\"d\"", " t=\"str\"")
                  : part;
          for (Map.Entry<String, String> name : STRICT.entrySet()) {
            usual = usual.replace(name.getKey(), name.getValue());
          }
          any |= !usual.equals(part);
          bytes = usual.getBytes(StandardCharsets.ISO_8859_1);
        }
        out.putNextEntry(new ZipEntry(entry.getName()));
        out.write(bytes);
      }
    }
    return any ? changed.toByteArray() : archive;
  }

  /** The parser says which part of the archive it misses in its message alone. */
  private static ReadableWorkbook open(byte[] archive) throws IOException {
    try {
      return new ReadableWorkbook(
          new ByteArrayInputStream(archive), new ReadingOptions(true, true));
    } catch (ExcelReaderException missing) {
      return switch (String.valueOf(missing.getMessage())) {
        // Styles are optional, and a workbook that names none has no cells formatted as dates.
        case "null not found" ->
            new ReadableWorkbook(
                new ByteArrayInputStream(archive), new ReadingOptions(false, true));
        case "[Content_Types].xml not found" ->
            throw new BadInputException(
                "it is a zip archive, but not an xlsx workbook; unpack it, or save it as xlsx or"
                    + " CSV");
        default -> throw missing;
      };
    }
  }

  private List<GridRow> head(Sheet sheet) throws IOException {
    try (Stream<Row> stream = sheet.openStream()) {
      List<Row> rows = stream.limit(GridLayout.SAMPLE_ROWS).toList();
      int width = rows.stream().mapToInt(Row::getCellCount).max().orElse(0);
      return rows.stream().map(row -> cut(row, width)).toList();
    }
  }

  private Stream<GridRow> rows(Sheet sheet, GridLayout layout) {
    try {
      return sheet
          .openStream()
          .filter(row -> row.getRowNum() >= layout.firstRow())
          .map(row -> cut(row, layout.header().size()));
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  private Sheet choose(List<Sheet> sheets, @Nullable String wanted) throws IOException {
    List<Sheet> found = new ArrayList<>();
    for (int i = 0; i < sheets.size(); i++) {
      Sheet sheet = sheets.get(i);
      if (wanted == null
          ? sheets.size() == 1 || head(sheet).stream().filter(GridRow::hasValue).count() >= 10
          : sheet.getName().equalsIgnoreCase(wanted) || wanted.equals(Integer.toString(i + 1))) {
        found.add(sheet);
      }
    }
    if (found.size() != 1) {
      throw new BadInputException(
          "cannot tell which sheet to read; give --sheet as one of "
              + sheets.stream()
                  .map(sheet -> BadInputException.quote(sheet.getName()))
                  .collect(Collectors.joining(", ")));
    }
    return found.get(0);
  }

  private GridRow cut(Row row, int width) {
    List<String> cells =
        IntStream.range(0, Math.max(width, row.getCellCount()))
            .mapToObj(column -> row.getOptionalCell(column).map(this::text).orElse(""))
            .toList();
    boolean comment = !cells.isEmpty() && cells.get(0).startsWith("# ");
    return new GridRow(row.getRowNum(), cells, comment);
  }

  private String text(Cell cell) {
    String raw =
        cell.getType() == CellType.STRING
            ? cell.getText()
            : Objects.toString(cell.getRawValue(), "");
    if (raw.isEmpty()
        && cell.getFormula() != null
        && cell.getType() != CellType.STRING
        && cell.getValue() == null) {
      return "=" + cell.getFormula();
    }
    if (cell.getType() != CellType.STRING && Numbers.numeric(raw) && isTime(cell)) {
      // A date in days is exact to about a microsecond, so the last digit is rounding.
      double days = Double.parseDouble(raw);
      Duration since = Duration.ofNanos(10_000 * Math.round(days * 86_400e5));
      if (days < 0
          || (days >= LONGEST_DURATION
              && (ELAPSED.matcher(format(cell)).find()
                  || Objects.equals(cell.getDataFormatId(), ELAPSED_HOURS)))) {
        return since.toString();
      }
      return days < LONGEST_DURATION
          ? String.format(
              Locale.ROOT,
              "%02d:%02d:%02d.%05d",
              since.toHours(),
              since.toMinutesPart(),
              since.toSecondsPart(),
              since.toNanosPart() / 10_000)
          : epoch.plus(since).format(STAMP);
    }
    return Dialect.trim(raw);
  }

  private static String format(Cell cell) {
    return NOT_CODES.matcher(Objects.toString(cell.getDataFormatString(), "")).replaceAll("");
  }

  private static boolean isTime(Cell cell) {
    String format = format(cell);
    Integer id = cell.getDataFormatId();
    return (id != null
            && Arrays.stream(BUILT_IN_TIMES).anyMatch(run -> id >= run[0] && id <= run[1]))
        || format.matches("(?is).*[ydhs].*")
        || ELAPSED.matcher(format).find();
  }
}
