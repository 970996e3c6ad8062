package hammerspark.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.methods.Estimator;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.JarOutputStream;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReleaseIT extends ProcessTest {
  private static final Path TARGET = Jobs.ROOT.resolve("jobs/target");

  @Test
  void theJarRunsOnSparkThreeWithScalaTwelve() throws IOException, InterruptedException {
    Map<String, String> older = Map.of("HAMMERSPARK_SPARK", "3.5.10_2.12");
    processes.start(older, Processes.SUBMIT, "sweep --runs 10 --output sweep").succeeded();
    assertThat(folder.resolve("sweep/run.json")).content().contains("3.5.10");
    assertThat(
            Jobs.number(
                "select min(median) from "
                    + Jobs.table(folder.resolve("sweep"), "summary")
                    + " where estimator = 'kop' and metric = 'fit_g'"))
        .isGreaterThan(93);
    Jobs.query(
        "copy (from '"
            + Jobs.csv(folder.resolve("logs/a.csv"), 300, 1)
            + "') to '"
            + folder.resolve("logs/b.parquet")
            + "'");
    try (OutputStream out = Files.newOutputStream(folder.resolve("logs/c.xlsx"));
        Workbook workbook = new Workbook(out, "test", "1.0")) {
      Worksheet sheet = workbook.newWorksheet("Run");
      List<double[]> rows = Jobs.record(300, 1);
      IntStream.range(0, 600).forEach(i -> sheet.value(i / 2, i % 2, rows.get(i / 2)[1 + i % 2]));
    }
    processes.start(older, Processes.SUBMIT, "identify logs --output found").succeeded();
    assertThat(
            Jobs.query(
                "select count(*), count(distinct g), min(fit_y) > 95, max(message) from "
                    + Jobs.table(folder.resolve("found"), "fits")))
        .containsExactly("3|1|true|null");
  }

  private static Set<String> classesOf(Path jar) {
    try (JarFile file = new JarFile(jar.toFile())) {
      return file.stream()
          .map(JarEntry::getName)
          .filter(name -> name.endsWith(".class"))
          .collect(Collectors.toSet());
    } catch (IOException unreadable) {
      throw new UncheckedIOException(unreadable);
    }
  }

  @Test
  void theArchiveRunsAnywhereAndBundlesNothingOfSparks() throws IOException, InterruptedException {
    Path place = Files.createDirectories(folder.resolve("my tools"));
    try (Stream<Path> files = Files.list(TARGET)) {
      processes
          .start(
              Map.of(),
              "tar --strip-components=1 -xzf",
              files.filter(file -> file.toString().endsWith(".tar.gz")).findFirst().orElseThrow(),
              "-C",
              place)
          .succeeded();
    }
    assertThat(processes.start(Map.of(), place.resolve("submit.sh"), "sweep --runs 20").succeeded())
        .contains("snr=100", folder.resolve("results").toString())
        .doesNotContain("WARN");
    Set<String> bundled = classesOf(place.resolve("hammerspark.jar"));
    try (Stream<Path> jars = Files.list(Processes.sparkHome().resolve("jars"))) {
      assertThat(jars.flatMap(jar -> classesOf(jar).stream()).filter(bundled::contains)).isEmpty();
    }
  }

  @Test
  void aDistributionsSparkSubmitGetsTheOptionsAndTheJob() throws IOException, InterruptedException {
    Path fake =
        Files.writeString(
            Files.createDirectories(folder.resolve("spark home/bin")).resolve("spark-submit"),
            "#!/bin/sh\nprintf '[%s]' \"$@\"\n");
    assertThat(fake.toFile().setExecutable(true)).isTrue();
    Files.createSymbolicLink(
        folder.resolve("spark home/jars"), Processes.sparkHome().resolve("jars"));
    assertThat(
            processes
                .start(
                    Map.of("SPARK_HOME", folder.resolve("spark home").toString()),
                    Processes.SUBMIT,
                    "--master=yarn --name sweep identify",
                    Path.of("a b.csv"))
                .succeeded())
        .contains(
            "[--master][yarn][--name][sweep][--class][hammerspark.jobs.cli.Main]",
            "hammerspark.jar][identify][a b.csv]");
  }

  @Test
  void aPropertiesFileIsReadByJavasRules() throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("spark.conf"),
        "# settings\r\nspark.master: local[1]\r\nspark.driver.memory = 900m\r\n"
            + "spark.driver.extraJavaOptions -XshowSettings:properties \\\r\n  -Dplant.site=north");
    assertThat(processes.submit("--properties-file spark.conf sweep --runs 1").succeeded())
        .contains("plant.site = north");
  }

  @Test
  void theManualsEstimatorJoinsASweepFromItsOwnJar() throws IOException, InterruptedException {
    String name =
        Jobs.compile(
            Jobs.examples("library.md", "java").stream()
                .filter(source -> source.contains("implements Estimator"))
                .findFirst()
                .orElseThrow(),
            folder);
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(folder.resolve("mine.jar")))) {
      jar.putNextEntry(new JarEntry(name + ".class"));
      Files.copy(folder.resolve(name + ".class"), jar);
      jar.putNextEntry(new JarEntry("META-INF/services/" + Estimator.class.getName()));
      jar.write(name.getBytes(StandardCharsets.UTF_8));
    }
    processes
        .submit("--jars mine.jar sweep --runs 20 --estimators kop,short-kop --output result")
        .succeeded();
    assertThat(
            Jobs.query(
                "select estimator, count(fit_g), max(len(g)) from "
                    + Jobs.table(folder.resolve("result"), "fits")
                    + " group by 1 order by 1"))
        .containsExactly("kop|80|30", "short-kop|80|15");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--basis legendre:4",
        "--basis spline:7",
        "--basis piecewise:5",
        "--basis hermite:3",
        "--basis monomial:3",
        "--paper"
      })
  void theNumPyOfTheFirstReleaseReproducesPredict(String options)
      throws IOException, InterruptedException {
    Jobs.run(
            "identify",
            Jobs.csv(folder.resolve("log.csv"), 500, 1),
            "--estimators kop,kop-oe",
            options,
            "--output",
            folder.resolve("result"))
        .succeeded();
    // Half as wide again as the fitted input, so that extrapolation is compared too.
    Files.write(
        folder.resolve("new.csv"),
        Jobs.record(300, 2).stream().map(row -> "" + 1.5 * row[1]).toList());
    predictAndExport();
    assertReproduced(
        Files.readString(
            Jobs.ROOT.resolve("jobs/src/test/resources/format-1/manual/simulate.txt")));
  }

  private void predictAndExport() {
    Jobs.run(
            "predict",
            folder.resolve("result"),
            folder.resolve("new.csv"),
            "--output",
            folder.resolve("predicted"))
        .succeeded();
    Jobs.run("export", folder.resolve("result"), "--format json --output", folder).succeeded();
    Jobs.query(
        "copy (select y_predicted from "
            + Jobs.table(folder.resolve("predicted"), "predictions")
            + " order by estimator, t) to '"
            + folder.resolve("expected.csv")
            + "' (header false)");
  }

  private void assertReproduced(String lines) throws IOException, InterruptedException {
    Files.writeString(
        folder.resolve("check.py"),
        lines
            + "found = np.concatenate([simulate(model, np.loadtxt('new.csv')) for model in"
            + " models])\n"
            + "print(np.abs(found - np.loadtxt('expected.csv')).max())\n");
    assertThat(
            Double.parseDouble(
                processes
                    .start(Map.of(), System.getenv().getOrDefault("PYTHON", "python3"), "check.py")
                    .succeeded()))
        .isLessThan(1e-9);
  }
}
