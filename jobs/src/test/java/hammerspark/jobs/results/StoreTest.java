package hammerspark.jobs.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hammerspark.jobs.Jobs;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.SweepFits;
import hammerspark.jobs.tables.TableRow;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StoreTest {
  @TempDir Path folder;

  /** Another scheme, which renames only files and never onto one, and whose disk can fill up. */
  public static final class StrictFileSystem extends RawLocalFileSystem {
    static final AtomicInteger FILES_LEFT = new AtomicInteger();

    /** Refusals alternate between the manner of HDFS and that of S3A. */
    static final AtomicInteger REFUSALS = new AtomicInteger();

    @Override
    public URI getUri() {
      return URI.create("strict:///");
    }

    @Override
    public String getScheme() {
      return "strict";
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      if (exists(to) && REFUSALS.incrementAndGet() % 2 == 0) {
        throw new org.apache.hadoop.fs.FileAlreadyExistsException(to.toString());
      }
      return getFileStatus(from).isFile() && !exists(to) && super.rename(from, to);
    }

    @Override
    public FSDataOutputStream create(
        org.apache.hadoop.fs.Path path,
        boolean overwrite,
        int buffer,
        short copies,
        long block,
        Progressable progress)
        throws IOException {
      // S3A buffers each upload on the local disk, which it asks for in this way.
      assertThat(FileSystem.getLocal(getConf()).getScheme()).isEqualTo("file");
      if (path.getName().endsWith(".draft") && FILES_LEFT.decrementAndGet() < 0) {
        throw new IOException("No space left on device");
      }
      return super.create(
          path, FsPermission.getFileDefault(), overwrite, buffer, copies, block, progress);
    }
  }

  private ResultStore open() {
    Storage storage = new Storage();
    return ResultStore.open(
        new ResultFolder(storage, storage.resolve(folder.toString())), "sweep", Map.of(), false);
  }

  @Test
  void aFullDiskIsAClearErrorAndTheJobGoesOnLater() {
    System.setProperty("spark.hadoop.fs.strict.impl", StrictFileSystem.class.getName());
    StrictFileSystem.FILES_LEFT.set(2);
    String call = "sweep --runs 2 --batch-size 2 --estimators kop --output strict://" + folder;
    Jobs.Outcome full = Jobs.run(call);
    assertThat(full.err())
        .contains("error: cannot write strict:", "No space left on device")
        .doesNotContain("\tat ");
    assertThat(full.status()).isEqualTo(1);
    assertThat(folder.resolve("run.json")).content().contains("\"complete\" : false");
    StrictFileSystem.FILES_LEFT.set(100);
    Jobs.run(call).succeeded();
    assertThat(Jobs.fits(folder)).hasSize(8).doesNotHaveDuplicates();
    assertThat(folder.resolve("run.json")).content().contains("\"complete\" : true");
  }

  @Test
  void aLiveLockRefusesAndADeadOneDoesNot() throws IOException {
    Committer earlier;
    try (ResultStore store = open()) {
      earlier = store.committer();
      assertThatThrownBy(this::open)
          .isInstanceOf(UsageException.class)
          .hasMessageContaining("in use");
    }
    Path remote = Files.createFile(folder.resolve("_lock@elsewhere@1@x"));
    Files.setLastModifiedTime(
        remote, java.nio.file.attribute.FileTime.from(Instant.now().minusSeconds(600)));
    open().close();
    assertThat(remote).doesNotExist();
    assertThatThrownBy(() -> earlier.commit(SweepFits.TABLE, "0", Collections.emptyIterator()))
        .hasMessageContaining("taken the folder over");
    assertThat(folder.resolve("fits")).doesNotExist();
  }

  @Test
  void aLockOfTheSameHostInAnotherNamespaceIsAliveWhileItIsRenewed() throws IOException {
    String place;
    try (ResultStore store = open()) {
      place = store.committer().lock().getName().split("@", -1)[1];
    }
    // No process here has that id, which says nothing of a container.
    Path other = Files.createFile(folder.resolve("_lock@" + place + "0@999999999@x"));
    java.util.concurrent.ScheduledExecutorService heart =
        java.util.concurrent.Executors.newSingleThreadScheduledExecutor();
    try {
      var unused =
          heart.scheduleAtFixedRate(
              () -> other.toFile().setLastModified(System.currentTimeMillis()),
              0,
              50,
              TimeUnit.MILLISECONDS);
      assertThatThrownBy(this::open).hasMessageContaining("in use");
    } finally {
      heart.shutdownNow();
    }
    Files.move(other, folder.resolve("_lock@" + place + "@999999999@x"));
    open().close();
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aRepeatedTaskAddsNoSecondCopy() {
    try (ResultStore store = open()) {
      Stream.of("first", "second")
          .forEach(
              name ->
                  store
                      .committer()
                      .commit(
                          Fits.OF_RECORDS,
                          "7",
                          List.of(
                                  new TableRow()
                                      .set(Fits.EXPERIMENT, name)
                                      .set(Fits.G, new double[0])
                                      .set(Fits.C, new double[] {1, 2}))
                              .iterator()));
      assertThat(store.folder().read(Fits.OF_RECORDS))
          .singleElement()
          .satisfies(
              row ->
                  assertThat(row.asMap())
                      .containsOnlyKeys("experiment", "g", "c")
                      .containsEntry("experiment", "first")
                      .containsEntry("c", new double[] {1, 2}));
    }
  }

  @Test
  void aNewerFormatIsRefused() throws IOException {
    Files.writeString(
        folder.resolve("run.json"), "{\"program\": \"hammerspark\", \"format_version\": 5}");
    Stream.of("report", "export", "sweep --overwrite --output")
        .forEach(call -> Jobs.run(call, folder).refused("format version 5", "newer Hammerspark"));
  }

  /** These folders were written by the first release. They must never be written again. */
  @Test
  void resultsOfFormatOneStillOpen() throws IOException {
    org.apache.commons.io.FileUtils.copyDirectory(
        Jobs.ROOT.resolve("jobs/src/test/resources/format-1").toFile(), folder.toFile());
    for (String name : List.of("sweep", "identify")) {
      Stream.of("report", "export", "export --format mat")
          .forEach(call -> Jobs.run(call, folder.resolve(name)).succeeded());
      assertThat(
              Jobs.query(
                  "select experiment, fit_y from '"
                      + folder.resolve(name)
                      + "/export/fits.csv' order by all"))
          .isEqualTo(
              Jobs.query(
                  "select experiment, fit_y from "
                      + Jobs.table(folder.resolve(name), "fits")
                      + " order by all"));
    }
    Jobs.run(
            "predict",
            folder.resolve("identify"),
            Jobs.csv(folder.resolve("new.csv"), 200, 3),
            "--warm-up 20 --output",
            folder.resolve("predicted"))
        .succeeded();
    assertThat(
            Jobs.query(
                "select estimator, rmse < 0.03 from "
                    + Jobs.table(folder.resolve("predicted"), "scores")
                    + " order by 1"))
        .containsExactly("kop|true", "kop-oe|true");
    Jobs.run("sweep --runs 3 --set snr=10 --estimators kop,als --output", folder.resolve("sweep"))
        .succeeded();
    Jobs.run("sweep --runs 3 --set snr=10 --estimators kop,als --output", folder.resolve("fresh"))
        .succeeded();
    Function<String, List<String>> drawn =
        name ->
            Jobs.query(
                "select experiment, estimator, u_max, round(fit_g, 1) from "
                    + Jobs.table(folder.resolve(name), "fits")
                    + " order by all");
    assertThat(drawn.apply("sweep")).hasSize(6).isEqualTo(drawn.apply("fresh"));
  }
}
