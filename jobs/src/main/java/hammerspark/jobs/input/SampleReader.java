package hammerspark.jobs.input;

import hammerspark.jobs.storage.Storage;
import hammerspark.jobs.storage.StorageException;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;

/** Reads any supported file, known by its first bytes. What goes wrong becomes a failed chunk. */
public record SampleReader(Storage storage, ReadOptions options) implements Serializable {
  private static final int MAGIC = 8;

  /** Returns the rows of a split. */
  public List<Chunk> read(Split split) {
    InputFile outputs = split.outputs();
    if (outputs != null) {
      return List.of(pair(split.file(), outputs));
    }
    Chunker sink = new Chunker(split.file().name(), split.from(), selection -> {});
    attempt(split, sink).ifPresent(sink::rejectAll);
    List<Chunk> chunks = sink.finish();
    if (chunks.isEmpty()
        && split.from() == 0
        && split.to() == Long.MAX_VALUE
        && !InputFile.partOfTable(split.file().name())) {
      sink.rejectAll("it has no rows");
    }
    return chunks.isEmpty() ? sink.finish() : chunks;
  }

  /** Returns why the columns of a file cannot be chosen, reading no more than it must. */
  public Optional<String> problemWith(InputFile file) {
    return inspect(file, selection -> {})
        .map(problem -> Storage.display(file.path()) + ": " + problem);
  }

  /** Tells whether a file holds one column and no more. */
  boolean singleColumn(InputFile file) {
    int[] columns = {0};
    var unused =
        firstColumnOnly(null).inspect(file, selection -> columns[0] = selection.header().size());
    return columns[0] == 1;
  }

  private SampleReader firstColumnOnly(@Nullable String decimal) {
    return new SampleReader(
        storage,
        new ReadOptions(
            "1",
            ReadOptions.NONE,
            ReadOptions.NONE,
            ReadOptions.NONE,
            options.decimal() == null ? decimal : options.decimal(),
            options.sheet(),
            false));
  }

  private Optional<String> inspect(InputFile file, Consumer<Selection> onColumns) {
    try {
      return attempt(
          Split.whole(file),
          new Chunker(
              file.name(),
              0,
              onColumns.andThen(
                  selection -> {
                    throw new SeenEnough();
                  })));
    } catch (SeenEnough fine) {
      return Optional.empty();
    }
  }

  private static final class SeenEnough extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private Optional<String> attempt(Split split, Chunker sink) {
    Path path = split.file().path();
    try (BufferedInputStream raw = new BufferedInputStream(storage.filesOf(path).open(path))) {
      boolean packed = magic(raw).startsWith("\u001f\u008b");
      try (BufferedInputStream in =
          packed ? new BufferedInputStream(new GZIPInputStream(raw, 1 << 16)) : raw) {
        dispatch(in, packed, split, sink);
      }
      return Optional.empty();
    } catch (SeenEnough fine) {
      throw fine;
    } catch (BadInputException bad) {
      return Optional.of(String.valueOf(bad.getMessage()));
    } catch (IOException | RuntimeException | FSError broken) {
      return Optional.of(
          "it is damaged or cannot be read (" + StorageException.reason(broken) + ")");
    }
  }

  private void dispatch(BufferedInputStream in, boolean packed, Split split, Chunker sink)
      throws IOException {
    String magic = magic(in);
    boolean first = split.from() == 0;
    if (magic.startsWith("PAR1") && !packed) {
      ParquetReader.read(storage, split, options, sink);
    } else if (magic.startsWith("MATLAB ")
        || magic.startsWith("\u0089HDF")
        || split.file().name().toLowerCase(Locale.ROOT).endsWith(".mat")) {
      if (first) {
        MatReader.read(in, options, sink);
      }
    } else if (magic.startsWith("PK\u0003\u0004")) {
      if (first) {
        WorkbookReader.read(in, options, sink);
      }
    } else if (magic.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw new BadInputException(
          "this is an xls workbook, or one with a password; save it as xlsx or CSV");
    } else {
      new TextReader(storage, split).read(in, packed, options, sink);
    }
  }

  private static String magic(BufferedInputStream in) throws IOException {
    in.mark(MAGIC);
    String magic = new String(in.readNBytes(MAGIC), StandardCharsets.ISO_8859_1);
    in.reset();
    return magic;
  }

  private Chunk pair(InputFile inputs, InputFile outputs) {
    List<Chunk> u = column(inputs);
    List<Chunk> y = column(outputs);
    Function<List<Chunk>, double[]> joined =
        chunks -> chunks.stream().flatMapToDouble(chunk -> Arrays.stream(chunk.u())).toArray();
    double[] first = joined.apply(u);
    double[] second = joined.apply(y);
    String problem =
        Stream.concat(u.stream(), y.stream())
            .map(Chunk::problem)
            .filter(text -> !text.isEmpty())
            .findFirst()
            .orElse(
                first.length == second.length
                    ? ""
                    : inputs.name()
                        + " has "
                        + first.length
                        + " rows but "
                        + outputs.name()
                        + " has "
                        + second.length);
    List<String> warnings =
        Stream.concat(u.stream(), y.stream())
            .flatMap(
                chunk -> chunk.warnings().stream().map(warning -> chunk.source() + ": " + warning))
            .distinct()
            .toList();
    String name = inputs.name() + "+" + outputs.name();
    return new Chunk(
        name,
        name,
        0,
        0,
        new Labels(inputs.name(), outputs.name(), ""),
        new double[0],
        first,
        second,
        problem,
        warnings);
  }

  /** The file is known to have one column, so a comma that seems to part two is a decimal mark. */
  private List<Chunk> column(InputFile file) {
    boolean plain = singleColumn(file);
    SampleReader reader = firstColumnOnly(plain ? null : "comma");
    if (!plain && !reader.singleColumn(file)) {
      Chunker sink = new Chunker(file.name(), 0, selection -> {});
      sink.rejectAll(
          reader
              .inspect(file, selection -> {})
              .orElse("it has several columns, but a file that --u or --y names must have one"));
      return sink.finish();
    }
    return reader.read(Split.whole(file));
  }
}
