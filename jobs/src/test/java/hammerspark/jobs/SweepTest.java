package hammerspark.jobs;

import static hammerspark.jobs.Jobs.committed;
import static hammerspark.jobs.Jobs.fits;
import static hammerspark.jobs.Jobs.number;
import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SweepTest {
  private static final String STUDY = "--set snr=10,100 --set samples=300 --estimators kop,als";

  @TempDir static Path shared;
  @TempDir Path folder;

  @BeforeAll
  static void sweepOnce() {
    assertThat(run("sweep --runs 7 --batch-size 14", STUDY, "--output", shared).succeeded().out())
        .contains("snr=100", "fit_g", shared.toString());
  }

  @Test
  void oneFileAndSoManyThatTheirSumsAreShuffledGiveTheSameTables() {
    run("sweep --runs 7 --batch-size 1", STUDY, "--output", folder).succeeded();
    assertThat(List.of(committed(shared).size(), committed(folder).size())).containsExactly(1, 14);
    assertThat(fits(folder)).hasSize(28).isEqualTo(fits(shared));
    for (String name : List.of("summary", "comparisons")) {
      assertThat(query("from " + table(folder, name) + " where metric != 'seconds'"))
          .isNotEmpty()
          .isEqualTo(query("from " + table(shared, name) + " where metric != 'seconds'"));
    }
  }

  @Test
  void summaryAndComparisonsEqualThoseOfAnotherEngine() {
    assertThat(
            number(
                "select max(greatest(abs(s.mean - f.mean), abs(mean_se - se), abs(p05 - q[1]),"
                    + " abs(p25 - q[2]), abs(median - q[3]), abs(p75 - q[4]), abs(p95 - q[5]),"
                    + " abs(count - n))) from "
                    + table(shared, "summary")
                    + " s join (select snr, estimator, count(*) n, avg(fit_g) mean, stddev(fit_g) /"
                    + " sqrt(count(*)) se, quantile_cont(fit_g, [.05, .25, .5, .75, .95]) q from "
                    + table(shared, "fits")
                    + " group by all) f using (snr, estimator) where metric = 'fit_g'"))
        .isLessThan(1e-10);
    assertThat(
            number(
                "select max(greatest(abs(mean_difference - m), abs(median_difference - d),"
                    + " abs(win_rate - w), abs(win_rate_se - e))) from "
                    + table(shared, "comparisons")
                    + " join (select a.snr, avg(a.fit_f - b.fit_f) m, median(a.fit_f - b.fit_f) d,"
                    + " avg((a.fit_f > b.fit_f)::int) w, stddev((a.fit_f > b.fit_f)::int) / sqrt(7)"
                    + " e from "
                    + table(shared, "fits")
                    + " a join "
                    + table(shared, "fits")
                    + " b using (experiment) where a.estimator = 'kop' and b.estimator = 'als'"
                    + " group by all) using (snr) where metric = 'fit_f' and estimator = 'kop' and"
                    + " baseline = 'als'"))
        .isLessThan(1e-10);
  }

  @Test
  void sparkReadsTheFitsAsTheyStand() {
    Row first =
        Jobs.spark()
            .read()
            .parquet(shared.resolve("fits").toString())
            .where("estimator = 'kop'")
            .selectExpr("size(g)", "aggregate(g, 0d, (sum, tap) -> sum + tap * tap)")
            .first();
    assertThat(first.getInt(0)).isEqualTo(30);
    assertThat(first.getDouble(1)).isCloseTo(1, within(1e-12));
  }

  @Test
  void resumesAndExtendsWithoutRedoingABatch() throws IOException {
    run("sweep --runs 4 --batch-size 3", STUDY, "--output", folder).succeeded();
    Files.delete(Collections.min(committed(folder).keySet()));
    Map<Path, Long> before = committed(folder);
    assertThat(run("sweep --runs 7", STUDY, "--output", folder).succeeded().err())
        .contains("5 are stored already");
    assertThat(committed(folder)).containsAllEntriesOf(before);
    assertThat(fits(folder)).isEqualTo(fits(shared));
    run("sweep --runs 3", STUDY, "--output", folder).refused("runs was 7 and is now 3");
  }

  @Test
  void refusesOtherSettingsAndOverwritesOnlyItsOwnFiles() throws IOException {
    run("sweep --runs 1", STUDY, "--output", folder).succeeded();
    Path notes = Files.writeString(folder.resolve("fits/notes.txt"), "mine");
    run("sweep --runs 1 --seed 5", STUDY, "--output", folder).refused("seed was 1 and is now 5");
    run("sweep --runs 1 --set snr=3 --estimators kop --overwrite --output", folder).succeeded();
    assertThat(query("select experiment from " + table(folder, "fits")))
        .containsExactly("snr=3,run=0");
    assertThat(notes).hasContent("mine");
    Files.delete(folder.resolve("run.json"));
    run("sweep --overwrite --output", folder).refused("did not write it");
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "csv"})
  void identifyingTheSimulatedSamplesGivesTheSweepsModels(String format) {
    run("simulate --runs 7 --format", format, STUDY, "--output", folder.resolve("made"))
        .succeeded();
    run("identify --paper", folder.resolve("made/samples"), "--output", folder.resolve("found"))
        .succeeded();
    String models =
        "select experiment, g, c, objective from %s where estimator = 'kop' order by experiment";
    assertThat(query(models.replace("%s", table(folder.resolve("found"), "fits"))))
        .hasSize(14)
        .isEqualTo(query(models.replace("%s", table(shared, "fits"))));
  }

  @Test
  void replaysOneExperimentFromItsName() {
    run("sweep --replay snr=100,run=5", STUDY, "--output", folder).succeeded();
    assertThat(fits(folder)).hasSize(2).isSubsetOf(fits(shared));
    run("sweep --replay snr=7,run=5", STUDY, "--output", folder).refused("snr=10,run=0");
  }

  @Test
  void aFailedFitIsACountedRow() {
    run("sweep --runs 2 --set snr=10 --set samples=4,100 --estimators kop --output", folder)
        .succeeded();
    assertThat(
            query(
                "select samples, count, failed from "
                    + table(folder, "summary")
                    + " where metric = 'fit_g'"))
        .containsExactly("4|0|2", "100|2|0");
    assertThat(query("select message from " + table(folder, "fits") + " where status = 'failed'"))
        .hasSize(2)
        .allMatch(message -> message.startsWith("too few rows"));
    assertThat(run("sweep --runs 1 --set samples=4 --output", folder.resolve("none")).status())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sweep --rnus 3|--runs",
        "sweep --set snt=3|unknown key 'snt'",
        "sweep --set snr=-1|snr must be positive",
        "sweep --set noise.colour=1|noise.colour",
        "sweep --set samples=1.5|whole number",
        "sweep --estimators kpo|unknown estimator 'kpo'",
        "sweep absent.conf|no such file",
        "sweep --set input=pink|none of",
        "swep|sweep",
        "sweep --runs 0|runs must be",
        "identify absent.csv|no such file",
        "identify a.csv --lags 0|--lags",
        "identify a.csv --train x|--train",
        "identify a.csv --estimators nlhw|--order",
        "report .|not a Hammerspark result"
      })
  void aWrongCallGetsOneMessage(String call, String phrase) {
    run(call).refused(phrase);
  }

  @Test
  void aStudyFileIsBlamedByLineAndEveryShippedStudyRuns() throws IOException {
    run(
            "sweep",
            Files.writeString(
                folder.resolve("typo.conf"), "basis = legendre:3\nsystem.ordre = 2\n"))
        .refused("typo.conf, line 2", "system.ordre");
    try (Stream<Path> files = Files.list(Jobs.ROOT.resolve("conf"))) {
      files
          .filter(file -> file.toString().endsWith(".conf"))
          .forEach(
              file ->
                  run("sweep --runs 1", file, "--output", folder.resolve(file.getFileName()))
                      .succeeded());
    }
  }
}
