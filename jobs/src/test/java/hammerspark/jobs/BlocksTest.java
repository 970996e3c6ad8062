package hammerspark.jobs;

import static hammerspark.jobs.Jobs.number;
import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.ObjectMapper;
import hammerspark.estimators.Identification;
import hammerspark.estimators.blocks.Blocks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several inputs and outputs, and further blocks, through the jobs. */
class BlocksTest {
  @TempDir Path folder;

  /**
   * Writes a log in which the level follows valve and feed, and a bent sensor follows the feed
   * alone.
   */
  static Path log(Path file, int rows, long seed, String order) throws IOException {
    Random random = new Random(seed);
    StringBuilder text = new StringBuilder(order + "\n");
    Map<String, Double> row = new HashMap<>();
    double valve = 0;
    double feed = 0;
    double first = 0;
    double second = 0;
    for (int t = 0; t < rows; t++) {
      first = 0.8 * first + 0.2 * (valve + valve * valve / 2);
      second = 0.6 * second + 0.4 * feed;
      valve = t % 7 == 0 ? random.nextDouble(-1, 1) : valve;
      feed = t % 11 == 0 ? random.nextDouble(-1, 1) : feed;
      row.putAll(
          Map.of(
              "time",
              2.0 * t,
              "valve",
              valve,
              "feed",
              feed,
              "level",
              20 + first - 0.5 * second + 0.01 * random.nextGaussian(),
              "sensor",
              Math.tanh(2 * second) + 0.01 * random.nextGaussian()));
      text.append(
          Arrays.stream(order.split(",", -1))
              .map(name -> String.valueOf(row.get(name)))
              .collect(Collectors.joining(",", "", "\n")));
    }
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private Path log(String name, long seed) throws IOException {
    return log(folder.resolve(name), 700, seed, "time,valve,feed,level,sensor");
  }

  @Test
  void eachOutputIsARowThatPredictsByItsStoredNames() throws IOException {
    Path result = folder.resolve("result");
    Jobs.Outcome outcome =
        run(
                "identify",
                log("a.csv", 1),
                "--u 2,3 --y 4,5 --structure auto --train 0.8 --output",
                result)
            .succeeded();
    assertThat(outcome.out()).contains("valve (idle)", "time_constant");
    assertThat(
            query(
                "select output, inputs, structure, status, findings, g is null, round(gain[2], 1),"
                    + " round(time_constant[1]), importance[1] > 0, fit_validation > 95 from "
                    + table(result, "fits")
                    + " order by 1"))
        .containsExactly(
            "level|[valve, feed]|hammerstein|ok|[]|true|-0.5|9.0|true|true",
            "sensor|[valve, feed]|wiener|ok|[]|true|1.1|null|false|true");
    Path predicted = folder.resolve("predicted");
    run(
            "predict",
            result,
            log(folder.resolve("new.csv"), 2000, 2, "sensor,feed,level,time,valve"),
            "--warm-up 30 --output",
            predicted)
        .succeeded();
    assertThat(
            query(
                "select output, rmse < 0.012, coverage_y between 0.92 and 0.98 from "
                    + table(predicted, "scores")
                    + " order by 1"))
        .containsExactly("level|true|true", "sensor|true|true");
    assertThat(query("select distinct u, len(u_values) from " + table(predicted, "predictions")))
        .containsExactly("null|2");
    run(
            "predict",
            result,
            log(folder.resolve("few.csv"), 50, 2, "time,valve,level"),
            "--output",
            folder.resolve("other"))
        .refused("the columns are");
    Stream.of("csv", "json", "mat")
        .forEach(format -> run("export", result, "--format", format).succeeded());
    assertThat(query("select distinct inputs from '" + result.resolve("export/fits.csv") + "'"))
        .containsExactly("valve,feed");
    assertThat(
            new ObjectMapper()
                .readTree(result.resolve("export/models.json").toFile())
                .get(1)
                .get("time_constant")
                .get(0)
                .isNull())
        .isTrue();
  }

  @Test
  void poolsAndTheDatasetCallTakeSeveralSignals() throws IOException {
    Path result = folder.resolve("result");
    log("logs/a.csv", 1);
    run(
            "identify",
            log("logs/b.csv", 2).getParent(),
            "--u valve,feed --y level,sensor --pool --estimators auto,kop,kop-robust --structure"
                + " hammerstein --output",
            result)
        .succeeded();
    assertThat(
            query(
                "select experiment, output, count(*), min(fit_y) > 96 from "
                    + table(result, "fits")
                    + " group by all order by all"))
        .containsExactly("pool|level|3|true", "pool|sensor|3|false");
    assertThat(
            query(
                "select distinct findings from "
                    + table(result, "fits")
                    + " where output = 'sensor'"))
        .allMatch(codes -> codes.contains("structure"));
    Dataset<Row> samples =
        Jobs.spark()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(folder.resolve("logs/a.csv").toString());
    Hammerspark.identify(
            samples.selectExpr("'a' as experiment", "time as t", "*"),
            List.of("valve", "feed"),
            List.of("level", "sensor"),
            Identification.automatic().withBlocks(Blocks.AUTO))
        .write()
        .parquet(folder.resolve("called/fits").toString());
    run(
            "identify",
            folder.resolve("logs/a.csv"),
            "--u valve,feed --y level,sensor --output",
            folder.resolve("alone"))
        .succeeded();
    Function<String, List<String>> models =
        name ->
            query(
                "select output, inputs, model, findings, gain, dead_time from "
                    + table(folder.resolve(name), "fits")
                    + " order by 1");
    assertThat(models.apply("called")).hasSize(2).isEqualTo(models.apply("alone"));
  }

  @Test
  void aFileForEachSignalMayHaveItsOwnClockAndPredictTakesTheModelsStep() throws IOException {
    List<String[]> rows =
        Files.readAllLines(log("whole.csv", 1)).stream().map(line -> line.split(",", -1)).toList();
    Path signals = Files.createDirectories(folder.resolve("signals"));
    for (int column = 1; column <= 3; column++) {
      int own = column;
      Files.write(
          signals.resolve(rows.get(0)[own] + ".csv"),
          IntStream.range(0, rows.size())
              .filter(t -> t < 2 || !rows.get(t)[own].equals(rows.get(t - 1)[own]))
              .mapToObj(t -> rows.get(t)[0] + "," + rows.get(t)[own])
              .toList());
    }
    Path result = folder.resolve("result");
    assertThat(
            run("identify", signals, "--u valve.csv,feed.csv --y level.csv --output", result)
                .succeeded()
                .out())
        .contains("Fits by finding: resampled 1");
    assertThat(number("select rmse_y from " + table(result, "fits")))
        .isCloseTo(0.01, withinPercentage(10));
    Files.write(
        folder.resolve("fine.csv"),
        Stream.concat(
                Stream.of("time,a,b,c"),
                rows.stream()
                    .skip(1)
                    .flatMap(
                        row ->
                            Stream.of(0, 1)
                                .map(
                                    half ->
                                        (Double.parseDouble(row[0]) + half)
                                            + ","
                                            + row[1]
                                            + ","
                                            + row[2]
                                            + ","
                                            + row[3])))
            .toList());
    run(
            "predict",
            result,
            folder.resolve("fine.csv"),
            "--u a,b --y c --warm-up 20 --output",
            folder.resolve("predicted"))
        .succeeded();
    assertThat(
            query(
                "select findings, rows, rmse < 0.011 from "
                    + table(folder.resolve("predicted"), "scores")))
        .containsExactly("[resampled]|680|true");
  }

  @Test
  void wrongCallsAreRefusedAtOnce() throws IOException {
    Path file = log("a.csv", 1);
    run(
            "identify",
            file,
            "--y 4 --u",
            IntStream.range(0, 33).mapToObj(i -> "u" + i).collect(Collectors.joining(",")))
        .refused("33 inputs", "limit is 32");
    run("identify", file, "--structure volterra").refused("'volterra' is none of");
    run("identify", file, "--structure wiener --estimators kop")
        .refused("needs the estimator auto or kop-oe");
    run("identify", file, "--from 9 --to 3").refused("--from lies after --to");
  }

  @Test
  void studiesDrawSeveralInputsAndOtherStructures() {
    Path result = folder.resolve("result");
    String study =
        "--runs 3 --set snr=100 --set system.inputs=2 --set system.nonlinearity=saturation:1.5"
            + " --set system.order=2";
    run(
            "sweep",
            study,
            "--set system.structure=hammerstein,wiener --set structure=auto --estimators"
                + " kop,auto,als --output",
            result)
        .succeeded();
    assertThat(
            query(
                "select system_structure, estimator, any_value(findings), median(fit_simulation) >"
                    + " 94, count(fit_g) > 1 from "
                    + table(result, "fits")
                    + " group by all order by 1, 2"))
        .containsExactly(
            "hammerstein|als|[unsupported]|null|false",
            "hammerstein|auto|[]|true|true",
            "hammerstein|kop|[]|false|true",
            "wiener|als|[unsupported]|null|false",
            "wiener|auto|[]|true|false",
            "wiener|kop|[]|false|false");
    run("simulate", study, "--output", folder.resolve("made")).succeeded();
    assertThat(
            query("select count(u1), count(u2) from " + table(folder.resolve("made"), "samples")))
        .containsExactly("3003|3003");
    assertThat(
            query("select max(channel), count(*) from " + table(folder.resolve("made"), "truth")))
        .containsExactly("2|6");
  }
}
