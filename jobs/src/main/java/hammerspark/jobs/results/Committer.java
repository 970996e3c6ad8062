package hammerspark.jobs.results;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.tables.CsvOutput;
import hammerspark.jobs.tables.ParquetOutput;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

/**
 * Adds files to a result, from the driver or from an executor.
 *
 * <p>A file is written outside its table and then renamed into it, so it appears whole or not at
 * all, also on object stores, where a rename is a copy of one object. Its name says which work it
 * holds. So the listing is the record of what is done, and a repeated task adds no second copy. No
 * task replaces a file: it commits a successor, which the driver puts in its place with {@link
 * ResultStore#promote}.
 *
 * @param home the folder that holds the tables: the result's, or that of the successors
 */
public record Committer(ResultFolder folder, Path home, Path lock, int format)
    implements Serializable {
  static final String STAGING = "_staging";

  /** Returns the committer of this job's successors. */
  public Committer ofSuccessors() {
    // A task of an earlier job may still be running, and must not add to them.
    String job = lock.getName().substring(lock.getName().lastIndexOf('@') + 1);
    return new Committer(folder, new Path(folder.file(STAGING), job), lock, format);
  }

  /** Commits rows as the file part-NAME.parquet of a table. */
  public void commit(Table table, String name, Iterator<TableRow> rows) {
    publish(
        part(table, name),
        draft -> ParquetOutput.write(folder.storage(), draft, table.inFormat(format), rows));
  }

  /** Returns the path of the file part-NAME.parquet of a table. */
  public Path part(Table table, String name) {
    return new Path(new Path(home, table.name()), "part-" + name + ".parquet");
  }

  /** Commits rows as the file part-NAME.csv of a table. */
  public void commitCsv(Table table, String name, Iterator<TableRow> rows) {
    publish(
        new Path(new Path(home, table.name()), "part-" + name + ".csv"),
        draft ->
            folder
                .storage()
                .writeDurably(
                    draft,
                    out -> {
                      CsvOutput csv = new CsvOutput(out, table.inFormat(format));
                      while (rows.hasNext()) {
                        csv.write(rows.next());
                      }
                      csv.finish();
                    }));
  }

  private void publish(Path target, Consumer<Path> writer) {
    Storage storage = folder.storage();
    Path draft = new Path(folder.file(STAGING), UUID.randomUUID() + ".draft");

    try {
      writer.accept(draft);
      storage.attempt(
          "commit",
          target,
          files -> {
            if (!files.exists(lock)) {
              throw new IOException(
                  "this job's lock is not there: another job has taken the folder over, or this"
                      + " machine does not share the driver's file system");
            }
            if (!files.exists(target)
                && !(files.mkdirs(target.getParent()) && Storage.renamed(files, draft, target))
                && !files.exists(target)) {
              throw new IOException("the file system refused the rename");
            }
            return target;
          });
    } finally {
      storage.delete(draft, false);
    }
  }
}
