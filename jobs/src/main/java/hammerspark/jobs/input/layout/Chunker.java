package hammerspark.jobs.input.layout;

import hammerspark.estimators.model.Code;
import hammerspark.estimators.model.Finding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects the rows that a reader finds into compact chunks, one or more for each experiment. */
public final class Chunker {
  /** The values in a full chunk. */
  private static final int CHUNK_VALUES = 3 << 16;

  /** So many tags that were not asked for are kept, to name in a message. */
  private static final int OTHER_TAGS = 20;

  /** A chunk tells so many kinds of odd cells apart. A column of free text would have no end. */
  private static final int ODD_KINDS = 64;

  private final String source;
  private final long start;
  private final Consumer<ColumnRoles> onColumns;
  private final List<Chunk> chunks = new ArrayList<>();
  private final Map<String, Rows> open = new LinkedHashMap<>();
  private final List<Finding> findings = new ArrayList<>();
  private final Set<String> otherTags = new LinkedHashSet<>();
  private Map<String, String> loop = Map.of();
  private String fileKey;
  private Labels labels = Labels.NONE;
  private RowOrder order = RowOrder.LOGGED;
  private Set<String> readFolders = Set.of();
  private @Nullable Rows last;

  /** The rows of one experiment that wait for a chunk, each as its time and then its signals. */
  private static final class Rows {
    final String key;
    double[] values = new double[0];
    int count;
    final Map<List<Object>, OddCells> odd = new LinkedHashMap<>();
    boolean flushed;
    @Nullable Finding failure;

    Rows(String key) {
      this.key = key;
    }

    double[] column(int index, int width) {
      double[] column = new double[count];
      Arrays.setAll(column, row -> values[width * row + index]);
      return column;
    }
  }

  public Chunker(String source, long start, Consumer<ColumnRoles> onColumns) {
    this.source = source;
    this.start = start;
    this.onColumns = onColumns;
    fileKey = source;
  }

  /** Returns the experiment of rows that name none. */
  String fileKey() {
    return fileKey;
  }

  /** Says that the rows are those of one row of a table of loops, and go by its name. */
  public Chunker ofLoop(Map<String, String> row) {
    loop = row;
    return this;
  }

  private String keyOf(Rows rows) {
    return loop.isEmpty()
        ? rows.key
        : loop.get("loop") + (rows.key.equals(fileKey) ? "" : "/" + rows.key);
  }

  /** Tells whether the columns have been chosen. */
  public boolean begun() {
    return !labels.equals(Labels.NONE);
  }

  /** Fails a loop whose columns this file lacks. Another file may have them. */
  public void lack(String problem) {
    rowsOf(fileKey).failure = Code.MISSING_INPUT.saying(source + ": " + problem);
  }

  /** Names the experiment of the whole file. */
  public void name(String key) {
    fileKey = key;
  }

  /** Says what the order of the rows is worth. The least that is said holds. */
  public void order(RowOrder given) {
    order = given.compareTo(order) > 0 ? given : order;
  }

  /** Names the partition columns that are read as cells, and so tell no experiments apart. */
  public void readFolders(Set<String> columns) {
    readFolders = columns;
  }

  /** Returns the experiment of the last row, which also gets a line that names none. */
  String lastKey() {
    return last == null ? fileKey : last.key;
  }

  void begin(ColumnRoles selection) {
    labels = selection.labels();
    selection.clock().doubt().ifPresent(this::warn);
    if (selection.zoned()) {
      order(RowOrder.NONE);
    }
    onColumns.accept(selection);
  }

  void add(String key, double time, double[] signals) {
    Rows rows = rowsOf(key);
    int width = 1 + signals.length;
    if (width * rows.count == rows.values.length) {
      rows.values = Arrays.copyOf(rows.values, Math.max(4 * width, 2 * rows.values.length));
    }
    rows.values[width * rows.count] = time;
    System.arraycopy(signals, 0, rows.values, width * rows.count + 1, signals.length);
    if (++rows.count * width >= CHUNK_VALUES) {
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

  /** Counts a cell of the row that comes next, or a line, that holds no plain number. */
  void count(String key, OddCells.Kind kind, int signal, String text, Supplier<String> fault) {
    Rows rows = rowsOf(key);
    // A condition's many values must leave room for the words of the signals.
    String kept =
        rows.odd.size() < (kind == OddCells.Kind.STATE ? ODD_KINDS / 4 : ODD_KINDS)
                || rows.odd.containsKey(List.of(kind, signal, text))
            ? text
            : "";
    OddCells cells =
        rows.odd.compute(
            List.of(kind, signal, kept),
            (unused, before) ->
                before == null
                    ? new OddCells(kind, signal, kept, 1, new BitSet(), fault.get())
                    : before.andOneMore());
    if (kind == OddCells.Kind.WORD) {
      cells.rows().set(rows.count);
    }
  }

  /** Notes a row of a long table that belongs to no signal. */
  void passOver(String key, String tag) {
    var unused = rowsOf(key);
    if (otherTags.size() < OTHER_TAGS) {
      otherTags.add(tag);
    }
  }

  /** Fails one experiment. The first problem is the one that is kept. */
  public void reject(String key, Supplier<String> problem) {
    Rows rows = rowsOf(key);
    rows.failure =
        rows.failure == null ? Code.UNREADABLE.saying(source + ": " + problem.get()) : rows.failure;
  }

  /** Fails the file, and every experiment that it has shown so far, since rows may be lost. */
  public void rejectAll(String problem) {
    List<String> keys = open.isEmpty() ? List.of(fileKey) : List.copyOf(open.keySet());
    keys.forEach(key -> reject(key, () -> problem));
  }

  /** Adds a finding to every experiment of the file. */
  public void warn(Finding finding) {
    findings.add(finding);
  }

  /** Returns the file's name, or for a part of a table, its partition folders that are not read. */
  private String origin(String key) {
    List<String> folders =
        Arrays.stream(source.split("/", -1)).filter(folder -> folder.contains("=")).toList();
    return source.substring(source.lastIndexOf('/') + 1).startsWith("part-")
            || source.contains("=" + key + "/")
            || !readFolders.isEmpty()
        ? folders.stream()
            .filter(
                folder ->
                    !folder.endsWith("=" + key)
                        && !readFolders.contains(folder.substring(0, folder.indexOf('='))))
            .collect(Collectors.joining("/"))
        : source;
  }

  private void flush(Rows rows) {
    int width = 1 + labels.signals();
    chunks.add(
        new Chunk(
            java.text.Normalizer.normalize(keyOf(rows), java.text.Normalizer.Form.NFC),
            source,
            origin(rows.key),
            order,
            start,
            chunks.size(),
            labels,
            labels.time().isEmpty() ? new double[0] : rows.column(0, width),
            IntStream.range(1, width)
                .mapToObj(signal -> rows.column(signal, width))
                .toArray(double[][]::new),
            new Chunk.Notes(
                List.copyOf(findings),
                List.copyOf(rows.odd.values()),
                List.copyOf(otherTags),
                loop),
            rows.failure));
    rows.values = new double[0];
    rows.count = 0;
    rows.odd.clear();
    rows.flushed = true;
  }

  /** Returns all chunks. */
  public List<Chunk> finish() {
    open.values().stream()
        .filter(
            rows ->
                !rows.flushed
                    || rows.count + rows.odd.size() > 0
                    || rows.failure != null
                    || !findings.isEmpty())
        .forEach(this::flush);
    return chunks;
  }
}
