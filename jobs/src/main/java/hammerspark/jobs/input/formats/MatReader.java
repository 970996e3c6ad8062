package hammerspark.jobs.input.formats;

import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Cells;
import hammerspark.jobs.input.layout.Chunker;
import hammerspark.jobs.input.layout.ColumnFinder;
import hammerspark.jobs.input.layout.ColumnRoles;
import hammerspark.jobs.input.layout.GridLayout;
import hammerspark.jobs.input.layout.Header;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.layout.RowReader;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import us.hebi.matlab.mat.format.Mat5;
import us.hebi.matlab.mat.types.Array;
import us.hebi.matlab.mat.types.MatFile;
import us.hebi.matlab.mat.types.MatlabType;
import us.hebi.matlab.mat.types.Matrix;
import us.hebi.matlab.mat.types.Sources;
import us.hebi.matlab.mat.types.Struct;

/** Reads a MAT file of version 5 to 7. Each vector, and each column of a matrix, is a column. */
final class MatReader {
  /** The bytes of the header. */
  static final int HEADER = 128;

  private static final String ADVICE =
      "in MATLAB, copy the signals to plain vectors and run save('file.mat', 'u', 'y', '-v7')";

  private final Map<String, double[]> columns = new LinkedHashMap<>();
  private final List<String> unreadable = new ArrayList<>();

  private MatReader() {}

  /** Tells by the version and the byte-order mark that end the header of a MAT file. */
  static boolean isMat(byte[] head) {
    return head.length >= HEADER
        && new String(head, HEADER - 4, 4, StandardCharsets.ISO_8859_1)
            .matches("\0[\1\2]IM|[\1\2]\0MI");
  }

  static void read(InputStream in, ReadOptions options, Chunker sink) throws IOException {
    byte[] bytes = in.readAllBytes();
    if (!isMat(bytes) || bytes[124] + bytes[125] != 1) {
      throw new BadInputException(
          "this is not a MAT file of version 5 to 7 (version 7.3 is HDF5); " + ADVICE);
    }
    // The text of the header is free, but the parser wants MATLAB's own.
    byte[] usual = "MATLAB 5.0 MAT-file".getBytes(StandardCharsets.ISO_8859_1);
    System.arraycopy(usual, 0, bytes, 0, usual.length);
    MatReader reader = new MatReader();
    try (MatFile file = Mat5.newReader(Sources.wrap(bytes)).readMat()) {
      file.getEntries().forEach(entry -> reader.add(entry.getName(), entry.getValue()));
    }
    try {
      reader.emit(options, sink);
    } catch (BadInputException bad) {
      throw reader.unreadable.isEmpty()
          ? bad
          : new BadInputException(
              bad.getMessage()
                  + "; these are MATLAB objects or not real numbers: "
                  + String.join(", ", reader.unreadable)
                  + "; "
                  + ADVICE);
    }
  }

  private void add(String name, Array array) {
    if (array.getType() == MatlabType.Structure
        && array instanceof Struct struct
        && struct.getNumElements() == 1) {
      struct.getFieldNames().forEach(field -> add(name + "." + field, struct.get(field)));
    } else if (array instanceof Matrix matrix
        && !matrix.isComplex()
        && matrix.getNumDimensions() == 2) {
      // Time runs along the longer side.
      boolean tall = matrix.getNumRows() >= matrix.getNumCols();
      int rows = Math.max(matrix.getNumRows(), matrix.getNumCols());
      int count = Math.min(matrix.getNumRows(), matrix.getNumCols());
      for (int k = 0; k < count && rows > 1; k++) {
        int column = k;
        columns.put(
            count == 1 ? name : name + ":" + (column + 1),
            IntStream.range(0, rows)
                .mapToDouble(row -> tall ? value(matrix, row, column) : value(matrix, column, row))
                .toArray());
      }
    } else if (array.getType() != MatlabType.Character && !name.isEmpty()) {
      unreadable.add(BadInputException.quote(name));
    }
  }

  private static double value(Matrix matrix, int row, int column) {
    double value = matrix.getDouble(row, column);
    double range =
        switch (matrix.getType()) {
          case UInt8 -> 0x1p8;
          case UInt16 -> 0x1p16;
          case UInt32 -> 0x1p32;
          case UInt64 -> 0x1p64;
          default -> 0;
        };
    return value < 0 ? value + range : value;
  }

  private void emit(ReadOptions options, Chunker sink) {
    if (columns.isEmpty()) {
      throw new BadInputException("it holds no numeric vector or matrix");
    }
    List<String> labels = List.copyOf(columns.keySet());
    List<double[]> values = List.copyOf(columns.values());
    ColumnRoles selection =
        ColumnFinder.select(
            new Header(
                labels,
                labels.stream()
                    .map(label -> List.of(label, label.substring(label.lastIndexOf('.') + 1)))
                    .toList(),
                column ->
                    Arrays.stream(values.get(column))
                        .limit(GridLayout.SAMPLE_ROWS)
                        .mapToObj(MatReader::text)
                        .toList(),
                labels.size()),
            options);
    int first = selection.signals()[0];
    int rows = values.get(first).length;
    for (int column : selection.columns()) {
      if (values.get(column).length != rows) {
        throw new BadInputException(
            labels.get(first)
                + " has "
                + rows
                + " values but "
                + labels.get(column)
                + " has "
                + values.get(column).length);
      }
    }
    RowReader reader = new RowReader(selection, sink);
    IntStream.range(0, rows)
        .forEach(row -> reader.accept(new Row(values, row), () -> "row " + (row + 1)));
  }

  /** Returns a number as a name: 7, not 7.0. */
  static String text(double number) {
    return Double.isFinite(number)
        ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
        : Double.isNaN(number) ? "" : "inf";
  }

  private record Row(List<double[]> columns, int row) implements Cells {
    @Override
    public String text(int column) {
      return MatReader.text(number(column));
    }

    @Override
    public double number(int column) {
      return columns.get(column)[row];
    }

    @Override
    public double time(int column) {
      return number(column);
    }
  }
}
