package hammerspark.jobs.run;

import hammerspark.estimators.basis.Legendre;
import hammerspark.estimators.methods.KernelEstimator;
import hammerspark.estimators.model.Initial;
import hammerspark.estimators.model.Structure;
import hammerspark.estimators.moments.Problem;
import hammerspark.estimators.numerics.Platform;
import hammerspark.estimators.simulation.Scenario;
import hammerspark.estimators.simulation.Streams;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.results.ResultFolder;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** What a job works with: the files, the terminal, and Spark, which starts on first use. */
public final class Environment implements AutoCloseable {
  private static final String BLAS_THREADS = "OPENBLAS_NUM_THREADS";

  private final PrintWriter out;
  private final PrintWriter err;
  private @Nullable Storage storage;
  private @Nullable JavaSparkContext spark;

  public Environment(PrintWriter out, PrintWriter err) {
    this.out = out;
    this.err = err;
  }

  /** Returns the stream for results. */
  public PrintWriter out() {
    return out;
  }

  /** Returns the stream for progress and warnings. */
  public PrintWriter err() {
    return err;
  }

  public Storage storage() {
    if (storage == null) {
      storage = new Storage();
    }
    return storage;
  }

  /** Returns the folder that a user's text names. */
  public ResultFolder folder(String path) {
    return new ResultFolder(storage(), storage().resolve(path));
  }

  JavaSparkContext spark() {
    if (spark == null) {
      SparkConf settings =
          new SparkConf()
              .setIfMissing("spark.app.name", "Hammerspark")
              .setIfMissing("spark.ui.showConsoleProgress", "false")
              // The jobs pass Java records, which the Kryo of many clusters cannot take apart.
              .set("spark.serializer", org.apache.spark.serializer.JavaSerializer.class.getName());
      // Each task has one core, so a native BLAS gets one thread.
      settings.setIfMissing(
          "spark.executorEnv." + BLAS_THREADS, System.getenv().getOrDefault(BLAS_THREADS, "1"));
      if (settings.get("spark.master", "").startsWith("local")
          && System.getenv("SPARK_LOCAL_IP") == null
          && !settings.contains("spark.driver.host")) {
        settings.set("spark.driver.host", InetAddress.getLoopbackAddress().getHostAddress());
      }
      if (settings.get("spark.master", "").matches("local(\\[.*])?")) {
        settings.setIfMissing("spark.ui.enabled", "false");
        // A task that runs out of memory would otherwise end this JVM before it can clean up.
        settings.setIfMissing("spark.executor.killOnFatalError.depth", "0");
        warmUp();
      }
      spark = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(settings));
    }
    return spark;
  }

  /** Starts Spark at once on a remote driver. YARN fails one that is late to, or never does. */
  public void joinCluster() {
    if ("cluster".equals(System.getProperty("spark.submit.deployMode"))) {
      var unused = spark();
    }
  }

  /** Loading Breeze takes seconds, and Spark's start leaves a core free for it. */
  private static void warmUp() {
    Thread thread = new Thread(Environment::fitOnce, "hammerspark-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private static void fitOnce() {
    Scenario paper = Scenario.paper(10);
    var unused =
        KernelEstimator.KOP.fit(
            Problem.of(
                paper.draw(new Streams(0, "", 0)).experiment(),
                new Structure(
                    Legendre.withTerms(5), paper.lags(), 1, 1, Initial.ZERO, /* offset= */ false)));
  }

  /** Returns the program's version. */
  public static String version() {
    return Objects.toString(
        Environment.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** Returns what run.json says about the software. The BLAS is that of an executor. */
  Map<String, String> software() {
    Map<String, String> details = new LinkedHashMap<>();
    details.put("version", version());
    details.put("spark_version", spark().version());
    details.put("java_version", System.getProperty("java.version"));
    details.putAll(
        spark()
            .parallelize(List.of(0), 1)
            .map(
                unused ->
                    new TreeMap<>(
                        Map.of("blas", Platform.blasInUse(), "loops", Platform.loopsInUse())))
            .first());
    return details;
  }

  @Override
  public void close() {
    if (spark != null) {
      spark.stop();
    }
  }
}
