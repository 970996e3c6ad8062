package hammerspark.jobs.tables;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.StorageException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads the tables that {@link ParquetOutput} wrote. A column that a file lacks is null. */
public final class ParquetInput {
  private ParquetInput() {}

  /** Hands each row of a file to a visitor, for as long as that returns true. */
  public static boolean scan(
      Storage storage, Path path, List<Column> wanted, Predicate<TableRow> visitor) {
    return scan(
        storage, path, wanted, (groups, name) -> groups.schema().containsField(name), visitor);
  }

  /**
   * Does the same, but passes over the columns that hold no value. Their empty lists come as null.
   */
  public static boolean scanValues(
      Storage storage, Path path, List<Column> wanted, Predicate<TableRow> visitor) {
    return scan(storage, path, wanted, RowGroups::holdsValues, visitor);
  }

  private static boolean scan(
      Storage storage,
      Path path,
      List<Column> wanted,
      BiPredicate<RowGroups, String> taken,
      Predicate<TableRow> visitor) {
    return storage.attempt(
        "read",
        path,
        files -> {
          try (RowGroups groups = open(storage, path)) {
            List<Column> columns =
                wanted.stream()
                    .filter(column -> taken.test(groups, column.name()))
                    .distinct()
                    .toList();
            List<Type> fields =
                columns.stream().map(column -> groups.schema().getType(column.name())).toList();
            for (Optional<RowGroups.Group> group = groups.next(fields);
                group.isPresent();
                group = groups.next(fields)) {
              for (long index = 0; index < group.get().rows(); index++) {
                TableRow row = new TableRow();
                for (int i = 0; i < columns.size(); i++) {
                  row.set(columns.get(i), cell(columns.get(i), group.get().readers().get(i)));
                }
                if (!visitor.test(row)) {
                  return false;
                }
              }
            }
            return true;
          }
        });
  }

  /** Returns all rows of a file. */
  public static List<TableRow> read(Storage storage, Path path, List<Column> wanted) {
    List<TableRow> rows = new ArrayList<>();
    scan(storage, path, wanted, rows::add);
    return rows;
  }

  private static RowGroups open(Storage storage, Path path) throws IOException {
    try {
      return new RowGroups(storage, path, 0, Long.MAX_VALUE);
    } catch (RuntimeException notParquet) {
      StorageException.rethrowFrom(notParquet);
      throw new IOException(
          "it is not a whole Parquet file (" + StorageException.reason(notParquet) + ")");
    }
  }

  private static @Nullable Object cell(Column column, ColumnReader reader) {
    int level = reader.getCurrentDefinitionLevel();
    boolean list = reader.getDescriptor().getMaxRepetitionLevel() > 0;
    if (level == 0 || (list && level == 1)) {
      reader.consume();
      return level == 0 ? null : column.kind() == Column.Kind.TEXTS ? new String[0] : new double[0];
    }
    if (list) {
      return column.kind() == Column.Kind.TEXTS ? texts(reader) : numbers(reader);
    }
    Object value =
        switch (column.kind()) {
          case TEXT, TEXTS -> reader.getBinary().toStringUsingUTF8();
          case LONG -> reader.getLong();
          case INTEGER, DOUBLE -> number(reader);
          case DOUBLES, FIGURES -> new double[] {number(reader)};
          case BOOLEAN -> reader.getBoolean();
        };
    reader.consume();
    return value;
  }

  /** A table that a user hands back may hold any type of number. */
  private static double number(ColumnReader reader) {
    return switch (reader.getDescriptor().getPrimitiveType().getPrimitiveTypeName()) {
      case INT32 -> reader.getInteger();
      case INT64 -> (double) reader.getLong();
      case FLOAT -> reader.getFloat();
      default -> reader.getDouble();
    };
  }

  /** A list goes on until a value starts a new row. The reader says so at its end, too. */
  private static double[] numbers(ColumnReader reader) {
    DoubleStream.Builder list = DoubleStream.builder();
    do {
      list.add(
          reader.getCurrentDefinitionLevel() < reader.getDescriptor().getMaxDefinitionLevel()
              ? Double.NaN
              : number(reader));
      reader.consume();
    } while (reader.getCurrentRepetitionLevel() > 0);
    return list.build().toArray();
  }

  private static String[] texts(ColumnReader reader) {
    List<String> list = new ArrayList<>();
    do {
      list.add(reader.getBinary().toStringUsingUTF8());
      reader.consume();
    } while (reader.getCurrentRepetitionLevel() > 0);
    return list.toArray(String[]::new);
  }
}
