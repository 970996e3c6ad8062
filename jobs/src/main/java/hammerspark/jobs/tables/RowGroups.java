package hammerspark.jobs.tables;

import hammerspark.jobs.files.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** The row groups of a Parquet file whose middle lies in a range of bytes, column by column. */
public final class RowGroups implements Closeable {
  private final ParquetFileReader reader;

  /** One row group, with a reader for each field that was asked for. */
  public record Group(long rows, List<ColumnReader> readers) {}

  public RowGroups(Storage storage, Path path, long from, long to) throws IOException {
    long length = storage.attempt("read", path, files -> files.getFileStatus(path).getLen());
    org.apache.parquet.io.InputFile file =
        new org.apache.parquet.io.InputFile() {
          @Override
          public long getLength() {
            return length;
          }

          @Override
          public org.apache.parquet.io.SeekableInputStream newStream() {
            return org.apache.parquet.hadoop.util.HadoopStreams.wrap(storage.open(path));
          }

          @Override
          public String toString() {
            return Storage.display(path);
          }
        };
    reader =
        new ParquetFileReader(
            file,
            HadoopReadOptions.builder(storage.configurationFor(path)).withRange(from, to).build());
  }

  /** Returns what the writer noted in the footer. */
  public Map<String, String> metadata() {
    return reader.getFileMetaData().getKeyValueMetaData();
  }

  /** Returns the names of the compressions in use. */
  public Set<String> codecs() {
    return reader.getRowGroups().stream()
        .flatMap(group -> group.getColumns().stream())
        .map(column -> column.getCodec().name())
        .collect(Collectors.toSet());
  }

  /** Tells whether a field is there, and its statistics leave room for a value in it. */
  boolean holdsValues(String field) {
    return reader.getRowGroups().stream()
        .flatMap(group -> group.getColumns().stream())
        .filter(column -> column.getPath().toArray()[0].equals(field))
        .anyMatch(
            column ->
                column.getStatistics() == null
                    || column.getStatistics().getNumNulls() != column.getValueCount());
  }

  public MessageType schema() {
    return reader.getFileMetaData().getSchema();
  }

  /** Reads the next group. Each field must have a single leaf. */
  public Optional<Group> next(List<Type> fields) throws IOException {
    MessageType wanted = new MessageType("wanted", fields);
    reader.setRequestedSchema(wanted);
    PageReadStore pages = reader.readNextRowGroup();
    if (pages == null) {
      return Optional.empty();
    }
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(
            pages,
            new DummyRecordConverter(wanted).getRootConverter(),
            wanted,
            reader.getFileMetaData().getCreatedBy());
    return Optional.of(
        new Group(
            pages.getRowCount(),
            wanted.getColumns().stream().map(store::getColumnReader).toList()));
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
