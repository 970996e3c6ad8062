package hammerspark.jobs.fitting;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.numerics.Vectors;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.formats.InputFile;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.TableRow;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * A table of estimates that a user hands back, as CSV or Parquet.
 *
 * @param estimator the name of the rows that give none
 */
public record EstimateFile(Storage storage, InputFile file, String estimator)
    implements Serializable {
  /** MATLAB and R write a matrix as the columns g_1, g_2 or g.1, g.2. */
  private static final Pattern NUMBERED = Pattern.compile("(g_sd|c_covariance|[gbac])[._]?\\d+");

  /** Hands each row to a visitor. A fault that either finds is reported with its place. */
  public void forEach(Consumer<TableRow> visitor) {
    long[] row = {0};
    Predicate<TableRow> counted =
        cells -> {
          visitor.accept(cells.has(Fits.ESTIMATOR) ? cells : cells.set(Fits.ESTIMATOR, estimator));
          return ++row[0] > 0;
        };
    try (InputStream in = new BufferedInputStream(storage.open(file.path()))) {
      in.mark(4);
      if (new String(in.readNBytes(4), StandardCharsets.ISO_8859_1).equals("PAR1")) {
        ParquetInput.scan(storage, file.path(), Estimates.TABLE.columns(), counted);
      } else {
        in.reset();
        readText(in, counted);
      }
    } catch (IOException unreadable) {
      throw new StorageException("read", file.path(), unreadable);
    } catch (IllegalArgumentException | BadInputException | UsageException wrong) {
      throw fault(row[0], String.valueOf(wrong.getMessage()), wrong);
    } catch (TextParsingException | UnsupportedOperationException wrong) {
      throw fault(
          row[0],
          "it cannot be read: names must be text, and g, b, a and c lists of numbers",
          wrong);
    }
  }

  private UsageException fault(long before, String reason, Throwable cause) {
    return new UsageException(
        Storage.display(file.path()) + ", row " + (before + 1) + ": " + reason, cause);
  }

  private static void readText(InputStream in, Predicate<TableRow> visitor) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.setMaxCharsPerColumn(-1);
    settings.setMaxColumns(Structure.MAX_LAGS);
    settings.setLineSeparatorDetectionEnabled(true);
    settings.setNullValue("");
    settings.setEmptyValue("");
    CsvParser parser = new CsvParser(settings);
    parser.beginParsing(new InputStreamReader(in, StandardCharsets.UTF_8));
    List<String> names =
        Arrays.stream(Objects.requireNonNullElse(parser.parseNext(), new String[0]))
            .map(name -> name.replaceAll("[\ufeff\"]", "").toLowerCase(Locale.ROOT))
            .map(
                name ->
                    NUMBERED.matcher(name).matches() ? name.replaceFirst("[._]?\\d+$", "") : name)
            .toList();
    if (!names.contains(Fits.EXPERIMENT.name())) {
      throw new IllegalArgumentException(
          "the first line must name the columns between commas, with experiment among them");
    }
    for (String[] cells = parser.parseNext(); cells != null; cells = parser.parseNext()) {
      if (cells.length != names.size()) {
        throw new IllegalArgumentException(
            "it has "
                + cells.length
                + " cells, and the table has "
                + names.size()
                + "; an experiment's name holds commas, and needs double quotes");
      }
      TableRow row = new TableRow();
      for (int i = 0; i < cells.length; i++) {
        String cell = cells[i].replaceFirst("^'", "");
        if (!cell.isEmpty() && !cell.equals("NA")) {
          Estimates.TABLE.column(names.get(i)).ifPresent(column -> add(row, column, cell));
        }
      }
      var unused = visitor.test(row);
    }
  }

  private static void add(TableRow row, Column column, String cell) {
    try {
      row.set(
          column,
          switch (column.kind()) {
            case DOUBLES ->
                Vectors.concat(
                    row.numbers(column),
                    Pattern.compile("[\\s,;]+")
                        .splitAsStream(cell.replaceAll("^c\\(|[\\[\\])]", "").strip())
                        .mapToDouble(text -> Numbers.parse(text, Numbers.Mark.POINT))
                        .toArray());
            case DOUBLE -> Numbers.parse(cell, Numbers.Mark.POINT);
            default -> cell;
          });
    } catch (BadInputException bad) {
      throw bad.at(column.name());
    }
  }
}
