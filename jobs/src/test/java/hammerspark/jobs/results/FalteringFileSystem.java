package hammerspark.jobs.results;

import java.io.IOException;
import java.net.URI;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.util.Progressable;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;

/** Renames as HDFS does, never onto a file, and fails one chosen call. */
public final class FalteringFileSystem extends RawLocalFileSystem {
  /** The ways to fail. A late fault strikes after the call has had its effect, as a timeout may. */
  enum Fault {
    RENAME,
    RENAME_LATE,
    RENAME_REFUSED,
    RENAME_LOST,
    DELETE,
    DELETE_LATE,
    DELETE_REFUSED,
    CREATE,
    OPEN,
    LIST,
    STATUS,
    MKDIRS
  }

  private static final AtomicInteger CALLS_LEFT = new AtomicInteger();
  private static volatile @Nullable Fault armed;

  /** Lets some calls of a kind pass, and fails the next. */
  static void arm(Fault fault, int passing) {
    CALLS_LEFT.set(passing);
    armed = fault;
  }

  /** Stops failing, and tells whether the fault struck. */
  static boolean disarm() {
    armed = null;
    return CALLS_LEFT.get() < 0;
  }

  private static boolean strikes(Fault fault, Path path) {
    return armed == fault
        && path.toString().matches(".*(/fits|run.json|inputs.json).*")
        && CALLS_LEFT.getAndDecrement() == 0;
  }

  private static void check(Fault fault, Path path) throws IOException {
    if (strikes(fault, path)) {
      throw new IOException("timed out");
    }
  }

  @Override
  public URI getUri() {
    return URI.create("faltering:///");
  }

  @Override
  public boolean rename(Path from, Path to) throws IOException {
    check(Fault.RENAME, to);
    if (pathToFile(to).exists() || strikes(Fault.RENAME_REFUSED, to)) {
      return false;
    }
    // A task whose machine does not share the driver's disk commits into nothing.
    boolean done =
        (TaskContext.get() != null && strikes(Fault.RENAME_LOST, to)) || super.rename(from, to);
    check(Fault.RENAME_LATE, to);
    return done;
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    check(Fault.DELETE, path);
    boolean done = !strikes(Fault.DELETE_REFUSED, path) && super.delete(path, recursive);
    check(Fault.DELETE_LATE, path);
    return done;
  }

  @Override
  public FSDataOutputStream create(
      Path path, boolean overwrite, int buffer, short copies, long block, Progressable progress)
      throws IOException {
    check(Fault.CREATE, path.getName().contains("draft") ? new Path(path, "fits") : path);
    return super.create(path, overwrite, buffer, copies, block, progress);
  }

  @Override
  public FSDataInputStream open(Path path, int buffer) throws IOException {
    check(Fault.OPEN, path);
    return super.open(path, buffer);
  }

  @Override
  public FileStatus[] listStatus(Path path) throws IOException {
    check(Fault.LIST, path);
    return super.listStatus(path);
  }

  @Override
  public FileStatus getFileStatus(Path path) throws IOException {
    check(Fault.STATUS, path);
    return super.getFileStatus(path);
  }

  @Override
  public boolean mkdirs(Path path) throws IOException {
    check(Fault.MKDIRS, path);
    return super.mkdirs(path);
  }
}
