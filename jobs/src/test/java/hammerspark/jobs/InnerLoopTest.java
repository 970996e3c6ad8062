package hammerspark.jobs;

import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A model with an inner loop, through the jobs. */
class InnerLoopTest {
  @TempDir Path folder;

  /** Writes the log of a tank whose outflow goes with the root of its level. */
  static Path tank(Path file, int rows, long seed, double width) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder("time (s),valve (%),level (m)\n");
    double valve = 50;
    double level = 1;
    for (int t = 0; t < rows; t++) {
      level = Math.max(0, level + (valve / 50 - Math.sqrt(level)) / 4);
      valve = t % 13 == 12 ? 50 + width * random.nextDouble(-1, 1) : valve;
      text.append(5 * t + "," + valve + "," + (level + 0.01 * random.nextGaussian()) + "\n");
    }
    return Files.writeString(file, text);
  }

  @Test
  void aTankIsStoredPredictedDrawnAndSwept() throws IOException {
    Path result = folder.resolve("result");
    run("identify", tank(folder.resolve("tank.csv"), 900, 1, 35), "--output", result).succeeded();
    assertThat(
            query(
                "select structure, verdict, g is null, gain[1] between 0.037 and 0.043, gain_sd[1]"
                    + " > 0 from "
                    + table(result, "fits")))
        .containsExactly("hammerstein+loop|good|true|true|true");
    assertThat(result.resolve("report.html"))
        .content()
        .contains("\"along\":[{\"input\":", "\"level\":{\"at\":");
    Path predicted = folder.resolve("predicted");
    run(
            "predict",
            result,
            tank(folder.resolve("near.csv"), 2000, 2, 33),
            tank(folder.resolve("wide.csv"), 500, 3, 70),
            "--warm-up 30 --output",
            predicted)
        .succeeded();
    assertThat(
            query(
                "select experiment, rmse < 0.015, rmse < 2, coverage_y > 0.9 or rmse > 0.015,"
                    + " findings from "
                    + table(predicted, "scores")
                    + " order by 1"))
        .containsExactly("near.csv|true|true|true|[]", "wide.csv|false|true|true|[extrapolated]");
    Path swept = folder.resolve("swept");
    run(
            "sweep --runs 2 --set system.model=" + result,
            "--set samples=600 --set input=steps:13 --estimators auto --output",
            swept)
        .succeeded();
    assertThat(query("select distinct structure, fit_simulation > 96 from " + table(swept, "fits")))
        .containsExactly("hammerstein+loop|true");
  }

  @Test
  @Tag("slow")
  void theWindowsOfAnUnchangedTankEachGetALoopAndNoAlarm() throws IOException {
    Path result = folder.resolve("result");
    run("identify", tank(folder.resolve("tank.csv"), 2880, 4, 35), "--window 1h --output", result)
        .succeeded();
    assertThat(
            query(
                "select structure, count(*), count(*) filter (list_contains(findings, 'changed'))"
                    + " from "
                    + table(result, "fits")
                    + " group by 1"))
        .containsExactly("hammerstein+loop|4|0");
  }
}
