package hammerspark.jobs.input.formats;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Cells;
import hammerspark.jobs.input.cells.Numbers;
import hammerspark.jobs.input.cells.StampReader;
import hammerspark.jobs.input.layout.Chunker;
import hammerspark.jobs.input.layout.ColumnFinder;
import hammerspark.jobs.input.layout.ColumnRoles;
import hammerspark.jobs.input.layout.GridLayout;
import hammerspark.jobs.input.layout.Header;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.layout.RowOrder;
import hammerspark.jobs.input.layout.RowReader;
import hammerspark.jobs.input.layout.TimeColumns;
import hammerspark.jobs.tables.RowGroups;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Reads the samples in the row groups of one split of a Parquet file. */
final class ParquetReader {
  private final Storage storage;
  private final Split split;

  /** The columns of the file, or of its table, and then those of its partition. */
  private final List<String> columns;

  private final int own;
  private final MessageType schema;
  private final Map<String, Type> fields = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, Double> ticks;
  private final Map<Integer, List<String>> samples = new HashMap<>();

  private ParquetReader(Storage storage, Split split, RowGroups groups, String experiment)
      throws IOException {
    this.storage = storage;
    this.split = split;
    schema = groups.schema();
    TablePart part = split.file().part();
    schema.getFields().forEach(field -> fields.put(field.getName(), field));
    columns =
        new ArrayList<>(
            part.columns().isEmpty()
                ? schema.getFields().stream().map(Type::getName).toList()
                : part.columns());
    own = columns.size();
    part.values().keySet().stream()
        .filter(name -> !name.equalsIgnoreCase(experiment) && !columns.contains(name))
        .forEach(columns::add);
    ticks = ParquetDurations.of(groups.metadata());
  }

  static void read(Storage storage, Split split, ReadOptions options, Chunker sink)
      throws IOException {
    // In a partitioned table, a folder such as experiment=7 stands in for the column.
    String wanted = options.get(ReadOptions.Key.EXPERIMENT).orElse("experiment");
    Optional<String> folder = partition(split.file(), wanted);
    folder.ifPresent(sink::name);
    try (RowGroups groups = new RowGroups(storage, split.file().path(), split.from(), split.to())) {
      boolean partitioned = folder.isPresent() && !groups.schema().containsField(wanted);
      groups.codecs().stream()
          .filter(codec -> codec.matches("BROTLI|LZO"))
          .findFirst()
          .ifPresent(
              codec -> {
                throw new BadInputException(
                    "it is compressed with "
                        + codec
                        + ", which Spark does not ship; write it with snappy, zstd or gzip");
              });
      sink.order(
          InputFile.partOfTable(split.file().name()) || !split.file().part().values().isEmpty()
              ? RowOrder.NONE
              : RowOrder.STORED);
      new ParquetReader(storage, split, groups, wanted)
          .read(
              groups,
              partitioned ? options.with(ReadOptions.Key.EXPERIMENT, ReadOptions.NONE) : options,
              folder.isPresent(),
              sink);
    }
  }

  /** Returns the value in the nearest folder that is named column=value. */
  static Optional<String> partition(InputFile file, String column) {
    Matcher folder =
        Pattern.compile("(?is).*/" + Pattern.quote(column) + "=([^/]+)/.*")
            .matcher(file.path().toUri().getPath() + "/" + file.name());
    return folder.matches() ? Optional.of(TablePart.decoded(folder.group(1))) : Optional.empty();
  }

  private static boolean flat(Type field) {
    return field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
  }

  /** Returns the field that holds a column. A table's log may spell its name in another case. */
  private Optional<Type> field(int column) {
    String name = columns.get(column);
    return column >= own
        ? Optional.empty()
        : Optional.ofNullable(schema.containsField(name) ? schema.getType(name) : fields.get(name));
  }

  /** Returns a column's first cells. Every split takes them from the start of the file. */
  private List<String> sample(int column) {
    return samples.computeIfAbsent(
        column,
        unused ->
            field(column)
                .map(this::firstCells)
                .orElseGet(
                    () -> split.file().part().sample(columns.get(column), GridLayout.SAMPLE_ROWS)));
  }

