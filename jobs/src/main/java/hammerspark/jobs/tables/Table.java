package hammerspark.jobs.tables;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A table: the name of its folder, and its columns in order. */
public record Table(String name, List<Column> columns) implements Serializable {
  /** Returns the table as a format has it. */
  public Table inFormat(int format) {
    return new Table(name, columns.stream().filter(column -> column.since() <= format).toList());
  }

  /** Returns the column with a name. */
  public Optional<Column> column(String wanted) {
    return columns.stream().filter(column -> column.name().equals(wanted)).findFirst();
  }

  /** Returns the table with the columns of several groups, each name once. */
  static Table of(String name, List<List<Column>> groups) {
    Map<String, Column> columns = new LinkedHashMap<>();
    groups.forEach(group -> group.forEach(column -> columns.putIfAbsent(column.name(), column)));
    return new Table(name, List.copyOf(columns.values()));
  }
}
