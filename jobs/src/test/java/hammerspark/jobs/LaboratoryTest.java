package hammerspark.jobs;

import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import hammerspark.jobs.tables.SweepFits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Sweeps of a researcher's own plant, input and estimator. */
class LaboratoryTest {
  private static final String PLANT =
      """
      system.b = "0 0.25"
      system.a = "1 -0.75"
      system.nonlinearity = polynomial:0.2 1 0.6
      noise.deviation = 0.2
      """;

  @TempDir Path folder;

  private Path study(String text) throws IOException {
    return Files.writeString(folder.resolve("study.conf"), text);
  }

  private Path sweep(String result, Object... arguments) {
    Jobs.run(
            Stream.of(
                    new Object[] {"sweep"},
                    arguments,
                    new Object[] {"--output", folder.resolve(result)})
                .flatMap(Arrays::stream)
                .toArray())
        .succeeded();
    return folder.resolve(result);
  }

  @Tag("slow")
  @Test
  void theRefinedGainIsNearItsBoundAndItsBandIsHonest() throws IOException {
    Path result =
        sweep("result", study(PLANT), "--runs 600 --set samples=400,1600 --estimators kop-oe");
    // Over 600 runs, each limit lies more than three standard errors from the expected value.
    assertThat(
            query(
                "select rmse / bound between 0.85 and 1.3, coverage between 0.92 and 0.98 from "
                    + table(result, "accuracy")
                    + " where quantity = 'gain'"))
        .containsExactly("true|true", "true|true");
  }

  @Test
  void accuracyIsWhatTheManualsQueryGivesAndAResumedSweepGivesTheSame() throws IOException {
    Path file = study(PLANT + "samples = [100, 200]\nruns = 12\nestimators = [kop(lags=10), nlhw]");
    Path result = sweep("result", file);
    String documented =
        Jobs.examples("sweeps.md", "sql")
            .get(0)
            .replace("from fits", "from " + table(result, "fits"));
    for (SweepFits.Quantity quantity : SweepFits.FIGURES) {
      String name = quantity.name();
      String own = documented.replace("gain", name);
      String agree =
          Stream.of(
                  "bias",
                  "bias_se",
                  "sd",
                  "sd_se",
                  "rmse",
                  "rmse_se",
                  "coverage",
                  "coverage_se",
                  "bound",
                  "error_p50",
                  "error_p95",
                  "within")
              .map(
                  column ->
                      "coalesce(abs(a.%1$s - b.%1$s) <= 1e-6 * abs(b.%1$s) + 1e-9, a.%1$s is null and b.%1$s is null)"
                          .formatted(column))
              .collect(Collectors.joining(" and "));
      assertThat(
              query(
                  "select ("
                      + agree
                      + ") or a.rmse = 0 from "
                      + table(result, "accuracy")
                      + " a join ("
                      + own
                      + ") b using (scenario, estimator) where quantity = '"
                      + name
                      + "'"))
          .as(name)
          .hasSize(4)
          .containsOnly("true");
    }
    assertThat(
            query(
                "select distinct bound from "
                    + table(result, "accuracy")
                    + " where quantity = 'dead_time'"))
        .containsExactly("null");

    Path resumed = sweep("resumed", file, "--runs 5 --batch-size 3");
    Files.delete(Collections.min(Jobs.committed(resumed).keySet()));
    sweep("resumed", file, "--batch-size 7");
    for (String name : List.of("accuracy", "curves")) {
      assertThat(query("from " + table(resumed, name)))
          .isNotEmpty()
          .isEqualTo(query("from " + table(result, name)));
    }
  }

  @Test
  void pairedRunsShareTheirSystemAndTooFewLagsShowInTheWholeResponse() {
    Path result =
        sweep(
            "result",
            "--runs 6 --set paired=true --set snr=1000,10000 --set lags=5,40 --estimators kop");
    assertThat(query("select count(distinct u_max) from " + table(result, "fits")))
        .containsExactly("6");
    assertThat(
            query(
                "select rmse > 0.2 from "
                    + table(result, "accuracy")
                    + " where quantity = 'g' and snr = 1000 order by lags"))
        .containsExactly("true", "false");
    assertThat(
            query(
                "select flipped, median_se > 0 from "
                    + table(result, "summary")
                    + " where metric = 'fit_g' and snr = 1000 and lags = 40"))
        .containsExactly(
            query(
                        "select count_if(fit_g_aligned > fit_g) from "
                            + table(result, "fits")
                            + " where snr = 1000 and lags = 40")
                    .get(0)
                + "|true");
  }

  @Test
  void aBlindSweepOfAStoredModelGivesWhatIdentifyGives() throws IOException {
    Jobs.run(
            "identify",
            Jobs.csv(folder.resolve("log.csv"), 400, 1),
            "--output",
            folder.resolve("model"))
        .succeeded();
    Path file = study("system.model = model\nblind = true\nruns = 2\ninput = \"file:log.csv\"");
    Path result = sweep("result", file);
    Jobs.run("simulate", file, "--output", folder.resolve("made")).succeeded();
    Jobs.run(
            "identify",
            folder.resolve("made/samples"),
            "--structure hammerstein --output",
            folder.resolve("found"))
        .succeeded();
    String figures =
        "select experiment, verdict, gain, time_constant, fit_y, fit_expected from %s order by 1";
    assertThat(query(figures.formatted(table(result, "fits"))))
        .hasSize(2)
        .isEqualTo(query(figures.formatted(table(folder.resolve("found"), "fits"))));
    assertThat(
            query(
                "select distinct round(true_gain[1], 6), round(true_time_constant[1], 4) from "
                    + table(result, "fits")))
        .isEqualTo(
            query(
                "select round(gain[1], 6), round(time_constant[1], 4) from "
                    + table(folder.resolve("model"), "fits")));
    assertThat(Jobs.number("select avg(rmse_y) from " + table(result, "fits")))
        .isCloseTo(0.02, withinPercentage(20));
    Jobs.run("sweep", file, "--set system.experiment=other").refused("no such model", "'log.csv'");
  }

