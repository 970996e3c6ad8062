package hammerspark.jobs.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Collects the rows that a reader finds into compact chunks, one or more for each experiment. */
final class Chunker {
  private static final int CHUNK_ROWS = 1 << 16;

  private final String source;
  private final long start;
  private final Consumer<Selection> onColumns;
  private final List<Chunk> chunks = new ArrayList<>();
  private final Map<String, Rows> open = new LinkedHashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private Labels labels = Labels.NONE;
  private @Nullable Rows last;

  private static final class Rows {
    final String key;
    double[] values = new double[3 * 4];
    int count;
    String problem = "";

    Rows(String key) {
      this.key = key;
    }

    double[] column(int index) {
      double[] column = new double[count];
      Arrays.setAll(column, row -> values[3 * row + index]);
      return column;
    }
  }

  Chunker(String source, long start, Consumer<Selection> onColumns) {
    this.source = source;
    this.start = start;
    this.onColumns = onColumns;
  }

  /** Returns the experiment of rows that name none. */
  String source() {
    return source;
  }

  void begin(Selection selection) {
    labels = selection.labels();
    onColumns.accept(selection);
  }

  void add(String key, double time, double u, double y) {
    if (!labels.time().isEmpty() && Double.isNaN(time)) {
      if (Double.isNaN(u) && Double.isNaN(y)) {
        return;
      }
      throw new BadInputException("the time is missing; fill it in, or give --time none");
    }
    if (Double.isInfinite(time) || Double.isInfinite(u) || Double.isInfinite(y)) {
      throw new BadInputException("a value is infinite");
    }
    Rows rows = rowsOf(key);
    if (3 * rows.count == rows.values.length) {
      rows.values = Arrays.copyOf(rows.values, 2 * rows.values.length);
    }
    rows.values[3 * rows.count] = time;
    rows.values[3 * rows.count + 1] = u;
    rows.values[3 * rows.count + 2] = y;
    if (++rows.count == CHUNK_ROWS) {
      flush(rows);
    }
  }

  private Rows rowsOf(String key) {
    if (last == null || !last.key.equals(key)) {
      // A table that is sorted by experiment then holds only one buffer at a time.
      if (last != null && last.count >= 64) {
        flush(last);
      }
      last = open.computeIfAbsent(key, Rows::new);
    }
    return last;
  }

  /** Fails one experiment. The first problem is the one that is kept. */
  void reject(String key, Supplier<String> problem) {
    Rows rows = rowsOf(key);
    rows.problem = rows.problem.isEmpty() ? source + ": " + problem.get() : rows.problem;
  }

  /** Fails the file, and every experiment that it has shown so far, since rows may be lost. */
  void rejectAll(String problem) {
    List<String> keys = open.isEmpty() ? List.of(source) : List.copyOf(open.keySet());
    keys.forEach(key -> reject(key, () -> problem));
  }

  void warn(String warning) {
    warnings.add(warning);
  }

  private void flush(Rows rows) {
    chunks.add(
        new Chunk(
            java.text.Normalizer.normalize(rows.key, java.text.Normalizer.Form.NFC),
            source,
            start,
            chunks.size(),
            labels,
            labels.time().isEmpty() ? new double[0] : rows.column(0),
            rows.column(1),
            rows.column(2),
            rows.problem,
            List.copyOf(warnings)));
    rows.values = new double[3 * 4];
    rows.count = 0;
  }

  List<Chunk> finish() {
    open.values().stream()
        .filter(rows -> rows.count > 0 || !rows.problem.isEmpty() || !warnings.isEmpty())
        .forEach(this::flush);
    return chunks;
  }
}
