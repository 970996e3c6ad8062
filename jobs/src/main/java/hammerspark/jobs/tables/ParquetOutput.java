package hammerspark.jobs.tables;

import static java.util.Objects.requireNonNull;

import hammerspark.jobs.files.Storage;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;
import org.jspecify.annotations.Nullable;

/** Writes rows as plain Parquet, with arrays in the standard three-level form. */
public final class ParquetOutput extends WriteSupport<TableRow> {
  /** A writer holds one row group in memory, and a reader can split a file between them. */
  private static final long ROW_GROUP_BYTES = 32 << 20;

  /**
   * So many rows are made, and then written. A fit between any two would push the writer out of the
   * cache.
   */
  private static final int HELD_ROWS = 128;

  private final List<Column> columns;
  private @Nullable RecordConsumer consumer;

  private ParquetOutput(List<Column> columns) {
    this.columns = columns;
  }

  /** Writes a new file. */
  public static void write(Storage storage, Path path, Table table, Iterator<TableRow> rows) {
    storage.writeDurably(
        path,
        out -> {
          Builder builder =
              new Builder(new StreamFile(out), table.columns())
                  .withConf(storage.configurationFor(path))
                  .withCompressionCodec(CompressionCodecName.SNAPPY)
                  .withRowGroupSize(ROW_GROUP_BYTES)
                  .withDictionaryEncoding(false);
          table.columns().stream()
              .filter(
                  column ->
                      column.kind() == Column.Kind.TEXT
                          && !Set.of(Fits.MODEL, Fits.MODEL_ID).contains(column))
              .forEach(column -> builder.withDictionaryEncoding(column.name(), true));
          try (ParquetWriter<TableRow> writer = builder.build()) {
            List<TableRow> held = new ArrayList<>();
            while (rows.hasNext()) {
              while (held.size() < HELD_ROWS && rows.hasNext()) {
                held.add(rows.next());
              }
              for (TableRow row : held) {
                writer.write(row);
              }
              held.clear();
            }
          } catch (org.apache.parquet.ParquetRuntimeException failure) {
            throw new IOException(failure);
          }
        });
  }

  private static MessageType schema(List<Column> columns) {
    return MessageTypeParser.parseMessageType(
        columns.stream()
            .map(
                column ->
                    switch (column.kind()) {
                      case TEXT -> "optional binary " + column.name() + " (STRING);";
                      case INTEGER -> "optional int32 " + column.name() + ";";
                      case LONG -> "optional int64 " + column.name() + ";";
                      case DOUBLE -> "optional double " + column.name() + ";";
                      case BOOLEAN -> "optional boolean " + column.name() + ";";
                      case DOUBLES ->
                          "optional group "
                              + column.name()
                              + " (LIST) { repeated group list { required double element; } }";
                      case FIGURES ->
                          "optional group "
                              + column.name()
                              + " (LIST) { repeated group list { optional double element; } }";
                      case TEXTS ->
                          "optional group "
                              + column.name()
                              + " (LIST) { repeated group list { required binary element (STRING);"
                              + " } }";
                    })
            .collect(Collectors.joining(" ", "message hammerspark { ", " }")));
  }

  @Override
  @SuppressWarnings("deprecation") // The Parquet of Spark 3.5 has only this form.
  public WriteContext init(Configuration configuration) {
    return new WriteContext(schema(columns), Map.of());
  }

  @Override
  public void prepareForWrite(RecordConsumer recordConsumer) {
    consumer = recordConsumer;
  }

  @Override
  public void write(TableRow row) {
    RecordConsumer out = requireNonNull(consumer);
    out.startMessage();
    for (int index = 0; index < columns.size(); index++) {
      Column column = columns.get(index);
      Object value = row.get(column);
      if (value != null) {
        out.startField(column.name(), index);
        switch (column.kind()) {
          case TEXT -> out.addBinary(text((String) value));
          case INTEGER -> out.addInteger((Integer) value);
          case LONG -> out.addLong((Long) value);
          case DOUBLE -> out.addDouble((Double) value);
          case BOOLEAN -> out.addBoolean((Boolean) value);
          case DOUBLES, FIGURES -> {
            double[] numbers = (double[]) value;
            writeList(
                out,
                numbers.length,
                i -> column.kind() == Column.Kind.DOUBLES || Double.isFinite(numbers[i]),
                i -> out.addDouble(numbers[i]));
          }
          case TEXTS ->
              writeList(
                  out,
                  ((String[]) value).length,
                  i -> true,
                  i -> out.addBinary(text(((String[]) value)[i])));
        }
        out.endField(column.name(), index);
      }
    }
    out.endMessage();
  }

  /** Parquet's own form for a String is a buffer, which is slower to compare and to look up. */
  private static Binary text(String value) {
    return Binary.fromConstantByteArray(value.getBytes(StandardCharsets.UTF_8));
  }

  private static void writeList(
      RecordConsumer out,
      int length,
      IntPredicate present,
      java.util.function.IntConsumer element) {
    out.startGroup();
    if (length > 0) {
      out.startField("list", 0);
      for (int i = 0; i < length; i++) {
        out.startGroup();
        if (present.test(i)) {
          out.startField("element", 0);
          element.accept(i);
          out.endField("element", 0);
        }
        out.endGroup();
      }
      out.endField("list", 0);
    }
    out.endGroup();
  }

  private static final class Builder extends ParquetWriter.Builder<TableRow, Builder> {
    private final List<Column> columns;

    Builder(OutputFile file, List<Column> columns) {
      super(file);
      this.columns = columns;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // As above.
    protected WriteSupport<TableRow> getWriteSupport(Configuration configuration) {
      return new ParquetOutput(columns);
    }
  }
}