  private List<String> firstCells(Type field) {
    List<String> cells = new ArrayList<>();
    try (RowGroups groups = new RowGroups(storage, split.file().path(), 0, Long.MAX_VALUE)) {
      Optional<RowGroups.Group> group =
          flat(field) ? groups.next(List.of(field)) : Optional.empty();
      if (group.isPresent()) {
        ParquetCells reader =
            new ParquetCells(
                group.get().readers().get(0),
                ticks.getOrDefault(field.getName(), 1.0),
                new StampReader(Stream.empty()));
        for (;
            cells.size() < Math.min(GridLayout.SAMPLE_ROWS, group.get().rows());
            reader.advance()) {
          cells.add(
              ticks.containsKey(field.getName()) && !reader.name().isEmpty()
                  ? Duration.ofNanos(Math.round(1e9 * reader.number(true))).toString()
                  : reader.local() ? reader.name().replace("Z", "") : reader.name());
        }
      }
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
    return cells;
  }

  private ColumnRoles select(ReadOptions options) {
    List<List<String>> names =
        columns.stream()
            .map(
                name ->
                    name.startsWith("__index_level_") && ticks.containsKey(name)
                        ? List.of(name, "elapsed")
                        : List.of(name))
            .toList();
    ColumnRoles selection =
        ColumnFinder.select(new Header(columns, names, this::sample, own), options);
    for (int column : selection.columns()) {
      if (field(column).filter(field -> !flat(field)).isPresent()) {
        throw new BadInputException(
            "the column "
                + BadInputException.quote(columns.get(column))
                + " is nested; the table needs one row for each sample");
      }
    }
    return selection;
  }

  /** Learns whether the day or the month comes first, where the clock is text. */
  private StampReader stampReader(TimeColumns clock) {
    return new StampReader(
        clock.stamped()
            ? IntStream.range(0, sample(clock.column()).size())
                .mapToObj(
                    row ->
                        clock.stamp(
                            column -> row < sample(column).size() ? sample(column).get(row) : ""))
            : Stream.empty());
  }

  private void read(RowGroups groups, ReadOptions options, boolean named, Chunker sink)
      throws IOException {
    ColumnRoles selection = select(options);
    Set<String> folders =
        selection.columns().stream()
            .filter(column -> column >= own)
            .map(columns::get)
            .collect(Collectors.toSet());
    sink.readFolders(folders);
    if (!folders.isEmpty() && !named) {
      sink.name(split.file().table(folders));
    }
    List<Integer> stored =
        selection.columns().stream().filter(column -> field(column).isPresent()).toList();
    List<Type> chosen = stored.stream().map(column -> field(column).orElseThrow()).toList();
    RowReader reader = new RowReader(selection, sink);
    StampReader clock = stampReader(selection.clock());
    clock.doubt().ifPresent(sink::warn);
    List<String> constants =
        columns.stream().map(name -> split.file().part().values().getOrDefault(name, "")).toList();
    long[] row = {0};
    Supplier<String> place =
        () ->
            "row "
                + row[0]
                + (split.from() == 0 ? "" : " of the row groups after byte " + split.from());
    for (Optional<RowGroups.Group> group = groups.next(chosen);
        group.isPresent();
        group = groups.next(chosen)) {
      Row cells = new Row(new ParquetCells[columns.size()], constants, clock);
      ParquetCells[] readers = new ParquetCells[stored.size()];
      for (int i = 0; i < readers.length; i++) {
        readers[i] =
            new ParquetCells(
                group.get().readers().get(i),
                ticks.getOrDefault(chosen.get(i).getName(), 1.0),
                clock);
        cells.columns()[stored.get(i)] = readers[i];
      }
      for (long left = group.get().rows(); left > 0; left--) {
        row[0]++;
        reader.accept(cells, place);
        for (ParquetCells column : readers) {
          column.advance();
        }
      }
    }
  }

  /** A column that the file does not hold has its partition's value, or none. */
  private record Row(@Nullable ParquetCells[] columns, List<String> constants, StampReader clock)
      implements Cells {
    @Override
    public String text(int column) {
      ParquetCells cells = columns[column];
      return cells == null ? constants.get(column) : cells.name();
    }

    @Override
    public double number(int column) {
      ParquetCells cells = columns[column];
      return cells == null ? parse(column, constants.get(column)) : cells.number(false);
    }

    @Override
    public double time(int column) {
      ParquetCells cells = columns[column];
      return cells == null
          ? clock.parse(constants.get(column), Numbers.Mark.POINT)
          : cells.number(true);
    }
  }
}