  @Test
  void estimatesThatAreHandedBackAreScoredAlikeAndAWrongTableIsRefusedByItsRow()
      throws IOException {
    String call = "--runs 3 --set snr=10,100 --estimators kop";
    String scores =
        "select experiment, round(fit_g, 9), round(fit_f, 9), round(fit_simulation, 9),"
            + " round(rmse_g, 9) from %s where estimator = '%s' order by 1";
    String own = table(sweep("own", call), "fits");
    Path parquet = folder.resolve("theirs.parquet");
    Path csv = folder.resolve("mine.csv");
    query(
        "copy (select experiment, list_transform(g, x -> -2 * x) as g, list_transform(g_sd, x -> 2"
            + " * x) as g_sd, list_transform(c, x -> x / -2) as c, delay::bigint as delay from "
            + own
            + ") to '"
            + parquet
            + "'");
    query(
        "copy (select experiment, array_to_string(g, ' ') as g, c[1] c_1, c[2] c_2, c[3] c_3, c[4]"
            + " c_4, c[5] c_5 from "
            + own
            + " order by 1) to '"
            + csv
            + "'");
    Path both = sweep("both", call, "--estimates", csv, "--estimates other=" + parquet);
    for (String name : List.of("mine", "other")) {
      assertThat(query(scores.formatted(table(both, "fits"), name)))
          .hasSize(6)
          .isEqualTo(query(scores.formatted(own, "kop")));
    }
    String coverage =
        "select experiment, coverage_g from "
            + table(both, "fits")
            + " where estimator = '%s' order by 1";
    assertThat(query(coverage.formatted("other"))).isEqualTo(query(coverage.formatted("kop")));
    assertThat(query("select distinct estimator from " + table(both, "accuracy")))
        .containsExactlyInAnyOrder("kop", "mine", "other");

    String text = Files.readString(csv);
    Map<String, String> faults =
        Map.of(
            text.replace("snr=10,run=1", "snr=10,run=0"), "row 2: it is the second row of mine",
            text.replace("snr=10,run=2", "snr=11,run=2"), "row 3: the study has no experiment",
            text.replaceFirst("(run=1\",)", "$1x"), "row 2: g: 'x",
            text.replaceFirst(".*snr=100,run=1.*\n", ""), "mine has no row for snr=100,run=1",
            text.replace("c_", "k"), "row 1: it needs the coefficients c");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      Jobs.run(
              "sweep",
              call,
              "--estimates",
              Files.writeString(csv, fault.getKey()),
              "--output",
              folder.resolve("wrong"))
          .refused("mine.csv", fault.getValue());
    }
    assertThat(folder.resolve("wrong")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "system.b = 0 1/nsystem.a = 1 -1.1|line 2: system.a must be stable",
        "snr = 5/nnoise.deviation = 1|line 1: snr makes no sense beside noise.deviation",
        "system.a = 1 -0.5|system.a needs system.b",
        "system.b = 0 1/nsystem.a = [1, -0.5]|a list is an axis",
        "system.b = 0 x|numbers between blanks",
        "system.model = absent/nnoise.colour = 0.5|noise.colour makes no sense",
        "range = 80 25|range must rise",
        "input = prbs:0|line 1: input:",
        "input = file:absent.csv|no such file",
        "runs = 3/nsnr = [1, 2|this cannot be read",
        "snr = ${absent}|names no key",
        "blind = perhaps|true or false",
        "runs = 10000000000000|at most 10000000000000 experiments",
        "input = multisine(period=100 band=0.3:0.2)|band must lie",
        "system.function = tank|hammerspark.sweep",
        "estimators = [kop(lag=3)]|'lag=3' is no setting",
        "estimators = [kop(lags=0)]|lags must be 1 to",
        "blind = true/nestimators = nlhw|nlhw(order=2)"
      })
  void aKeyThatMakesNoSenseIsRefusedInOurOwnWords(String text, String phrase) throws IOException {
    Jobs.run("sweep", study(text.replace("/n", "\n"))).refused(phrase);
  }

  @Test
  void aScenarioThatCannotBeSimulatedIsNamedAndTheOthersFinish() throws IOException {
    Path result = folder.resolve("result");
    Path file =
        study(
            PLANT.replaceFirst("polynomial.*", "dead-zone:1")
                + "input = [multisine(period=50), steps:10]\nsamples = 100");
    assertThat(
            Jobs.run("sweep", file, "--runs 2 --estimators kop --output", result)
                .succeeded()
                .out()
                .replaceAll("\\s+", " "))
        .contains("The scenario input=steps:10 gave no model", "never moves");
    assertThat(
            query(
                "select input, count_if(status = 'failed') from "
                    + table(result, "fits")
                    + " group by 1 order by 1"))
        .containsExactly("multisine(period=50)|0", "steps:10|2");
    assertThat(result.resolve("report.html")).exists();
  }

  @Tag("slow")
  @Test
  void moreBatchesThanOneJobHoldsAreAllRun() {
    Path result =
        sweep(
            "result",
            "--runs 205 --batch-size 1 --set snr=10 --set samples=60 --set lags=3 --estimators"
                + " linear");
    assertThat(query("select count(*), count(distinct run) from " + table(result, "fits")))
        .containsExactly("205|205");
  }
}
