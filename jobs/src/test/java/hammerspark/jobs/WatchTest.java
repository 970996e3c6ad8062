package hammerspark.jobs;

import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.run;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import hammerspark.estimators.Identification;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Alarms, forecasts, changes and current models, through the jobs. */
class WatchTest {
  private static final int WINDOW = 300;
  @TempDir Path folder;

  /** Writes steps around a level, through a bent valve and a lag, with noise that has a pole. */
  private void log(
      String file,
      int seed,
      int rows,
      IntToDoubleFunction gain,
      IntToDoubleFunction level,
      double pole)
      throws IOException {
    Random random = new Random(31L * seed + file.hashCode());
    List<String> lines = new ArrayList<>(List.of("t,u,y"));
    double u = 0;
    double state = 0;
    double noise = 0;
    for (int t = 0; t < rows; t++) {
      state = 0.8 * state + 0.2 * gain.applyAsDouble(t) * (u + 0.2 * u * u);
      u = t % 15 == 14 ? level.applyAsDouble(t) + random.nextDouble(-1, 1) : u;
      noise = pole * noise + 0.02 * Math.sqrt(1 - pole * pole) * random.nextGaussian();
      lines.add(t + "," + u + "," + (state + noise));
    }
    Files.createDirectories(folder.resolve(file).getParent());
    Files.write(folder.resolve(file), lines);
  }

  private Jobs.Outcome predict(String options) {
    return run(
        "predict",
        folder.resolve("models"),
        folder.resolve("new"),
        options,
        "--overwrite --output",
        folder.resolve("scored"));
  }

  private List<String> select(String columns, String result, String name) {
    return query(
        "select " + columns + " from " + table(folder.resolve(result), name) + " order by all");
  }

  @Test
  void anAlarmComesFirstAndSetsTheExitStatusIfAsked() throws IOException {
    for (String name : List.of("healthy.csv", "worn.csv")) {
      log("old/" + name, 1, 900, t -> 1, t -> 0, 0.6);
      log("new/" + name, 2, 900, t -> name.equals("worn.csv") && t >= 500 ? 0.75 : 1, t -> 0, 0.6);
    }
    run("identify", folder.resolve("old"), "--output", folder.resolve("models")).succeeded();
    Jobs.Outcome night = predict("--warm-up 30").succeeded();
    assertThat(night.out() + night.err()).contains("the gain has fallen by about 2");
    assertThat(night.out()).containsSubsequence("worn.csv", "healthy.csv");
    assertThat(
            select(
                "experiment, degraded, abs(degraded_at - 500) < 60, abs(rmse_expected - 0.02) <"
                    + " 0.006",
                "scored",
                "scores"))
        .containsExactly("healthy.csv|false|null|true", "worn.csv|true|true|true");
    assertThat(select("model_id", "scored", "scores"))
        .isEqualTo(select("model_id", "models", "fits"));
    assertThat(predict("--fail-on-alarm").status()).isEqualTo(3);
  }

  @Test
  @Tag("slow")
  void forecastsCoverAtEveryHorizonAndTheirBandsGrow() throws IOException {
    for (int seed = 0; seed < 30; seed++) {
      for (String place : List.of("old/", "new/")) {
        log(place + seed + ".csv", seed, 2000, t -> 1, t -> 0, seed % 2 == 0 ? 0.9 : 0.98);
      }
    }
    run("identify", folder.resolve("old"), "--output", folder.resolve("models")).succeeded();
    double narrower = 0;
    for (int horizon : new int[] {1, 10, 100}) {
      predict("--horizon " + horizon).succeeded();
      assertThat(Double.parseDouble(select("avg(coverage_y)", "scored", "scores").get(0)))
          .isBetween(0.92, 0.98);
      double width =
          Double.parseDouble(select("median(y_high - y_low)", "scored", "predictions").get(0));
      assertThat(width).isGreaterThan(narrower);
      narrower = width;
    }
  }

  @Test
  void aPlantThatDiesHasChangedAndOneAtOtherLevelsHasNot() throws IOException {
    log("new/dies.csv", 1, 6 * WINDOW, t -> t < 4 * WINDOW ? 1 : 0, t -> 0, 0);
    log("new/levels.csv", 1, 6 * WINDOW, t -> 1, t -> t / WINDOW % 3, 0);
    log("new/worn.csv", 1, 6 * WINDOW + 40, t -> t < 2 * WINDOW ? 1 : 0.7, t -> 0, 0);
    run(
            "identify",
            folder.resolve("new"),
            "--window " + WINDOW + " --output",
            folder.resolve("models"))
        .succeeded();
    assertThat(
            query(
                "select experiment, window_start from "
                    + table(folder.resolve("models"), "fits")
                    + " where change is not null order by all"))
        .containsExactly("dies.csv|1200.0", "worn.csv|600.0");
    predict("--from 1000 --warm-up 30").succeeded();
    assertThat(
            select(
                "experiment, fit_y > 90, list_contains(findings, 'changed')", "scored", "scores"))
        .containsExactly("dies.csv|false|true", "levels.csv|true|false", "worn.csv|true|false");
    assertThat(select("model_id", "scored", "scores"))
        .isEqualTo(select("model_id", "models", "current"));
    predict("--from 1000 --warm-up 30 --window 10").succeeded();
    assertThat(select("experiment, degraded", "scored", "scores")).contains("worn.csv|true");
    run("export", folder.resolve("models"), "--format c --current --output", folder.resolve("code"))
        .succeeded();
    assertThat(folder.resolve("code/worn_y.h"))
        .content()
        .contains(
            query(
                    "select model_id from "
                        + table(folder.resolve("models"), "current")
                        + " where experiment = 'worn.csv'")
                .get(0));
  }

  @Test
  void fitsThatSparkHasSavedAreAResult() throws IOException {
    log("new/a.csv", 1, 400, t -> 1, t -> 0, 0);
    var samples =
        Jobs.spark()
            .read()
            .option("header", true)
            .option("inferSchema", true)
            .csv(folder.resolve("new").toString())
            .selectExpr("'a.csv' as experiment", "*");
    Hammerspark.identify(samples, Identification.automatic(), "auto")
        .write()
        .parquet(folder.resolve("models").toString());
    predict("--u u --y y").succeeded();
    assertThat(select("fit_y > 90", "scored", "scores")).containsExactly("true");
    run("report", folder.resolve("models")).succeeded();
    run("export", folder.resolve("models"), "--format c").succeeded();
    assertThat(Hammerspark.load(Jobs.spark(), folder.resolve("models").toString()).count())
        .isEqualTo(1);
  }
}
