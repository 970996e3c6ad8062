package hammerspark.jobs.tables;

import hammerspark.jobs.storage.Storage;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/** The row groups of a Parquet file whose middle lies in a range of bytes, column by column. */
public final class RowGroups implements Closeable {
  private final ParquetFileReader reader;

  /** One row group, with a reader for each field that was asked for. */
  public record Group(long rows, List<ColumnReader> readers) {}

  public RowGroups(Storage storage, Path path, long from, long to) throws IOException {
    reader =
        new ParquetFileReader(
            HadoopInputFile.fromPath(path, storage.configurationFor(path)),
            HadoopReadOptions.builder(storage.configurationFor(path)).withRange(from, to).build());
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
