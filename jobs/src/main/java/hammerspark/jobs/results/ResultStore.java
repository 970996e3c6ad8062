package hammerspark.jobs.results;

import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.StorageException;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.tables.Accuracy;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SignalTables;
import hammerspark.jobs.tables.Summaries;
import hammerspark.jobs.tables.Table;
import hammerspark.jobs.tables.Tunings;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** A folder of results that this job has locked, to start a run in it or to go on with one. */
public final class ResultStore implements AutoCloseable {
  /** The file that lists the inputs of a run. */
  public static final String INPUTS = "inputs.json";

  /** Every table that a job writes. */
  public static final List<Table> TABLES =
      List.of(
          Fits.OF_RECORDS,
          Summaries.SUMMARY,
          Summaries.COMPARISONS,
          SignalTables.SAMPLES,
          SignalTables.TRUTH,
          SignalTables.PREDICTIONS,
          SignalTables.SCORES,
          SignalTables.TRACES,
          Accuracy.TABLE,
          Accuracy.CURVES,
          Fits.CURRENT,
          Tunings.TABLE);

  private final ResultFolder folder;
  private final FolderLock lock;
  private final Optional<RunRecord> previous;

  /** A stored run goes on in its own format, so that one table never mixes two schemas. */
  private final int format;

  private ResultStore(
      ResultFolder folder,
      FolderLock lock,
      String job,
      Map<String, String> settings,
      boolean overwrite) {
    this.folder = folder;
    this.lock = lock;
    Optional<RunRecord> stored = folder.findRecord();
    if (stored.isEmpty()) {
      requireNoForeignFiles();
    } else if (overwrite) {
      // The record goes last, and says first that it is incomplete, in case this job dies here.
      write(
          RunRecord.starting(stored.get().job(), stored.get().settings(), stored.get().details())
              .inFormat(stored.get().format()));
      TABLES.forEach(this::clear);
      Stream.of(ResultFolder.REPORT, INPUTS, ResultFolder.RUN)
          .forEach(name -> folder.storage().delete(folder.file(name), false));
    } else if (!stored.get().differences(job, settings).isEmpty()) {
      throw refusal(String.join("; ", stored.get().differences(job, settings)));
    }
    previous = overwrite ? Optional.empty() : stored;
    format = previous.map(RunRecord::format).orElse(RunRecord.FORMAT);
    folder.storage().delete(folder.file(Committer.STAGING), true);
    Stream.of(Fits.OF_RECORDS, Fits.CURRENT)
        .forEach(table -> Succession.finish(folder.storage(), folder.parts(table.name())));
    TABLES.forEach(this::removeEmptied);
  }

  /**
   * A crash can leave a part with its name and no bytes. Once it is gone, its work is done again.
   */
  private void removeEmptied(Table table) {
    Set<Path> parts = Set.copyOf(folder.parts(table.name()));
    folder.storage().list(folder.file(table.name())).stream()
        .filter(file -> file.getLen() == 0 && parts.contains(file.getPath()))
        .forEach(file -> folder.storage().delete(file.getPath(), false));
  }

  /**
   * Locks a folder.
   *
   * @throws UsageException if it is in use, or holds a run with other settings
   */
  public static ResultStore open(
      ResultFolder folder, String job, Map<String, String> settings, boolean overwrite) {
    if (folder
        .storage()
        .attempt(
            "look at",
            folder.path(),
            files -> files.exists(folder.path()) && files.getFileStatus(folder.path()).isFile())) {
      throw new UsageException("--output must be a folder, but " + folder + " is a file");
    }
    FolderLock lock = FolderLock.acquire(folder);
    try {
      return new ResultStore(folder, lock, job, settings, overwrite);
    } catch (RuntimeException refused) {
      lock.close();
      throw refused;
    }
  }

  private void requireNoForeignFiles() {
    Stream.concat(
            TABLES.stream().map(Table::name),
            Stream.of(ResultFolder.REPORT, INPUTS, Committer.STAGING))
        .filter(name -> folder.storage().exists(folder.file(name)))
        .findFirst()
        .ifPresent(
            name -> {
              throw new UsageException(
                  folder
                      + " holds '"
                      + name
                      + "' but no run.json, so Hammerspark did not write it; choose another"
                      + " --output");
            });
  }

  /** Returns the refusal to go on with the stored run, for a reason. */
  public UsageException refusal(String reason) {
    return new UsageException(
        folder + " holds another run: " + reason + ". Choose another --output, or add --overwrite");
  }

  public ResultFolder folder() {
    return folder;
  }

  /** Returns the run that this job goes on with. */
  public Optional<RunRecord> previous() {
    return previous;
  }

  public Committer committer() {
    return new Committer(folder, folder.path(), lock.file(), format);
  }

  /**
   * Puts the successors that tasks have committed in place of a table's parts.
   *
   * @param whole whether they are the whole table, so that all other parts go
   * @return how many there were
   */
  public int promote(Table table, boolean whole) {
    Storage storage = folder.storage();
    List<Path> successors =
        new ResultFolder(storage, committer().ofSuccessors().home()).parts(table.name());
    if (!storage.exists(lock.file())) {
      throw new StorageException(
          "commit to", folder.path(), new IOException("another job has taken the folder over"));
    }
    successors.forEach(
        successor ->
            Succession.replace(
                storage, successor, new Path(folder.file(table.name()), successor.getName())));
    Set<String> kept = successors.stream().map(Path::getName).collect(Collectors.toSet());
    folder.parts(table.name()).stream()
        .filter(part -> whole && !kept.contains(part.getName()))
        .forEach(part -> storage.delete(part, false));
    return successors.size();
  }

  /** Records that a run is under way, and removes what is derived from its fits. */
  public void begin(RunRecord record) {
    save(record);
    List.of(Summaries.SUMMARY, Summaries.COMPARISONS, Accuracy.TABLE, Accuracy.CURVES)
        .forEach(this::clear);
    folder.storage().delete(folder.file(ResultFolder.REPORT), false);
  }

  /** Records that the run is complete. */
  public void finish(RunRecord record, Map<String, String> details, long fitted) {
    save(record.finished(details, fitted));
  }

  /** Removes the files of a table that Hammerspark wrote, and its folder if that empties it. */
  public void clear(Table table) {
    folder.partsAndHeirs(table.name()).forEach(part -> folder.storage().delete(part, false));
    if (folder.storage().list(folder.file(table.name())).isEmpty()) {
      folder.storage().delete(folder.file(table.name()), false);
    }
  }

  private void save(RunRecord record) {
    write(record.inFormat(format));
  }

  private void write(RunRecord record) {
    // An earlier failure may have left the only record under the other name.
    if (!folder.storage().exists(folder.file(ResultFolder.RUN))
        && folder.storage().exists(folder.file(ResultFolder.NEXT_RUN))) {
      folder.storage().move(folder.file(ResultFolder.NEXT_RUN), folder.file(ResultFolder.RUN));
    }
    folder.storage().replace(folder.file(ResultFolder.NEXT_RUN), record::writeTo);
    folder.storage().move(folder.file(ResultFolder.NEXT_RUN), folder.file(ResultFolder.RUN));
  }

  @Override
  public void close() {
    try (lock) {
      if (folder.storage().exists(lock.file())) {
        folder.storage().delete(folder.file(Committer.STAGING), true);
      }
    }
  }
}
