package hammerspark.jobs.tables;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The cells of one row, by column name. It is filled once and then only read. */
public final class TableRow implements Serializable {
  private static final long serialVersionUID = 1;

  /** By the {@link Places} of their columns. */
  private transient @Nullable Object[] cells = new Object[Places.count()];

  /** Sets a cell. A number takes the column's type, and one that is not finite becomes null. */
  public TableRow set(Column column, @Nullable Object value) {
    boolean absent = value instanceof Double number && !Double.isFinite(number);
    put(column.place(), value == null || absent ? null : typed(column.kind(), value));
    return this;
  }

  private static Object typed(Column.Kind kind, Object value) {
    return switch (kind) {
      case INTEGER -> Integer.valueOf(((Number) value).intValue());
      case LONG -> Long.valueOf(((Number) value).longValue());
      case DOUBLE ->
          value instanceof Double ? value : Double.valueOf(((Number) value).doubleValue());
      case TEXTS ->
          value instanceof List<?> texts
              ? Arrays.copyOf(texts.toArray(), texts.size(), String[].class)
              : value;
      default -> value;
    };
  }

  private void put(int place, @Nullable Object value) {
    if (place >= cells.length) {
      cells = Arrays.copyOf(cells, Places.count());
    }
    cells[place] = value;
  }

  private @Nullable Object at(int place) {
    return place < cells.length ? cells[place] : null;
  }

  /** Copies the cells of another row that this one lacks. */
  public TableRow fillFrom(TableRow other) {
    for (int place = 0; place < other.cells.length; place++) {
      if (other.cells[place] != null && at(place) == null) {
        put(place, other.cells[place]);
      }
    }
    return this;
  }

  public @Nullable Object get(Column column) {
    return at(column.place());
  }

  public boolean has(Column column) {
    return get(column) != null;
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
    Map<String, Object> named = new TreeMap<>();
    for (int place = 0; place < cells.length; place++) {
      Object cell = cells[place];
      if (cell != null) {
        named.put(Places.name(place), cell);
      }
    }
    return named;
  }

  /** A row travels by the names of its columns, since another JVM has other places for them. */
  private Object writeReplace() {
    return new Named(asMap());
  }

  private record Named(Map<String, Object> cells) implements Serializable {
    private Object readResolve() {
      TableRow row = new TableRow();
      cells.forEach((name, cell) -> row.put(Places.of(name), cell));
      return row;
    }
  }
}
