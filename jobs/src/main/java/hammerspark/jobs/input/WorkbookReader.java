package hammerspark.jobs.input;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
  private static final Set<Integer> BUILT_IN_TIMES =
      Set.of(14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 46, 47);
  private static final Pattern NOT_CODES =
      Pattern.compile("\"[^\"]*\"|\\\\.|\\[[^hms\\]][^\\]]*]|(?i:general)");
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS", Locale.ROOT);

  private WorkbookReader() {}

  static void read(InputStream in, ReadOptions options, Chunker sink) throws IOException {
    try (ReadableWorkbook workbook = open(in.readAllBytes())) {
      Sheet sheet = choose(workbook.getSheets().toList(), options.sheet());
      GridLayout layout = GridLayout.of(head(sheet), false);
      GridReader reader =
          new GridReader(
              layout,
              false,
              Numbers.Mark.UNKNOWN,
              options,
              sink,
              number -> "sheet " + BadInputException.quote(sheet.getName()) + ", row " + number);
      try (Stream<Row> rows = sheet.openStream()) {
        long[] last = {layout.firstRow() - 1};
        rows.filter(row -> row.getRowNum() >= layout.firstRow())
            .forEachOrdered(
                row -> {
                  if (row.getRowNum() > last[0] + 1) {
                    reader.accept(new GridRow(last[0] + 1, List.of("", ""), false));
                  }
                  last[0] = row.getRowNum();
                  reader.accept(cut(row, layout.header().size()));
                });
      }
    }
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

  private static List<GridRow> head(Sheet sheet) throws IOException {
    try (Stream<Row> stream = sheet.openStream()) {
      List<Row> rows = stream.limit(GridLayout.SAMPLE_ROWS).toList();
      int width = rows.stream().mapToInt(Row::getCellCount).max().orElse(0);
      return rows.stream().map(row -> cut(row, width)).toList();
    }
  }

  private static Sheet choose(List<Sheet> sheets, @Nullable String wanted) throws IOException {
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

  private static GridRow cut(Row row, int width) {
    List<String> cells =
        IntStream.range(0, Math.max(width, row.getCellCount()))
            .mapToObj(column -> row.getOptionalCell(column).map(WorkbookReader::text).orElse(""))
            .toList();
    boolean comment = !cells.isEmpty() && cells.get(0).startsWith("# ");
    return new GridRow(row.getRowNum(), cells, comment);
  }

  private static String text(Cell cell) {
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
      // Days since the end of 1899. The other epoch differs by whole days, which no step notices.
      return LocalDate.of(1899, 12, 30)
          .atStartOfDay()
          .plus(Duration.ofMillis(Math.round(Double.parseDouble(raw) * 86_400_000)))
          .format(STAMP);
    }
    return Dialect.trim(raw);
  }

  private static boolean isTime(Cell cell) {
    String format =
        NOT_CODES.matcher(Objects.toString(cell.getDataFormatString(), "")).replaceAll("");
    return (cell.getDataFormatId() != null && BUILT_IN_TIMES.contains(cell.getDataFormatId()))
        || format.matches("(?is).*[ydhs].*");
  }
}
