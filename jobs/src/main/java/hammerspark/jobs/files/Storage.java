package hammerspark.jobs.files;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.jspecify.annotations.Nullable;

/** Hadoop's file systems, with settings that travel to the executors. */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1;
  private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

  /** A read is tried so many times, with growing pauses. */
  private static final int READS = 3;

  private static final Duration PAUSE = Duration.ofMillis(100);
  private static final String SPARK_PREFIX = "spark.hadoop.";

  private final HadoopSettings configuration;
  private transient @Nullable Configuration local;

  /**
   * Work on a file system.
   *
   * @param <T> what it gives
   */
  @FunctionalInterface
  public interface Action<T> {
    T run(FileSystem files) throws IOException;
  }

  /** Fills a new file. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** The settings that Spark takes from the driver's environment, which executors do not share. */
  private static final Map<String, String> FROM_ENVIRONMENT =
      Map.of(
          "AWS_ACCESS_KEY_ID", "fs.s3a.access.key",
          "AWS_SECRET_ACCESS_KEY", "fs.s3a.secret.key",
          "AWS_SESSION_TOKEN", "fs.s3a.session.token",
          "AWS_ENDPOINT_URL", "fs.s3a.endpoint");

  /** Uses Hadoop's own settings, the AWS variables, and the spark.hadoop ones of spark-submit. */
  public Storage() {
    this(System.getenv());
  }

  Storage(Map<String, String> environment) {
    Configuration settings = new Configuration();
    FROM_ENVIRONMENT.forEach(
        (variable, key) ->
            Optional.ofNullable(environment.get(variable))
                .ifPresent(value -> settings.set(key, value)));
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(SPARK_PREFIX)) {
        settings.set(key.substring(SPARK_PREFIX.length()), System.getProperty(key));
      }
    }
    configuration = new HadoopSettings(settings);
  }

  /**
   * Returns the settings for a full path. Hadoop's usual local file system keeps a checksum file
   * beside each file, so its rename is two, and local paths go without it. Other paths keep it,
   * because object stores buffer their uploads through that very class.
   */
  public Configuration configurationFor(Path path) {
    return "file".equals(path.toUri().getScheme()) ? local() : configuration.value();
  }

  private synchronized Configuration local() {
    if (local == null) {
      local = new Configuration(configuration.value());
      local.set("fs.file.impl", RawLocalFileSystem.class.getName());
      local.setBoolean("fs.file.impl.disable.cache", true);
    }
    return local;
  }

  /** Returns the file system of a full path. */
  public FileSystem filesOf(Path path) throws IOException {
    return path.getFileSystem(configurationFor(path));
  }

  /** Returns the full path for a user's text. Without a scheme it is on the default file system. */
  public Path resolve(String text) {
    try {
      boolean plain =
          !SCHEME.matcher(text).matches()
              && "file".equals(FileSystem.getDefaultUri(configuration.value()).getScheme());
      Path path = plain ? new Path("file", null, new File(text).getAbsolutePath()) : new Path(text);
      return filesOf(path).makeQualified(path);
    } catch (IOException | RuntimeException unusable) {
      throw new UsageException(
          "cannot use the path '" + text + "': " + StorageException.reason(unusable), unusable);
    }
  }

  /** Returns a path as a user would type it. */
  public static String display(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }

  /** Runs an action, and turns its failure into a message that names the path. */
  public <T> T attempt(String verb, Path path, Action<T> action) {
    try {
      return action.run(filesOf(path));
    } catch (IOException | UncheckedIOException | FSError failure) {
      throw new StorageException(verb, path, failure);
    }
  }

  public boolean exists(Path path) {
    return attempt("look for", path, files -> files.exists(path));
  }

  /** Returns what a folder holds, by name; nothing if it is not there. */
  public List<FileStatus> list(Path folder) {
    return attempt(
        "list",
        folder,
        files -> {
          try {
            return Arrays.stream(files.listStatus(folder))
                .sorted(Comparator.comparing(status -> status.getPath().getName()))
                .toList();
          } catch (FileNotFoundException absent) {
            return List.of();
          }
        });
  }

  public void delete(Path path, boolean recursive) {
    attempt(
        "remove",
        path,
        files -> {
          if (!files.delete(path, recursive) && files.exists(path)) {
            throw new IOException("the file system refused");
          }
          return path;
        });
  }

  /**
   * Opens a file. Whatever the file system fails at, then or later, is a {@link StorageException}.
   */
  public FSDataInputStream open(Path path) {
    return new FSDataInputStream(
        new GuardedStream(attempt("read", path, files -> files.open(path)), path));
  }

  /** Does some reading, and again if the file system fails it. A local Spark repeats no task. */
  public <T> T persistently(Supplier<T> reading) {
    for (int tried = 1; ; tried++) {
      try {
        return reading.get();
      } catch (StorageException failure) {
        if (tried == READS) {
          throw failure;
        }
        java.util.concurrent.locks.LockSupport.parkNanos(tried * PAUSE.toNanos());
      }
    }
  }

  public byte[] read(Path path) {
    return persistently(
        () ->
            attempt(
                "read",
                path,
                files -> {
                  try (InputStream in = files.open(path)) {
                    return in.readAllBytes();
                  }
                }));
  }

  /** Writes a file in place. A reader may meet it half written. */
  public void write(Path path, Content content) {
    attempt(
        "write",
        path,
        files -> {
          try (OutputStream out = files.create(path, true)) {
            content.writeTo(out);
          }
          return path;
        });
  }

  /** Writes a file through to the disk. Without that, a power cut after a rename can empty it. */
  public void writeDurably(Path path, Content content) {
    attempt(
        "write",
        path,
        files -> {
          try (org.apache.hadoop.fs.FSDataOutputStream out = files.create(path, true)) {
            content.writeTo(out);
            if (out.hasCapability(org.apache.hadoop.fs.StreamCapabilities.HSYNC)) {
              out.hsync();
            }
          }
          return path;
        });
  }

  /** Writes a file beside its place, then moves it there, so that it is never seen half written. */
  public void replace(Path path, Content content) {
    Path draft = new Path(path.getParent(), "_draft-" + UUID.randomUUID());
    try {
      writeDurably(draft, content);
      move(draft, path);
    } finally {
      delete(draft, false);
    }
  }

  /**
   * Moves one file over another. Where a rename onto a file is refused, that is removed first, and
   * a failure then leaves only the first. So use it where readers know both names, or lose nothing.
   */
  public void move(Path from, Path to) {
    attempt(
        "write",
        to,
        files -> {
          if (!renamed(files, from, to)
              && !(files.exists(from) && files.delete(to, false) && renamed(files, from, to))) {
            throw new IOException("the file system refused the rename");
          }
          return to;
        });
  }

  /** Renames a file. Onto another, a local disk replaces it, HDFS says false, and S3A throws. */
  public static boolean renamed(FileSystem files, Path from, Path to) throws IOException {
    try {
      return files.rename(from, to);
    } catch (org.apache.hadoop.fs.FileAlreadyExistsException taken) {
      return false;
    }
  }
}
