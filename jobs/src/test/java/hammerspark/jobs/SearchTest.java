package hammerspark.jobs;

import static hammerspark.jobs.Jobs.number;
import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the search and its judge show through the jobs. */
class SearchTest {
  /**
   * Writes a log of a valve that moves by at most 0.1 in each row, with a clock that has some start
   * and step.
   */
  private static Path log(Path file, long seed, double start, double step) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("time,u,y\n");
    double u = 0;
    double stem = 0;
    double level = 0;
    for (int t = 0; t < 600; t++) {
      level = 0.7 * level + 0.3 * stem;
      u = t % 25 == 1 ? random.nextDouble(-1, 1) : u;
      stem += Math.max(-0.1, Math.min(0.1, u - stem));
      text.append(start + step * t)
          .append(',')
          .append(u)
          .append(',')
          .append(level + 0.01 * random.nextGaussian())
          .append('\n');
    }
    return Files.writeString(file, text);
  }

  @Test
  void aRateLimitIsStoredForEachUnitOfTimeAndPredictsFromThere(@TempDir Path folder)
      throws IOException {
    Path result = folder.resolve("result");
    run("identify", log(folder.resolve("a.csv"), 1, 0, 4), "--structure auto --output", result)
        .succeeded();
    assertThat(
            query(
                "select structure, round((model ->> '$.inputs[0].blocks[0].width')::double, 3),"
                    + " model ->> '$.inputs[0].blocks[0].sample_time', fit_held_out between 95 and"
                    + " fit_y + 0.5 from "
                    + table(result, "fits")))
        .containsExactly("hammerstein+rate-limit|0.025|4.0|true");
    assertThat(result.resolve("run.json")).content().contains("\"format_version\" : 4");
    run(
            "predict",
            result,
            log(folder.resolve("new.csv"), 2, 0, 4),
            "--output",
            folder.resolve("predicted"))
        .succeeded();
    assertThat(number("select rmse from " + table(folder.resolve("predicted"), "scores")))
        .isLessThan(0.012);
  }

  @Test
  void aTraceIsShownOnceForEachRecordAndOnlyWhenAskedFor(@TempDir Path folder) throws IOException {
    Path file = log(folder.resolve("a.csv"), 1, 0, 1);
    assertThat(run("identify", file, "--output", folder.resolve("plain")).succeeded().out())
        .contains("fit_expected")
        .doesNotContain("The search for");
    assertThat(
            run(
                    "identify",
                    file,
                    "--trace --estimators auto,kop --output",
                    folder.resolve("traced"))
                .succeeded()
                .out())
        .containsOnlyOnce("The search for a.csv, output y:")
        .containsPattern("start +-[0-9.]+ +legendre:5, delay")
        .contains("chosen: ");
  }

  @Property(tries = 3, seed = "1", shrinking = ShrinkingMode.OFF)
  void theUnitAndTheStartOfTheClockDoNotMatter(
      @ForAll @IntRange(min = -8, max = 8) int power,
      @ForAll @IntRange(min = -1_000_000, max = 1_000_000) int start)
      throws IOException {
    Path folder = Files.createTempDirectory("clocks");
    try {
      Path logs = Files.createDirectory(folder.resolve("logs"));
      double step = Math.pow(3, power) / 2;
      log(logs.resolve("plain.csv"), start, 0, 1);
      log(logs.resolve("other.csv"), start, start * step, step);
      run("identify", logs, "--structure auto --output", folder.resolve("result")).succeeded();
      assertThat(
              query(
                  "select distinct structure, status, round(fit_held_out, 4), round(gain[1], 6),"
                      + " round(time_constant[1] / sample_time, 4), round((model ->>"
                      + " '$.inputs[0].blocks[0].width')::double * sample_time, 6) from "
                      + table(folder.resolve("result"), "fits")))
          .singleElement()
          .asString()
          .startsWith("hammerstein+rate-limit|");
    } finally {
      FileUtils.deleteDirectory(folder.toFile());
    }
  }
}
