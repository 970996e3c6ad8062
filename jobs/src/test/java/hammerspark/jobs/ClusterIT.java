package hammerspark.jobs;

import static hammerspark.jobs.Jobs.committed;
import static hammerspark.jobs.Jobs.fits;
import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.jobs.Processes.Running;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Test;

class ClusterIT extends ProcessTest {
  private static final String SWEEP =
      "sweep --runs 1500 --estimators kop,als --batch-size 100 --output";

  private Running daemon(String name, String arguments) throws IOException {
    Path home = Processes.sparkHome();
    return processes.start(
        Map.of("SPARK_HOME", home.toString(), "SPARK_SCALA_VERSION", "2.13"),
        Path.of(System.getProperty("java.home"), "bin", "java"),
        JavaModuleOptions.defaultModuleOptions(),
        "-Xmx400m -Dspark.master.rest.enabled=false -cp",
        home.resolve("jars/*"),
        "org.apache.spark.deploy." + name,
        "--host 127.0.0.1 --port 0 --webui-port 0" + arguments);
  }

  @Test
  void aClusterThatLosesAnExecutorGivesTheRowsOfALocalRun()
      throws IOException, InterruptedException {
    processes.submit(SWEEP, folder.resolve("local")).succeeded();
    Running master = daemon("master.Master", "");
    Pattern address = Pattern.compile("spark://127.0.0.1:\\d+");
    master.until(() -> address.matcher(master.output()).find());
    String url = address.matcher(master.output()).results().findFirst().orElseThrow().group();
    List<Running> workers =
        List.of(
            daemon("worker.Worker", " --cores 1 --memory 2g --work-dir one " + url),
            daemon("worker.Worker", " --cores 1 --memory 2g --work-dir two " + url));
    for (Running worker : workers) {
      worker.until(() -> worker.output().contains("Successfully registered"));
    }
    String remote =
        "--deploy-mode cluster --driver-memory 800m --conf spark.master.rest.enabled=false";
    String cluster = "--master " + url + " --executor-memory 800m --conf spark.ui.enabled=false";
    Path result = folder.resolve("cluster");
    Running job = processes.submit(cluster, SWEEP, result);
    job.until(() -> committed(result).size() >= 4);
    ProcessHandle executor = workers.get(0).process().children().findFirst().orElseThrow();
    assertThat(committed(result).size()).isLessThan(60);
    assertThat(executor.destroyForcibly()).isTrue();
    job.succeeded();
    assertThat(fits(result)).hasSize(12_000).isEqualTo(fits(folder.resolve("local")));

    // In cluster deploy mode the driver runs elsewhere, where this relative path names nothing.
    Files.writeString(folder.resolve("shipped.conf"), "runs = 2\nsnr = 33\nestimators = [kop]\n");
    Path shipped = folder.resolve("shipped");
    processes.submit(cluster, remote, "sweep shipped.conf --output", shipped).succeeded();
    master.until(() -> Files.exists(shipped.resolve("report.html")));
    assertThat(Jobs.query("select experiment from " + Jobs.table(shipped, "fits") + " order by 1"))
        .containsExactly("snr=33,run=0", "snr=33,run=1");

    // YARN fails a remote driver that starts no Spark, so even an export must register.
    processes.submit(cluster, remote, "--name exporting export --format csv", shipped).succeeded();
    master.until(() -> Files.exists(shipped.resolve("export/fits.csv")));
    assertThat(master.output()).contains("Registering app exporting");
  }

  @Test
  void aStoppedJobSaysHowToGoOn() throws IOException, InterruptedException {
    Path result = folder.resolve("stopped");
    Running job = processes.submit("sweep --runs 1000000 --output", result);
    job.until(() -> Files.exists(result.resolve("_staging")));
    // Java answers this signal as it does Ctrl-C. Process.destroy would also close the job's
    // streams.
    job.process().toHandle().destroy();
    assertThat(job.process().waitFor()).isEqualTo(143);
    // A filter in submit.sh may pass the last line on a moment later.
    for (int tries = 0; tries < 100 && !job.output().contains("stopped."); tries++) {
      Thread.sleep(100);
    }
    assertThat(job.output())
        .contains("The job was stopped", "same command again")
        .doesNotContain("failed", "Exception");
  }

  @Test
  void aKilledDriverResumesWithoutRedoingABatch() throws IOException, InterruptedException {
    processes.submit(SWEEP, folder.resolve("unbroken")).succeeded();
    Path result = folder.resolve("broken");
    BooleanSupplier drafting =
        () ->
            Objects.requireNonNullElse(result.resolve("_staging").toFile().list(), new String[0])
                    .length
                > 0;
    // Before any work, with a first file half written, just as a file lands, and as the summary is
    // made.
    List<BooleanSupplier> moments =
        List.of(
            () -> Files.exists(result.resolve("run.json")),
            drafting,
            () -> committed(result).size() >= 20,
            () -> committed(result).size() == 60);
    Map<Path, Long> stored = new HashMap<>();
    for (BooleanSupplier moment : moments) {
      Running job = processes.submit(SWEEP, result);
      job.until(moment);
      assertThat(job.process().destroyForcibly().waitFor()).isEqualTo(137);
      assertThat(committed(result).entrySet()).containsAll(stored.entrySet());
      stored.putAll(committed(result));
      assertThat(stored.isEmpty() ? List.of() : fits(result))
          .hasSize(200 * stored.size())
          .doesNotHaveDuplicates();
      assertThat(result.resolve("run.json")).content().contains("\"complete\" : false");
    }
    assertThat(processes.submit(SWEEP, result).succeeded()).contains("6,000 are stored already");
    assertThat(committed(result)).isEqualTo(stored);
    assertThat(fits(result)).isEqualTo(fits(folder.resolve("unbroken")));
  }
}
