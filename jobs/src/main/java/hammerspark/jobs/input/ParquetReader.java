package hammerspark.jobs.input;

import hammerspark.jobs.storage.Storage;
import hammerspark.jobs.tables.RowGroups;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.parquet.schema.Type;

/** Reads the samples in the row groups of one split of a Parquet file. */
final class ParquetReader {
  private ParquetReader() {}

  static void read(Storage storage, Split split, ReadOptions options, Chunker sink)
      throws IOException {
    try (RowGroups groups = new RowGroups(storage, split.file().path(), split.from(), split.to())) {
      List<Type> fields = groups.schema().getFields();
      // In a partitioned table, a folder such as experiment=7 stands in for the column.
      String wanted = Objects.toString(options.experiment(), "experiment");
      Matcher folder =
          Pattern.compile("(?i)/" + Pattern.quote(wanted) + "=([^/]+)/")
              .matcher(split.file().path().toUri().getPath());
      boolean partitioned = folder.find() && !groups.schema().containsField(wanted);
      String key =
          partitioned
              ? URLDecoder.decode(folder.group(1).replace("+", "%2B"), StandardCharsets.UTF_8)
              : sink.source();
      Selection selection =
          Selection.of(
              Header.of(fields.stream().map(Type::getName).toList()),
              partitioned
                  ? new ReadOptions(
                      options.u(),
                      options.y(),
                      options.time(),
                      ReadOptions.NONE,
                      null,
                      null,
                      options.outputNeeded())
                  : options);
      List<Integer> used =
          IntStream.of(selection.experiment(), selection.time(), selection.u(), selection.y())
              .filter(column -> column != Selection.ABSENT)
              .distinct()
              .boxed()
              .toList();
      List<Type> chosen = used.stream().map(fields::get).toList();
      chosen.stream()
          .filter(field -> !field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED))
          .findFirst()
          .ifPresent(
              field -> {
                throw new BadInputException(
                    "the column "
                        + BadInputException.quote(field.getName())
                        + " is nested; the table needs one row for each sample");
              });
      sink.begin(selection);
      long before = 0;
      for (Optional<RowGroups.Group> group = groups.next(chosen);
          group.isPresent();
          group = groups.next(chosen)) {
        List<ParquetCells> readers = group.get().readers().stream().map(ParquetCells::new).toList();
        IntFunction<Optional<ParquetCells>> cells =
            column ->
                column == Selection.ABSENT
                    ? Optional.empty()
                    : Optional.of(readers.get(used.indexOf(column)));
        Columns columns =
            new Columns(
                cells.apply(selection.experiment()),
                cells.apply(selection.time()),
                cells.apply(selection.u()),
                cells.apply(selection.y()));
        for (long row = 1; row <= group.get().rows(); row++) {
          columns.emit(key, before + row, split, sink);
          for (ParquetCells reader : readers) {
            reader.advance();
          }
        }
        before += group.get().rows();
      }
    }
  }

  private record Columns(
      Optional<ParquetCells> experiment,
      Optional<ParquetCells> time,
      Optional<ParquetCells> u,
      Optional<ParquetCells> y) {
    void emit(String fileKey, long row, Split split, Chunker sink) {
      String key = fileKey;
      try {
        key = experiment.isPresent() ? experiment.get().name() : fileKey;
        sink.add(key, value(time, true), value(u, false), value(y, false));
      } catch (BadInputException bad) {
        sink.reject(
            key,
            () ->
                "row "
                    + row
                    + (split.from() == 0 ? "" : " of the row groups after byte " + split.from())
                    + ": "
                    + bad.getMessage());
      }
    }

    private static double value(Optional<ParquetCells> column, boolean time) {
      return column.isPresent() ? column.get().number(time) : Double.NaN;
    }
  }
}
