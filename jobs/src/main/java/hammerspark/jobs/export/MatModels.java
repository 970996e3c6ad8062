package hammerspark.jobs.export;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sinks;
import us.hebi.matlab.mat.types.Struct;

/** Collects models into MAT files, each with one struct array named models. */
final class MatModels {
  /** A MAT file is built in memory, so many models go into several. */
  private static final int MODELS_PER_FILE = 10_000;

  private final Storage storage;
  private final Path folder;
  private final List<Column> columns;
  private final List<TableRow> waiting = new ArrayList<>();
  private final List<Path> written = new ArrayList<>();

  MatModels(Storage storage, Path folder, List<Column> columns) {
    this.storage = storage;
    this.folder = folder;
    this.columns = columns;
  }

  void add(TableRow row) {
    if (waiting.size() == MODELS_PER_FILE) {
      flush();
    }
    waiting.add(row);
  }

  List<Path> finish() {
    flush();
    return written;
  }

  private void flush() {
    Path path =
        new Path(
            folder, written.isEmpty() ? "models.mat" : "models-" + (written.size() + 1) + ".mat");
    Struct models = Mat5.newStruct(1, waiting.size());
    for (int i = 0; i < waiting.size(); i++) {
      for (Column column : columns) {
        Object value = waiting.get(i).get(column);
        models.set(
            column.name(),
            i,
            array(
                column.equals(Fits.MODEL) && value instanceof String json ? inAscii(json) : value));
      }
    }
    storage.replace(
        path,
        out -> {
          try (MatFile file = Mat5.newMatFile().addArray("models", models)) {
            ByteBuffer bytes =
                ByteBuffer.allocate(Math.toIntExact(file.getUncompressedSerializedSize()));
            Mat5.newWriter(Sinks.wrap(bytes)).setDeflateLevel(0).writeMat(file);
            out.write(bytes.array(), 0, bytes.position());
          }
        });
    written.add(path);
    waiting.clear();
  }

  private static Array array(@Nullable Object value) {
    if (value instanceof double[] numbers) {
      Matrix row = Mat5.newMatrix(1, numbers.length);
      IntStream.range(0, numbers.length).forEach(i -> row.setDouble(i, numbers[i]));
      return row;
    }
    if (value instanceof String[] texts) {
      us.hebi.matlab.mat.types.Cell cells = Mat5.newCell(1, texts.length);
      IntStream.range(0, texts.length).forEach(i -> cells.set(i, Mat5.newString(texts[i])));
      return cells;
    }
    if (value instanceof Number number) {
      return Mat5.newScalar(number.doubleValue());
    }
    if (value instanceof Boolean flag) {
      return Mat5.newLogicalScalar(flag);
    }
    return value == null ? Mat5.newMatrix(0, 0) : Mat5.newString(value.toString());
  }

  /** Octave cuts one character off a text for each that is not ASCII, so JSON spells those out. */
  private static String inAscii(String json) {
    return Pattern.compile("\\P{ASCII}+")
        .matcher(json)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found
                        .group()
                        .chars()
                        .mapToObj(code -> String.format("\\u%04x", code))
                        .collect(Collectors.joining())));
  }
}
