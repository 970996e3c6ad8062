package hammerspark.jobs;

import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the code to what the release of format 2 stored and predicted. Never write those files
 * again.
 */
class FormatTwoTest {
  @TempDir Path folder;

  @BeforeEach
  void copyTheResults() throws IOException {
    FileUtils.copyDirectory(
        Jobs.ROOT.resolve("jobs/src/test/resources/format-2").toFile(), folder.toFile());
  }

  @ParameterizedTest
  @CsvSource({
    "structures,new-single,--warm-up 0",
    "several,new-several,--warm-up 0",
    "sweep,new-single/plain.csv,'--model snr=10,run=1'"
  })
  void predictionsAreThoseOfTheRelease(String result, String logs, String options) {
    Path now = folder.resolve("now");
    run(
            "predict",
            folder.resolve(result),
            folder.resolve("logs").resolve(logs),
            options,
            "--output",
            now)
        .succeeded();
    StoredResults.assertSamePredictions(
        now, folder.resolve("predicted").resolve(result), "experiment, output, estimator, t");
  }

  @ParameterizedTest
  @ValueSource(strings = {"structures", "several", "sweep"})
  void aResultIsReportedAndExportedWhole(String name) {
    StoredResults.assertReportedAndExportedWhole(folder.resolve(name));
  }

  @Test
  void aSweepGoesOnInItsOwnFormatAndThePapersEstimatorsHaveNotMoved() {
    Path stored = folder.resolve("sweep");
    Path fresh = folder.resolve("fresh");
    String study = "sweep --set snr=10 --estimators kop,ls-op,nlhw,als";
    run(study, "--runs 3 --output", fresh).succeeded();
    // KOP's search may end 0.004 deviations from its optimum, and the deviation of g is 0.05.
    assertThat(
            query(
                "select count(*), bool_and(list_distance(a.g, b.g) < if(estimator = 'kop', 2e-4,"
                    + " 1e-6)) from "
                    + table(stored, "fits")
                    + " a join "
                    + table(fresh, "fits")
                    + " b using (run, estimator)"))
        .containsExactly("12|true");

    List<String> before = StoredResults.columns(table(stored, "fits"));
    run(study, "--runs 4 --output", stored).succeeded();
    assertThat(Jobs.committed(stored).keySet())
        .allSatisfy(part -> assertThat(StoredResults.columns("'" + part + "'")).isEqualTo(before));
    assertThat(Jobs.fits(stored)).hasSize(16);
    assertThat(stored.resolve("run.json")).content().contains("\"format_version\" : 2");
  }
}
