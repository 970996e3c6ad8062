package hammerspark.jobs.run;

import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.input.InputPlan;
import hammerspark.jobs.results.Committer;
import hammerspark.jobs.results.ResultFolder;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.TableRow;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;

/** What the jobs that read files in batches share. */
final class FileJobs {
  private FileJobs() {}

  /** Prints how many files are read, and how many are not. */
  static void count(Environment environment, InputPlan plan) {
    int skipped = plan.inputs().skipped();
    int files = plan.inputs().files().size();
    environment
        .err()
        .printf(
            Locale.ROOT,
            "%,d %s%s%n",
            files,
            files == 1 ? "file" : "files",
            skipped > 0 ? "; " + skipped + " of other kinds skipped" : "");
  }

  static String subject(Environment environment, List<String> inputs) {
    return inputs.isEmpty()
        ? "pair"
        : environment.storage().resolve(inputs.get(0)).getName().replaceFirst("\\.[^.]*$", "");
  }

  /**
   * The same number of batches for each core, and several, so that a few long experiments leave no
   * core idle.
   */
  static int batchesFor(Environment environment, InputPlan plan, long batchBytes) {
    long cores = environment.spark().defaultParallelism();
    return (int)
        Math.min(
            100_000, cores * Math.max(4, (plan.inputs().bytes() / batchBytes + cores - 1) / cores));
  }

  /** Returns the error of a result that lacks rows, which a second run restores. */
  static StorageException incomplete(ResultFolder folder, String found) {
    return new StorageException(
        "complete",
        folder.path(),
        new IOException(
            "it holds only "
                + found
                + "; the driver and the executors must share that folder. Run the same command"
                + " again"));
  }

  /** Commits the rows of the running task as its batch, unless there are none. */
  static void commit(Committer committer, Table table, Iterator<TableRow> rows) {
    if (rows.hasNext()) {
      committer.commit(table, runningBatch(), rows);
    }
  }

  static String runningBatch() {
    return batchName(org.apache.spark.TaskContext.getPartitionId());
  }

  static String batchName(int batch) {
    return String.format(Locale.ROOT, "%06d", batch);
  }
}
