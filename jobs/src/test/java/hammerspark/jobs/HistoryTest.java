package hammerspark.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.jobs.sql.Identify;
import hammerspark.jobs.sql.ReturnType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The options --window and --when, through the jobs. */
class HistoryTest {
  private static final String QUICK = "--estimators kop --lags 15 --delay 1 --basis legendre:3";

  @TempDir Path folder;

  /**
   * Returns rows of time, u, y and mode. The gain halves from row 900 on, and rows 400 to 499 are
   * run by hand.
   */
  private static List<String> rows(int count) {
    List<double[]> record = Jobs.record(count, 1);
    return IntStream.range(0, count)
        .mapToObj(
            row -> {
              double[] own = record.get(row);
              boolean manual = row >= 400 && row < 500;
              return own[0]
                  + ","
                  + own[1]
                  + ","
                  + (manual ? 70 + own[1] : 20 + (own[2] - 20) * (row < 900 ? 1 : 0.5))
                  + ","
                  + (manual ? "MAN" : "AUTO");
            })
        .toList();
  }

  private Path log(String name, int count) throws IOException {
    Files.createDirectories(folder.resolve("logs"));
    return Files.write(
        folder.resolve("logs").resolve(name),
        Stream.concat(Stream.of("time (s),u,y,mode"), rows(count).stream()).toList());
  }

  private List<String> select(String columns, String result) {
    return Jobs.query(
        "select "
            + columns
            + " from "
            + Jobs.table(folder.resolve(result), "fits")
            + " order by experiment, window_start");
  }

  @Test
  void aGrownLogFitsOnlyItsNewWindowsAndEndsAsAFreshRunWould() throws IOException {
    log("a.csv", 750);
    log("gone.csv", 300);
    Object[] call = {
      "identify",
      folder.resolve("logs"),
      QUICK,
      "--when mode=auto --window 2.5min --refresh --output",
      folder.resolve("result")
    };
    Jobs.run(call).succeeded();
    List<String> before = select("seconds", "result");
    log("a.csv", 1500);
    Files.delete(folder.resolve("logs/gone.csv"));
    Jobs.Outcome outcome = Jobs.run(call).succeeded();
    assertThat(outcome.err()).contains("3 fitted; the other stored windows are kept");
    assertThat(outcome.out()).contains("a.csv, 450: the gain went from");
    assertThat(select("seconds", "result")).startsWith(before.get(0), before.get(1));
    assertThat(select("experiment, window_start, window_end, findings", "result"))
        .containsExactly(
            "a.csv|0.0|150.0|[]",
            "a.csv|150.0|300.0|[]",
            "a.csv|300.0|450.0|[]",
            "a.csv|450.0|600.0|[changed]",
            "a.csv|600.0|750.0|[]",
            "gone.csv|0.0|150.0|[]");
    Jobs.run(Stream.concat(Arrays.stream(call), Stream.of("--forget")).toArray()).succeeded();
    call[call.length - 1] = folder.resolve("fresh");
    Jobs.run(call).succeeded();
    assertThat(select("* exclude (seconds)", "result"))
        .isEqualTo(select("* exclude (seconds)", "fresh"));

    Jobs.run(
            "predict",
            folder.resolve("result"),
            folder.resolve("logs"),
            "--from 500 --warm-up 30 --output",
            folder.resolve("predicted"))
        .succeeded();
    assertThat(
            Jobs.query(
                "select fit_y > 90 from " + Jobs.table(folder.resolve("predicted"), "scores")))
        .containsExactly("true");
  }

  @Test
  void aTagThatIsStoredOnlyWhenItChangesPicksTheSameRowsAsAColumn() throws IOException {
    List<String> tall = new ArrayList<>(List.of("time,tag,value"));
    String mode = "";
    for (String row : rows(900)) {
      String[] cells = row.split(",", -1);
      tall.addAll(List.of(cells[0] + ",u," + cells[1], cells[0] + ",y," + cells[2]));
      tall.addAll(cells[3].equals(mode) ? List.of() : List.of(cells[0] + ",mode," + cells[3]));
      mode = cells[3];
    }
    Files.write(log("wide.csv", 900).resolveSibling("tall.csv"), tall);
    Jobs.run(
            "identify",
            folder.resolve("logs"),
            QUICK,
            "--u u --y y --when mode!=MAN --output",
            folder.resolve("result"))
        .succeeded();
    assertThat(select("samples, round(gain[1], 9), fit_y > 95", "result"))
        .hasSize(2)
        .containsOnly(select("samples, round(gain[1], 9), true", "result").get(0));
  }

  @Test
  void aWindowWithoutRowsOrMovesIsAPlainUnusableRow() throws IOException {
    Path log = log("a.csv", 600);
    Jobs.run(
            "identify",
            log,
            QUICK,
            "--when y<50 --time none --window 100 --output",
            folder.resolve("result"))
        .succeeded();
    assertThat(select("window_start, verdict = 'unusable'", "result"))
        .containsExactly(
            "0.0|false", "100.0|false", "200.0|false", "300.0|false", "400.0|true", "500.0|false");
  }

  @Test
  void aWrongCallSaysWhatThereIs() throws IOException {
    Path log = log("a.csv", 600);
    Function<String, Jobs.Outcome> run =
        options ->
            Jobs.run(
                "identify", log, QUICK, options, "--overwrite --output", folder.resolve("result"));
    run.apply("--when state=AUTO").refused("no column 'state' for --when", "4 'mode'");
    run.apply("--when mode=CASCADE")
        .refused("no row has mode=CASCADE; its values are 'AUTO', 'MAN'");
    run.apply("--when mode").refused("as in mode=AUTO");
    run.apply("--when mode>AUTO").refused("needs a number");
    run.apply("--window 3fortnights").refused("--window", "is no span");
    run.apply("--window 1ms").refused("give a longer span");
    run.apply("--window 1h --time none").refused("needs a time column");
    run.apply("--window 1h --pool").refused("choose one");
    assertThat(run.apply("--when mode!=TRIP").err()).contains("mode is never 'TRIP'");
  }

  @Test
  @Tag("slow")
  void theSqlFunctionTakesBothOptions() throws IOException {
    Jobs.spark().udf().register("windows", new Identify(), ReturnType.of("identify"));
    Jobs.spark()
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .csv(log("a.csv", 1500).toString())
        .createOrReplaceTempView("history");
    assertThat(
            Jobs.spark()
                .sql(
                    "select inline(windows('a', collect_list(struct(*)), '"
                        + QUICK
                        + " --when mode=AUTO --window 150')) from history")
                .selectExpr("change is not null")
                .collectAsList())
        .extracting(row -> row.getBoolean(0))
        .containsExactly(false, false, false, true, false);
  }
}
