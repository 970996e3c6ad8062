package hammerspark.jobs.results;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.jobs.Jobs;
import hammerspark.jobs.files.Storage;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.ParquetInput;
import hammerspark.jobs.tables.ParquetOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * A refresh on a file system that fails each kind of call in turn, with tasks that are tried again.
 */
class RefreshFaultsTest {
  @TempDir Path folder;

  private Jobs.Outcome identify(String result, String options) {
    System.setProperty("spark.hadoop.fs.faltering.impl", FalteringFileSystem.class.getName());
    return Jobs.run(
        "identify",
        folder.resolve("logs"),
        "--paper --refresh" + options + " --output faltering://" + folder.resolve(result));
  }

  private List<String> names(String result) {
    return Jobs.query(
        "select distinct experiment from " + Jobs.table(folder.resolve(result), "fits"));
  }

  /** Stores ten logs' fits, and then changes the logs. */
  private List<String> prepare(String options) throws IOException {
    for (int log = 0; log < 10; log++) {
      Jobs.csv(folder.resolve("logs/" + log + ".csv"), 100 + log, log + 1);
    }
    identify("old", options).succeeded();
    Jobs.csv(folder.resolve("logs/3.csv"), 130, 40);
    Jobs.csv(folder.resolve("logs/new.csv"), 90, 41);
    identify("fresh", options).succeeded();
    return Jobs.fits(folder.resolve("fresh"));
  }

  /** Fails the first calls of a kind one by one, and after those ever fewer. */
  private void assertNothingIsLost(FalteringFileSystem.Fault fault, String options)
      throws IOException {
    List<String> fresh = prepare(options);
    int passing = 0;
    for (boolean struck = true;
        struck;
        passing += fault == FalteringFileSystem.Fault.RENAME ? 1 : 1 + passing) {
      String result = "result-" + passing;
      FileUtils.copyDirectory(folder.resolve("old").toFile(), folder.resolve(result).toFile());
      FalteringFileSystem.arm(fault, passing);
      Jobs.Outcome outcome = identify(result, options);
      struck = FalteringFileSystem.disarm();
      assertThat(struck || passing > 0).as("the fault strikes").isTrue();
      if (outcome.status() != 0) {
        assertThat(outcome.err()).contains("error: ").doesNotContain("\tat ");
        assertThat(names(result)).as("after %d calls", passing).containsAll(names("old"));
        identify(result, options).succeeded();
      }
      assertThat(Jobs.fits(folder.resolve(result))).as("after %d calls", passing).isEqualTo(fresh);
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void aRefreshEndsWithTheFreshRowsOrWithAnErrorAndTheOldOnes(FalteringFileSystem.Fault fault)
      throws IOException {
    assertNothingIsLost(fault, "");
  }

  @Tag("slow")
  @Test
  void soDoesThatOfAPool() throws IOException {
    assertNothingIsLost(FalteringFileSystem.Fault.RENAME, " --pool");
  }

  @Test
  void aCompleteResultThatLacksRowsIsMendedByTheNextRefresh() throws IOException {
    List<String> fresh = prepare("");
    Path part = Collections.min(Jobs.committed(folder.resolve("fresh")).keySet());
    Storage storage = new Storage();
    org.apache.hadoop.fs.Path file = storage.resolve(part.toString());
    ParquetOutput.write(
        storage,
        file,
        Fits.OF_RECORDS,
        ParquetInput.read(storage, file, Fits.OF_RECORDS.columns()).stream().skip(1).iterator());
    identify("fresh", "").succeeded();
    assertThat(Jobs.fits(folder.resolve("fresh"))).isEqualTo(fresh);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void noFaultInARefreshFromAShorterExportLosesAWindow(FalteringFileSystem.Fault fault)
      throws IOException {
    Path log = Jobs.csv(folder.resolve("logs/a.csv"), 600, 1);
    identify("old", " --window 100").succeeded();
    List<String> lines = Files.readAllLines(Jobs.csv(log, 1000, 1));
    Files.write(log, Stream.concat(Stream.of(lines.get(0)), lines.stream().skip(500)).toList());
    List<String> stored = windows("old");
    boolean struck = true;
    for (int passing = 0;
        struck;
        passing += fault == FalteringFileSystem.Fault.RENAME ? 1 : 1 + passing) {
      String result = "result-" + passing;
      FileUtils.copyDirectory(folder.resolve("old").toFile(), folder.resolve(result).toFile());
      FalteringFileSystem.arm(fault, passing);
      int status = identify(result, " --window 100").status();
      struck = FalteringFileSystem.disarm();
      assertThat(windows(result)).as("after %d calls", passing).containsAll(stored);
      if (status != 0) {
        identify(result, " --window 100").succeeded();
      }
      assertThat(windows(result)).hasSize(5).containsAll(stored);
    }
  }

  private List<String> windows(String result) {
    return Jobs.query("select window_start, g from " + Jobs.table(folder.resolve(result), "fits"));
  }
}
