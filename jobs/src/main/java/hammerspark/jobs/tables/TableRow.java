package hammerspark.jobs.tables;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The cells of one row, by column name. It is filled once and then only read. */
public final class TableRow implements Serializable {
  private static final long serialVersionUID = 1;

  private final HashMap<String, Object> cells = new HashMap<>(128);

  /** Sets a cell. A number takes the column's type, and one that is not finite becomes null. */
  public TableRow set(Column column, @Nullable Object value) {
    if (value == null || (value instanceof Double number && !Double.isFinite(number))) {
      cells.remove(column.name());
    } else {
      cells.put(
          column.name(),
          switch (column.kind()) {
            case INTEGER -> Integer.valueOf(((Number) value).intValue());
            case LONG -> Long.valueOf(((Number) value).longValue());
            case DOUBLE ->
                value instanceof Double ? value : Double.valueOf(((Number) value).doubleValue());
            case TEXTS ->
                value instanceof List<?> texts
                    ? Arrays.copyOf(texts.toArray(), texts.size(), String[].class)
                    : value;
            default -> value;
          });
    }
    return this;
  }

  /** Copies the cells of another row that this one lacks. */
  public TableRow fillFrom(TableRow other) {
    other.cells.forEach(cells::putIfAbsent);
    return this;
  }

  public @Nullable Object get(Column column) {
    return cells.get(column.name());
  }

  public boolean has(Column column) {
    return cells.containsKey(column.name());
  }

  /** Returns a cell as text, empty if it is null. */
  public String text(Column column) {
    return Objects.toString(get(column), "");
  }

  /** Returns a numeric cell, NaN if it is null. */
  public double number(Column column) {
    return get(column) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** Returns a whole number, zero if it is null. */
  public long whole(Column column) {
    return get(column) instanceof Number number ? number.longValue() : 0;
  }

  /** Returns an array cell, empty if it is null. */
  public double[] numbers(Column column) {
    return get(column) instanceof double[] numbers ? numbers : new double[0];
  }

  /** Returns a cell of several texts, empty if it is null. */
  public List<String> texts(Column column) {
    return get(column) instanceof String[] texts ? List.of(texts) : List.of();
  }

  /** Returns a cell for JSON or for a Spark row, in which a figure that does not exist is null. */
  public @Nullable Object boxed(Column column) {
    return column.kind() == Column.Kind.FIGURES && has(column)
        ? Arrays.stream(numbers(column))
            .mapToObj(number -> Double.isFinite(number) ? Double.valueOf(number) : null)
            .toArray(Double[]::new)
        : get(column);
  }

  /** Returns the cells that are not null, by name, for JSON. */
  public Map<String, Object> asMap() {
    return new TreeMap<>(cells);
  }
}
