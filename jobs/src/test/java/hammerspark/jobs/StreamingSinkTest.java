package hammerspark.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeoutException;
import org.apache.spark.sql.streaming.StreamingQueryException;
import org.apache.spark.sql.streaming.Trigger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamingSinkTest {
  @TempDir Path folder;

  @Tag("slow")
  @Test
  void onlyTheCommittedPartsOfASinkAreRead()
      throws IOException, TimeoutException, StreamingQueryException {
    List<String> lines = Files.readAllLines(Jobs.csv(folder.resolve("whole.csv"), 480, 1));
    for (int part = 0; part < 12; part++) {
      Files.write(
          Files.createDirectories(folder.resolve("source")).resolve(part + ".csv"),
          lines.subList(1 + 40 * part, 41 + 40 * part));
    }
    Path sink = folder.resolve("sink");
    Jobs.spark()
        .readStream()
        .schema("time double, u double, y double")
        .option("maxFilesPerTrigger", 1)
        .csv(folder.resolve("source").toString())
        .selectExpr("*", "1 as _day")
        .writeStream()
        .partitionBy("_day")
        .option("checkpointLocation", folder.resolve("checkpoint").toString())
        .trigger(Trigger.AvailableNow())
        .start(sink.toString())
        .awaitTermination();
    // The last batch loses its entry, as if the query had died, and a task leaves half a part.
    Files.delete(sink.resolve("_spark_metadata/11"));
    Files.writeString(sink.resolve("_day=1/part-00000-0a1b2c3d-unfinished.parquet"), "PAR1");
    Files.writeString(sink.resolve("_day=1/part-00001.parquet._COPYING_"), "PAR1");

    Jobs.run("identify", sink, "--u u --y y --paper --output", folder.resolve("result"))
        .succeeded();
    assertThat(Jobs.spark().read().parquet(sink.toString()).count()).isEqualTo(440);
    Jobs.run("predict", folder.resolve("result"), sink, "--output", folder.resolve("predicted"))
        .succeeded();
    assertThat(
            Jobs.number(
                "select count(*) from " + Jobs.table(folder.resolve("predicted"), "predictions")))
        .isEqualTo(440);
  }
}
