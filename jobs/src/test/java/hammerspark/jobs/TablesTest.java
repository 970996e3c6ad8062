package hammerspark.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import hammerspark.jobs.input.FrameRows;
import hammerspark.jobs.input.Recording;
import hammerspark.jobs.input.layout.ReadOptions;
import hammerspark.jobs.sql.Identify;
import hammerspark.jobs.sql.ReturnType;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.DataFrameWriter;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.catalyst.expressions.GenericRowWithSchema;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rows of a table have no order, and its partitions are columns like any other. */
class TablesTest {
  private static final String FIGURES = "sample_time, fit_y, gain[1], status";
  private static final String OPTIONS = "--estimators kop --lags 20 --delay 1";

  @TempDir Path folder;

  /** Returns an hour's rows, with a clock of numbers, or of timestamps with or without a zone. */
  private static Dataset<Row> samples(int clock) {
    List<Row> rows =
        Jobs.record(360, 3).stream()
            .map(row -> RowFactory.create(20 * row[0], row[1], row[2]))
            .toList();
    String time =
        List.of(
                "s",
                "timestamp_seconds(1700000000 + s)",
                "cast(timestamp_seconds(1700000000 + s) as timestamp_ntz)")
            .get(clock);
    return Jobs.spark()
        .createDataFrame(rows, StructType.fromDDL("s double, u double, y double"))
        .selectExpr(time + " as t", "u", "y");
  }

  private List<String> identified(Path input, String more) {
    Path result = folder.resolve("result");
    Jobs.run("identify", input, OPTIONS + more + " --overwrite --output", result).succeeded();
    return Jobs.query("select " + FIGURES + " from " + Jobs.table(result, "fits"));
  }

  private List<String> stored(Dataset<Row> fits) {
    fits.write().mode("overwrite").parquet(folder.resolve("fits").toString());
    return Jobs.query("select " + FIGURES + " from " + Jobs.table(folder, "fits"));
  }

  private Path written(DataFrameWriter<Row> writer) {
    writer.mode("overwrite").parquet(folder.resolve("table").toString());
    return folder.resolve("table");
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void shuffledAndSplitRowsGiveOneFitFromFilesJavaAndSql(int seed) {
    Dataset<Row> sorted = samples(seed % 3);
    List<String> expected = identified(written(sorted.coalesce(1).write()), "");
    Random random = new Random(seed);
    // Long sorted runs, as compaction and merging leave them, look most like a clock that restarts.
    int runs = 2 + random.nextInt(6);
    int length = 1 + random.nextInt(2) * random.nextInt(90);
    List<Row> rows = sorted.collectAsList();
    List<Integer> places = new ArrayList<>(IntStream.range(0, runs).boxed().toList());
    Collections.shuffle(places, random);
    List<Row> mixed =
        IntStream.range(0, rows.size())
            .boxed()
            .sorted(Comparator.comparing(row -> places.get(row / length % runs)))
            .map(rows::get)
            .toList();
    Dataset<Row> table =
        Jobs.spark()
            .createDataFrame(
                JavaSparkContext.fromSparkContext(Jobs.spark().sparkContext())
                    .parallelize(mixed, 1 + random.nextInt(4)),
                sorted.schema());

    assertThat(expected).singleElement().asString().startsWith("10.0|");
    assertThat(identified(written(table.write()), "")).isEqualTo(expected);
    Path lone = folder.resolve("lone.parquet");
    Jobs.query("copy (from " + Jobs.table(folder, "table") + ") to '" + lone + "'");
    assertThat(identified(lone, "")).isEqualTo(expected);
    Dataset<Row> named = table.selectExpr("'a' as experiment", "*");
    assertThat(
            stored(
                Hammerspark.identify(
                    named, Identification.automatic().withLags(20).withDelay(1), "kop")))
        .isEqualTo(expected);
    assertThat(stored(bySql(table, OPTIONS))).isEqualTo(expected);
  }

  private static Dataset<Row> bySql(Dataset<Row> table, String options) {
    Jobs.spark().udf().register("identify", new Identify(), ReturnType.of("identify"));
    return table.selectExpr("inline(identify('a', collect_list(struct(*)), '" + options + "'))");
  }

  @Test
  void partitionsAreColumns() {
    Dataset<Row> wide = samples(1);
    List<String> expected = identified(written(wide.write()), "");
    assertThat(
            identified(
                written(
                    wide.selectExpr("t", "stack(2, 'u', u, 'y', y) as (tag, value)")
                        .write()
                        .partitionBy("tag")),
                ""))
        .isEqualTo(expected);
    String bad = "unix_seconds(t) % 900 = 0";
    Function<String, List<String>> spoiled =
        codes ->
            identified(
                written(
                    wide.selectExpr(
                            "t",
                            "u",
                            "if(" + bad + ", 99, y) as y",
                            "if(" + bad + ", " + codes + ") as quality")
                        .write()
                        .partitionBy("quality")),
                "");
    assertThat(spoiled.apply("'Bad', 'Good'"))
        .isEqualTo(spoiled.apply("0, 1"))
        .singleElement()
        .asString()
        .matches("10.0\\|9\\d.*warning");
  }

  @Test
  void aTimeOfDayMayPassMidnightInAnyOrder() throws IOException {
    Path part = Files.createDirectories(folder.resolve("day")).resolve("part-0.parquet");
    for (String start : List.of("23:59:55", "10:00:00")) {
      Jobs.query(
          "copy (select time '"
              + start
              + "' + to_microseconds((i * 1e6 / 24)::bigint) as t, (hash(i) % 7)::int as u,"
              + " (hash(greatest(i - 1, 0)) % 7)::int + sin(i) / 9 as y from range(300) r(i) order"
              + " by hash(i + 5)) to '"
              + part
              + "'");
      assertThat(identified(part, "")).singleElement().asString().matches("0.04166.*\\|9\\d.*");
      assertThat(
              Jobs.query("select findings from " + Jobs.table(folder.resolve("result"), "fits"))
                  .get(0))
          .doesNotContain("clock", "dropped-rows");
    }
    List<Row> rows =
        Stream.of("23:59:59", "00:00:01", "00:00:00")
            .map(
                time ->
                    (Row)
                        new GenericRowWithSchema(
                            new Object[] {LocalTime.parse(time), 1.0, 2.0},
                            StructType.fromDDL("t string, u double, y double")))
            .toList();
    assertThat(
            ((Recording.Usable) FrameRows.recording("a", rows, ReadOptions.from(Map.of(), true)))
                .times())
        .containsExactly(86_399, 86_400, 86_401);
  }

  @Test
  void boundsAreInTheZoneOfTheSession() {
    Jobs.spark().conf().set("spark.sql.session.timeZone", "Asia/Kolkata");
    try {
      // The rows begin at 22:13:20 UTC.
      Function<String, Object> rows =
          bound -> bySql(samples(1), OPTIONS + " --to " + bound).first().getAs("samples");
      assertThat(rows.apply("2023-11-15T04:13:20"))
          .isNotNull()
          .isEqualTo(rows.apply("2023-11-14T22:43:20Z"))
          .isNotEqualTo(rows.apply("2024-01-01"));
    } finally {
      Jobs.spark().conf().unset("spark.sql.session.timeZone");
    }
  }
}
