package hammerspark.jobs;

import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the code to what the first release stored and predicted. Never write those files again. */
class FormatOneTest {
  private static final Path STORED = Jobs.ROOT.resolve("jobs/src/test/resources/format-1");

  @TempDir Path folder;

  @BeforeEach
  void copyTheResults() throws IOException {
    FileUtils.copyDirectory(STORED.toFile(), folder.toFile());
  }

  @ParameterizedTest
  @CsvSource({"fleet,--model a.csv --warm-up 15", "identify,--warm-up 15"})
  void predictionsAfterAWarmUpAreAsGoodAsThoseOfTheRelease(String name, String options) {
    Path now = folder.resolve("now");
    run("predict", folder.resolve(name), folder.resolve("new.csv"), options, "--output", now)
        .succeeded();
    assertThat(
            Jobs.query(
                "select a.rows = b.rows, a.status = b.status, a.rmse < 1.02 * b.rmse from "
                    + table(now, "scores")
                    + " a right join "
                    + table(folder.resolve("predicted").resolve(name), "scores")
                    + " b using (estimator)"))
        .isNotEmpty()
        .containsOnly("true|true|true");
  }

  @ParameterizedTest
  @CsvSource({"cold,identify,--warm-up 0", "sweep,sweep,'--model snr=10,run=1'"})
  void predictionsAreThoseOfTheRelease(String name, String result, String options) {
    Path now = folder.resolve("now");
    run("predict", folder.resolve(result), folder.resolve("new.csv"), options, "--output", now)
        .succeeded();
    StoredResults.assertSamePredictions(
        now, folder.resolve("predicted").resolve(name), "estimator, t");
  }

  @Test
  void theCommandThatMadeAResultFinishesItInItsOwnFormat() throws IOException {
    Path result = folder.resolve("fleet");
    Path stamps = result.resolve("inputs.json");
    Matcher stamp =
        Pattern.compile("(\\w\\.csv), \\d+ bytes, ([^\"]+)").matcher(Files.readString(stamps));
    while (stamp.find()) {
      Files.setLastModifiedTime(
          folder.resolve("logs").resolve(stamp.group(1)),
          FileTime.from(Instant.parse(stamp.group(2))));
    }
    Files.writeString(
        stamps, Files.readString(stamps).replace("file:/logs", "file:" + folder.resolve("logs")));
    List<String> before = StoredResults.columns(table(result, "fits"));
    Path lost = Collections.min(Jobs.committed(result).keySet());
    Files.delete(lost);
    run(
            "identify",
            folder.resolve("logs"),
            "--estimators auto,kop-smooth,linear --train 0.8 --output",
            result)
        .succeeded();
    assertThat(Jobs.committed(result).keySet())
        .allSatisfy(part -> assertThat(StoredResults.columns("'" + part + "'")).isEqualTo(before));
    assertThat(Jobs.fits(result)).hasSize(6);
    assertThat(result.resolve("run.json")).content().contains("\"format_version\" : 1");
  }
}
