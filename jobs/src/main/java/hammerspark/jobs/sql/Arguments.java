package hammerspark.jobs.sql;

import hammerspark.jobs.cli.FunctionOptions;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.tables.SparkRows;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/**
 * What Spark hands to a function. Its arrays are of a Scala class that differs between versions.
 */
final class Arguments {
  private Arguments() {}

  /**
   * Does a function's work. A driver that got the jar late cannot load our exceptions, and would
   * show no message, so a wrong call becomes one of Java's own.
   */
  @SuppressWarnings("UnusedException")
  static <T> T checked(Supplier<T> work) {
    try {
      return work.get();
    } catch (UsageException wrong) {
      throw new IllegalArgumentException(wrong.getMessage());
    }
  }

  /** Returns the entries of an array, or none for null. */
  static <T> List<T> list(@Nullable Object array) {
    return array == null ? List.of() : RowFactory.create(array).getList(0);
  }

  /** Returns the words of some options, which are one text or an array of words. */
  static List<String> words(@Nullable Object options) {
    return options instanceof String text
        ? FunctionOptions.words(text)
        : List.copyOf(Arguments.<String>list(options));
  }

  /** Returns an array of structs as rows of a table. */
  static List<TableRow> rows(Table table, @Nullable Object array) {
    return Arguments.<Row>list(array).stream().map(row -> SparkRows.read(table, row)).toList();
  }
}
