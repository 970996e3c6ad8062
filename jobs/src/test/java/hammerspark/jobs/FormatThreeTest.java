package hammerspark.jobs;

import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the code to what the release of format 3 stored and predicted. Never write those files
 * again.
 */
class FormatThreeTest {
  @TempDir Path folder;

  @BeforeEach
  void copyTheResults() throws IOException {
    FileUtils.copyDirectory(
        Jobs.ROOT.resolve("jobs/src/test/resources/format-3").toFile(), folder.toFile());
  }

  @ParameterizedTest
  @CsvSource({
    "plain,new-single,--warm-up 20",
    "structures,new-single,--warm-up 20",
    "windows,new-history,--warm-up 0",
    "pool,new-single/plain.csv,--warm-up 0",
    "sweep,unit.csv,'--model snr=10,run=1'"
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
  @ValueSource(strings = {"plain", "structures", "windows", "pool", "sweep"})
  void aResultIsReportedAndExportedWhole(String name) {
    StoredResults.assertReportedAndExportedWhole(folder.resolve(name));
  }

  /** The logs have moved, so a refresh fits them all again. The tank integrates. */
  @ParameterizedTest
  @CsvSource({"plain,hammerstein", "structures,hammerstein+integrator"})
  void aStoredRunGoesOnUnderItsOwnStructureUnlessItIsOverwritten(String name, String structure) {
    Path result = folder.resolve(name);
    Path logs = folder.resolve("logs/single");
    String ofTank =
        "select structure from " + table(result, "fits") + " where experiment = 'tank.csv'";
    run("identify", logs, "--u valve --y flow --refresh --output", result).succeeded();
    assertThat(query(ofTank)).containsExactly(structure);
    run("identify", logs, "--u valve --y flow --structure wiener --refresh --output", result)
        .refused(
            "structure was "
                + (name.equals("plain") ? "hammerstein" : "auto")
                + " and is now wiener");
    run("identify", logs, "--u valve --y flow --overwrite --output", result).succeeded();
    assertThat(query(ofTank)).containsExactly("hammerstein+integrator");
  }

  @Test
  void aShorterOrAnEmptyExportKeepsEveryStoredWindow() throws IOException {
    Path log = folder.resolve("logs/history/line.csv");
    List<String> lines = Files.readAllLines(log);
    String windows =
        "select window_start, model from "
            + table(folder.resolve("windows"), "fits")
            + " where window_start is not null order by 1";
    List<String> stored = query(windows);
    for (int first : new int[] {400, 700, lines.size()}) {
      Files.write(log, Stream.concat(Stream.of(lines.get(0)), lines.stream().skip(first)).toList());
      Jobs.Outcome outcome =
          run(
              "identify",
              log.getParent(),
              "--u valve --y flow --window 500 --refresh --output",
              folder.resolve("windows"));
      assertThat(outcome.status()).as(outcome.err()).isEqualTo(first < lines.size() ? 0 : 2);
      assertThat(query(windows)).hasSize(3).isEqualTo(stored);
    }
  }
}
