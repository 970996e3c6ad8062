package hammerspark.jobs.input.formats;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.cells.Cells;
import hammerspark.jobs.input.cells.StampReader;
import hammerspark.jobs.input.layout.Chunker;
import hammerspark.jobs.input.layout.ColumnFinder;
import hammerspark.jobs.input.layout.ColumnRoles;
import hammerspark.jobs.input.layout.GridLayout;
import hammerspark.jobs.input.layout.Header;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.layout.RowReader;
import hammerspark.jobs.tables.RowGroups;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.arrow.vector.ipc.ReadChannel;
import org.apache.arrow.vector.ipc.message.MessageSerializer;
import org.apache.arrow.vector.types.pojo.ArrowType;
import org.apache.arrow.vector.types.pojo.Field;
import org.apache.parquet.schema.Type;

/** Reads the samples in the row groups of one split of a Parquet file. */
final class ParquetReader {
  private final Storage storage;
  private final Split split;
  private final List<Type> fields;
  private final Map<String, Double> ticks;
  private final Map<Integer, List<String>> samples = new HashMap<>();

  private ParquetReader(Storage storage, Split split, RowGroups groups) throws IOException {
    this.storage = storage;
    this.split = split;
    fields = groups.schema().getFields();
    ticks = durations(groups.metadata());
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
      new ParquetReader(storage, split, groups)
          .read(
              groups,
              partitioned ? options.with(ReadOptions.Key.EXPERIMENT, ReadOptions.NONE) : options,
              sink);
    }
  }

  /** Returns the value in the nearest folder that is named column=value. */
  static Optional<String> partition(InputFile file, String column) {
    Matcher folder =
        Pattern.compile("(?is).*/" + Pattern.quote(column) + "=([^/]+)/.*")
            .matcher(file.path().toUri().getPath() + "/" + file.name());
    return folder.matches()
        ? Optional.of(
            URLDecoder.decode(
                folder.group(1).replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"),
                StandardCharsets.UTF_8))
        : Optional.empty();
  }

  /**
   * Parquet has no type for durations. Arrow's writers keep their unit in a schema of their own.
   */
  private static Map<String, Double> durations(Map<String, String> metadata) throws IOException {
    Map<String, Double> ticks = new HashMap<>();
    String schema = metadata.get("ARROW:schema");
    if (schema != null) {
      try (ReadChannel channel =
          new ReadChannel(
              Channels.newChannel(new ByteArrayInputStream(Base64.getDecoder().decode(schema))))) {
        for (Field field : MessageSerializer.deserializeSchema(channel).getFields()) {
          if (field.getType() instanceof ArrowType.Duration duration) {
            ticks.put(field.getName(), Math.pow(1000, duration.getUnit().getFlatbufID()));
          }
        }
      } catch (UnsupportedOperationException | IndexOutOfBoundsException newerTypes) {
        // A schema with types that this Arrow lacks leaves durations in their own ticks.
      }
    }
    return ticks;
  }

  private static boolean flat(Type field) {
    return field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED);
  }

  /** Returns a column's first cells. Every split takes them from the start of the file. */
  private List<String> sample(int column) {
    return samples.computeIfAbsent(
        column,
        unused -> {
          List<String> cells = new ArrayList<>();
          try (RowGroups groups = new RowGroups(storage, split.file().path(), 0, Long.MAX_VALUE)) {
            Optional<RowGroups.Group> group =
                flat(fields.get(column))
                    ? groups.next(List.of(fields.get(column)))
                    : Optional.empty();
            if (group.isPresent()) {
              ParquetCells reader =
                  new ParquetCells(
                      group.get().readers().get(0), 1, new StampReader(Stream.empty()));
              for (;
                  cells.size() < Math.min(GridLayout.SAMPLE_ROWS, group.get().rows());
                  reader.advance()) {
                cells.add(reader.name());
              }
            }
          } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
          }
          return cells;
        });
  }

  private void read(RowGroups groups, ReadOptions options, Chunker sink) throws IOException {
    List<List<String>> names =
        fields.stream()
            .map(
                field ->
                    field.getName().startsWith("__index_level_")
                            && ticks.containsKey(field.getName())
                        ? List.of(field.getName(), "elapsed")
                        : List.of(field.getName()))
            .toList();
    ColumnRoles selection =
        ColumnFinder.select(
            new Header(fields.stream().map(Type::getName).toList(), names, this::sample), options);
    List<Integer> used = selection.columns();
    List<Type> chosen = used.stream().map(fields::get).toList();
    for (Type field : chosen) {
      if (!flat(field)) {
        throw new BadInputException(
            "the column "
                + BadInputException.quote(field.getName())
                + " is nested; the table needs one row for each sample");
      }
    }
    RowReader reader = new RowReader(selection, sink);
    boolean worded =
        selection.time() != ColumnRoles.ABSENT
            && fields.get(selection.time()).asPrimitiveType().getPrimitiveTypeName()
                == org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.BINARY;
    StampReader clock =
        new StampReader(worded ? sample(selection.time()).stream() : Stream.empty());
    long[] row = {0};
    Supplier<String> place =
        () ->
            "row "
                + row[0]
                + (split.from() == 0 ? "" : " of the row groups after byte " + split.from());
    for (Optional<RowGroups.Group> group = groups.next(chosen);
        group.isPresent();
        group = groups.next(chosen)) {
      Row cells = new Row(new ParquetCells[fields.size()]);
      ParquetCells[] readers = new ParquetCells[used.size()];
      for (int i = 0; i < readers.length; i++) {
        readers[i] =
            new ParquetCells(
                group.get().readers().get(i),
                ticks.getOrDefault(chosen.get(i).getName(), 1.0),
                clock);
        cells.columns()[used.get(i)] = readers[i];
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

  private record Row(ParquetCells[] columns) implements Cells {
    @Override
    public String text(int column) {
      return columns[column].name();
    }

    @Override
    public double number(int column) {
      return columns[column].number(false);
    }

    @Override
    public double time(int column) {
      return columns[column].number(true);
    }
  }
}
