package hammerspark.jobs.input.formats;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.cells.BadInputException;
import hammerspark.jobs.input.layout.Chunk;
import hammerspark.jobs.input.layout.Chunker;
import hammerspark.jobs.input.layout.ColumnRoles;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.input.layout.RowOrder;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Reads any supported file, known by its first bytes. A fault of the data becomes a failed chunk. A
 * fault of the file system is none of the data's, and is thrown, so that the task is tried again.
 */
public record SampleReader(Storage storage, ReadOptions options) implements Serializable {
  /** Returns the rows of a split. */
  public List<Chunk> read(Split split) {
    return storage.persistently(() -> readOnce(split));
  }

  private List<Chunk> readOnce(Split split) {
    List<Target> targets =
        options
            .get(ReadOptions.Key.LOOPS)
            .map(table -> LoopTable.rows(table).stream().map(loop -> ofLoop(split, loop)).toList())
            .orElseGet(() -> List.of(new Target(options, sink(split), Optional.empty())));
    Optional<String> problem = attempt(split, targets);
    return targets.stream()
        .flatMap(target -> finished(split, target.sink(), problem).stream())
        .toList();
  }

  private static Chunker sink(Split split) {
    Chunker sink = new Chunker(split.file().name(), split.from(), selection -> {});
    if (split.file().dealt()) {
      sink.name(split.file().table(Set.of()));
      sink.order(RowOrder.NONE);
    }
    return sink;
  }

  private Target ofLoop(Split split, Map<String, String> loop) {
    Target target =
        new Target(
            options.ofLoop(loop),
            sink(split).ofLoop(loop),
            Optional.ofNullable(loop.get(LoopTable.PLACE)));
    if (loop.containsKey(LoopTable.FAULT)) {
      target.fail("the loop cannot be read, since " + loop.get(LoopTable.FAULT));
    }
    return target;
  }

  private List<Chunk> finished(Split split, Chunker sink, Optional<String> problem) {
    boolean part = InputFile.partOfTable(split.file().name());
    if (problem.isPresent()
        && part
        && ParquetReader.partition(
                split.file(), options.get(ReadOptions.Key.EXPERIMENT).orElse("experiment"))
            .isEmpty()) {
      throw new UsageException(
          Storage.display(split.file().path())
              + ": "
              + problem.get()
              + ". It is part of a table, and any experiment may have rows in it, so none was"
              + " fitted");
    }
    problem.ifPresent(sink::rejectAll);
    List<Chunk> chunks = sink.finish();
    if (chunks.isEmpty() && split.from() == 0 && split.to() == Long.MAX_VALUE && !part) {
      sink.rejectAll("it has no rows");
      return sink.finish();
    }
    return chunks;
  }

  /** Returns why the columns of a file cannot be chosen, reading no more than it must. */
  public Optional<String> problemWith(InputFile file) {
    return inspect(file, selection -> {})
        .map(problem -> Storage.display(file.path()) + ": " + problem);
  }

  /** Returns the number of a file's columns, or zero if it cannot be read. */
  public int columnsOf(InputFile file) {
    int[] columns = {0};
    ReadOptions first =
        options
            .with(ReadOptions.Key.U, "1")
            .with(ReadOptions.Key.Y, ReadOptions.NONE)
            .with(ReadOptions.Key.TIME, ReadOptions.NONE)
            .with(ReadOptions.Key.EXPERIMENT, ReadOptions.NONE);
    var unused =
        new SampleReader(storage, new ReadOptions(first.given(), false, ReadOptions.Known.NOTHING))
            .inspect(file, selection -> columns[0] = selection.header().size());
    return columns[0];
  }

  private Optional<String> inspect(InputFile file, Consumer<ColumnRoles> onColumns) {
    Consumer<ColumnRoles> thenStop =
        onColumns.andThen(
            selection -> {
              throw new SeenEnough();
            });
    try {
      return storage.persistently(
          () ->
              attempt(
                  Split.whole(file),
                  List.of(
                      new Target(
                          options, new Chunker(file.name(), 0, thenStop), Optional.empty()))));
    } catch (SeenEnough fine) {
      return Optional.empty();
    }
  }

  private static final class SeenEnough extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private Optional<String> attempt(Split split, List<Target> targets) {
    try (BufferedInputStream raw = new BufferedInputStream(storage.open(split.file().path()))) {
      try (BufferedInputStream in = Packed.unpacked(raw)) {
        dispatch(in, !in.equals(raw), split, targets);
      }
      return Optional.empty();
    } catch (SeenEnough fine) {
      throw fine;
    } catch (BadInputException bad) {
      return Optional.of(String.valueOf(bad.getMessage()));
    } catch (IOException | RuntimeException broken) {
      StorageException.rethrowFrom(broken);
      return Optional.of(
          "it is damaged or cannot be read (" + StorageException.reason(broken) + ")");
    }
  }

  private void dispatch(BufferedInputStream in, boolean packed, Split split, List<Target> targets)
      throws IOException {
    byte[] head = head(in);
    String magic = text(head);
    boolean matlab =
        MatReader.isMat(head)
            || magic.startsWith("\u0089HDF")
            || split.file().name().toLowerCase(Locale.ROOT).endsWith(".mat");
    if (magic.startsWith("PAR1") && !packed) {
      // Each selection reads only its own columns.
      for (Target target : targets) {
        target.attempt(() -> ParquetReader.read(storage, split, target.options(), target.sink()));
      }
    } else if (matlab || magic.startsWith("PK\u0003\u0004")) {
      byte[] whole = split.from() == 0 && targets.size() > 1 ? in.readAllBytes() : null;
      for (Target target : split.from() == 0 ? targets : List.<Target>of()) {
        BufferedInputStream own =
            whole == null ? in : new BufferedInputStream(new ByteArrayInputStream(whole));
        target.attempt(
            matlab
                ? () -> MatReader.read(own, target.options(), target.sink())
                : () -> WorkbookReader.read(own, target.options(), target.sink()));
      }
    } else if (magic.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      throw new BadInputException(
          "this is an xls workbook, or one with a password; save it as xlsx or CSV");
    } else {
      new TextReader(storage, split).read(in, packed, targets);
    }
  }

  private static byte[] head(BufferedInputStream in) throws IOException {
    in.mark(MatReader.HEADER);
    byte[] head = in.readNBytes(MatReader.HEADER);
    in.reset();
    return head;
  }

  private static String text(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
