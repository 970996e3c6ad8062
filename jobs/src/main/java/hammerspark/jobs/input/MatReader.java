package hammerspark.jobs.input;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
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
  private static final String ADVICE =
      "in MATLAB, copy the signals to plain vectors and run save('file.mat', 'u', 'y', '-v7')";

  private final Map<String, double[]> columns = new LinkedHashMap<>();
  private final List<String> unreadable = new ArrayList<>();

  private MatReader() {}

  static void read(InputStream in, ReadOptions options, Chunker sink) throws IOException {
    byte[] bytes = in.readAllBytes();
    if (!new String(bytes, 0, Math.min(bytes.length, 8), StandardCharsets.ISO_8859_1)
        .equals("MATLAB 5")) {
      throw new BadInputException(
          "this is not a MAT file of version 5 to 7 (version 7.3 is HDF5); " + ADVICE);
    }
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
    Set<Integer> counters =
        IntStream.range(0, values.size())
            .filter(i -> Header.counts(values.get(i)))
            .boxed()
            .collect(Collectors.toSet());
    Selection selection =
        Selection.of(
            new Header(
                labels,
                labels.stream()
                    .map(label -> List.of(label, label.substring(label.lastIndexOf('.') + 1)))
                    .toList(),
                counters),
            options);
    int rows = values.get(selection.u()).length;
    for (int column : new int[] {selection.y(), selection.time(), selection.experiment()}) {
      if (column != Selection.ABSENT && values.get(column).length != rows) {
        throw new BadInputException(
            labels.get(selection.u())
                + " has "
                + rows
                + " values but "
                + labels.get(column)
                + " has "
                + values.get(column).length);
      }
    }
    sink.begin(selection);
    for (int i = 0; i < rows; i++) {
      int row = i;
      IntToDoubleFunction cell =
          column -> column == Selection.ABSENT ? Double.NaN : values.get(column)[row];
      try {
        sink.add(
            selection.experiment() == Selection.ABSENT
                ? sink.source()
                : ParquetCells.name(cell.applyAsDouble(selection.experiment())),
            cell.applyAsDouble(selection.time()),
            cell.applyAsDouble(selection.u()),
            cell.applyAsDouble(selection.y()));
      } catch (BadInputException bad) {
        throw bad.at("row " + (row + 1));
      }
    }
  }
}
