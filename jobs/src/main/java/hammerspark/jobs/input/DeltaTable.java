package hammerspark.jobs.input;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.input.formats.InputFile;
import hammerspark.jobs.input.formats.TablePart;
import io.delta.kernel.Scan;
import io.delta.kernel.Snapshot;
import io.delta.kernel.Table;
import io.delta.kernel.data.FilteredColumnarBatch;
import io.delta.kernel.data.Row;
import io.delta.kernel.defaults.engine.DefaultEngine;
import io.delta.kernel.engine.Engine;
import io.delta.kernel.exceptions.KernelException;
import io.delta.kernel.internal.InternalScanFileUtils;
import io.delta.kernel.internal.SnapshotImpl;
import io.delta.kernel.types.StructField;
import io.delta.kernel.utils.CloseableIterator;
import io.delta.kernel.utils.FileStatus;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/**
 * The Parquet files of a Delta table's current snapshot, as Delta Kernel reads them from its log.
 */
final class DeltaTable {
  private static final String PHYSICAL_NAME = "delta.columnMapping.physicalName";

  private DeltaTable() {}

  /**
   * Returns the files, each named as a part of a table under its partition folders.
   *
   * @throws UsageException if the files alone do not say what the table holds
   */
  static List<InputFile> files(Storage storage, Path table, String prefix) {
    Engine engine = DefaultEngine.create(storage.configurationFor(table));
    Map<InputFile, Map<String, String>> files =
        new TreeMap<>(Comparator.comparing(InputFile::name).thenComparing(InputFile::path));
    List<String> columns;
    try {
      Snapshot snapshot = Table.forPath(engine, table.toString()).getLatestSnapshot(engine);
      if ("id"
              .equalsIgnoreCase(
                  ((SnapshotImpl) snapshot)
                      .getMetadata()
                      .getConfiguration()
                      .get("delta.columnMapping.mode"))
          || snapshot.getSchema(engine).fields().stream().anyMatch(DeltaTable::renamed)) {
        throw ManagedTables.refusal(
            table, "a Delta table with column mapping, whose files name the columns otherwise");
      }
      List<String> partitions = snapshot.getPartitionColumnNames(engine);
      columns =
          snapshot.getSchema(engine).fieldNames().stream()
              .filter(name -> !partitions.contains(name))
              .toList();
      Scan scan = snapshot.getScanBuilder(engine).build();
      try (CloseableIterator<FilteredColumnarBatch> batches = scan.getScanFiles(engine)) {
        while (batches.hasNext()) {
          try (CloseableIterator<Row> rows = batches.next().getRows()) {
            rows.forEachRemaining(
                row ->
                    files.put(fileOf(row, table, prefix, partitions), valuesOf(row, partitions)));
          }
        }
      }
    } catch (UsageException refused) {
      throw refused;
    } catch (KernelException unsupported) {
      throw ManagedTables.refusal(
          table,
          "a Delta table that cannot be read here (" + StorageException.reason(unsupported) + ")");
    } catch (IOException | RuntimeException unreadable) {
      throw new StorageException("read the Delta log of", table, unreadable);
    }
    return TablePart.assign(
        prefix.isEmpty() ? table.getName() : prefix.substring(0, prefix.length() - 1),
        columns,
        files);
  }

  private static Map<String, String> valuesOf(Row row, List<String> partitions) {
    Map<String, String> logged = InternalScanFileUtils.getPartitionValues(row);
    Map<String, String> values = new LinkedHashMap<>();
    partitions.forEach(column -> values.put(column, Objects.toString(logged.get(column), "")));
    return values;
  }

  private static boolean renamed(StructField field) {
    return field.getMetadata().contains(PHYSICAL_NAME)
        && !field.getName().equals(field.getMetadata().get(PHYSICAL_NAME));
  }

  private static InputFile fileOf(
      Row row, Path table, String prefix, List<String> partitionColumns) {
    if (InternalScanFileUtils.getDeletionVectorDescriptorFromRow(row) != null) {
      throw ManagedTables.refusal(
          table, "a Delta table with deletion vectors, whose files include deleted rows");
    }
    FileStatus status = InternalScanFileUtils.getAddFileStatus(row);
    Path path = new Path(status.getPath());
    // The log holds the partition values. The folders need not.
    Map<String, String> values = InternalScanFileUtils.getPartitionValues(row);
    String folders =
        partitionColumns.stream()
            .map(
                column ->
                    column
                        + "="
                        + Objects.toString(values.get(column), "null")
                            .replace("%", "%25")
                            .replace("/", "%2F")
                        + "/")
            .collect(Collectors.joining());
    String name = InputFile.partOfTable(path.getName()) ? path.getName() : "part-" + path.getName();
    return new InputFile(
        path, prefix + folders + name, status.getSize(), status.getModificationTime());
  }
}
