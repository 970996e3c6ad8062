package hammerspark.jobs;

import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a user states of a plant, and the job that tunes its loops. */
class TuneTest {
  @TempDir Path folder;

  /**
   * Writes a historian's export, with a row every two seconds. Loops a and b have a lag of 19 s and
   * a dead time of 4 s, under a PI with kp 0.2 and ti 40 s. The set point of b is fixed. Loop c is
   * in manual.
   */
  static Path export(Path file) throws IOException {
    Random random = new Random(5);
    List<String> lines =
        new ArrayList<>(List.of("time (s),a.sp,a.op,a.pv,b.sp,b.op,b.pv,c.sp,c.op,c.pv"));
    double[][] u = new double[3][1503];
    double[] state = new double[3];
    double[] load = new double[3];
    double[] sum = new double[3];
    double[] setpoint = new double[3];
    for (int t = 3; t < u[0].length; t++) {
      setpoint[0] = t % 100 == 0 ? random.nextDouble(-2, 2) : setpoint[0];
      StringBuilder line = new StringBuilder().append(2 * t);
      for (int loop = 0; loop < 3; loop++) {
        double late = u[loop][t - 3];
        state[loop] = 0.9 * state[loop] + 0.1 * (2 * late + 0.2 * late * late);
        load[loop] = 0.95 * load[loop] + 0.01 * random.nextGaussian();
        double y = state[loop] + load[loop];
        sum[loop] += (setpoint[loop] - y) / 20;
        u[loop][t] =
            loop < 2
                ? 0.2 * (setpoint[loop] - y + sum[loop])
                : t % 40 == 0 ? random.nextDouble(-1, 1) : u[loop][t - 1];
        line.append(String.format(Locale.ROOT, ",%.5f,%.5f,%.5f", setpoint[loop], u[loop][t], y));
      }
      lines.add(line.toString());
    }
    return Files.write(file, lines);
  }

  private List<String> select(String columns, String result, String name) {
    return query(
        "select "
            + columns
            + " from "
            + table(folder.resolve(result), name)
            + " order by experiment");
  }

  private Jobs.Outcome identify(Object... options) throws IOException {
    return run(
        Stream.of(
                Stream.of("identify", export(folder.resolve("plant.csv"))),
                Arrays.stream(options),
                Stream.of("--overwrite --output", folder.resolve("models")))
            .flatMap(words -> words)
            .toArray());
  }

  @Test
  void oneExportAndAListOfLoopsGiveSettingsOnlyWhereTheyAreEarned() throws IOException {
    Path loops =
        Files.writeString(
            folder.resolve("loops.csv"),
            """
            loop,u,y,setpoint,process
            a,a.op,a.pv,a.sp,lag
            b,b.op,b.pv,b.sp,
            c,c.op,c.pv,c.sp,
            d,c.op,c.pv,,sometimes
            e,c.op,missing,,
            """);
    assertThat(identify("--loops", loops).succeeded().err())
        .contains("loops.csv, line 5", "'sometimes'", "missing");
    assertThat(
            select(
                "verdict, round(current_kp, 2), round(current_ti), list_contains(findings,"
                    + " 'no-controller')",
                "models",
                "fits"))
        .containsExactly(
            "good|0.2|40.0|false",
            "unusable|0.2|40.0|false",
            "good|null|null|true",
            "unusable|null|null|false",
            "unusable|null|null|false");
    run("tune", folder.resolve("models"), "--output", folder.resolve("tuned")).succeeded();
    assertThat(
            select(
                "verdict, kp > 0.3, abs(ki * ti - kp) < 1e-12, peak <= 1.6001, improvement > 0.5",
                "tuned",
                "tunings"))
        .startsWith(
            "good|true|true|true|true", "unusable|null|null|null|null", "good|true|true|true|null");
    run(
            "export",
            folder.resolve("tuned"),
            "--format tables --period 10 --horizon 200 --output",
            folder.resolve("out"))
        .succeeded();
    assertThat(
            Jobs.number(
                "select max(local_gain) / min(local_gain) from '"
                    + folder.resolve("out/gains.csv")
                    + "' where input = 'c.op'"))
        .isBetween(1.3, 1.6);
  }

  @ParameterizedTest
  @CsvSource({
    "--process lag --sign + --monotone --dead-time 2s:10s,good|false",
    "--sign -,other|true",
    "--process integrating,other|true",
    "--dead-time 30s:1min,other|true"
  })
  void aStatementThatTheRecordContradictsIsNeverGood(String statement, String expected)
      throws IOException {
    identify("--u c.op --y c.pv " + statement).succeeded();
    assertThat(
            select(
                "if(verdict = 'good', 'good', 'other'), list_contains(findings, 'contradicted')",
                "models",
                "fits"))
        .containsExactly(expected);
  }

  @Test
  void anOptionOutOfRangeIsRefused() throws IOException {
    run("tune nowhere --robustness 0.9").refused("from 1.1 to 3");
    run("tune nowhere --controller pd").refused("--controller");
    identify("--u c.op --y c.pv --dead-time 9s:2s").refused("--dead-time takes a range");
    identify("--u c.op --y c.pv --sign up").refused("--sign takes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"format-1", "format-2", "format-3"})
  void theResultsOfEveryFormatAreTuned(String format) throws IOException {
    List<Path> results;
    try (Stream<Path> files =
        Files.walk(Jobs.ROOT.resolve("jobs/src/test/resources").resolve(format), 2)) {
      results = files.filter(place -> Files.isDirectory(place.resolve("fits"))).toList();
    }
    double settings = 0;
    for (Path result : results) {
      Jobs.Outcome outcome = run("tune", result, "--overwrite --output", folder.resolve("tuned"));
      assertThat(outcome.err()).doesNotContain("error:");
      settings +=
          Jobs.number(
              "select count(kp) from "
                  + table(folder.resolve("tuned"), "tunings")
                  + " where peak <= 1.6001");
    }
    assertThat(settings).isPositive();
  }
}
