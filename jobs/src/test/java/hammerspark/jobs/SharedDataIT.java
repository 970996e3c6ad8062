package hammerspark.jobs;

import static hammerspark.jobs.Jobs.number;
import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks against the reference implementation and public records, where they lie beside the
 * checkout.
 */
class SharedDataIT extends ProcessTest {
  private static final Path SHARED = Jobs.ROOT.resolveSibling("shared");
  private static final Path DATA = SHARED.resolve("data");

  @BeforeAll
  static void needsTheData() {
    Assumptions.assumeTrue(Files.isDirectory(DATA));
  }

  private Path identify(Path input, String options) throws IOException {
    Path result = Files.createTempDirectory(folder, "result");
    Jobs.run("identify", input, options, "--output", result).succeeded();
    return result;
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void reachesTheDenseAnswers(int number) throws IOException {
    JsonNode expected =
        new ObjectMapper()
            .readTree(SHARED.resolve("reference/cases/case" + number + ".json").toFile());
    String fits =
        table(
            identify(
                SHARED.resolve("reference/cases/case" + number + ".csv"),
                "--paper --estimators kop,ls-op --lags "
                    + expected.get("lags")
                    + " --basis legendre:"
                    + expected.get("terms")),
            "fits");
    assertThat(number("select objective from " + fits + " where estimator = 'kop'"))
        .isLessThan(expected.get("kop").get("objective").asDouble() + 1e-4);
    Map.of("kop", 1e-3, "ls-op", 1e-6)
        .forEach(
            (estimator, tolerance) ->
                Stream.of("g", "c")
                    .forEach(
                        part ->
                            assertThat(
                                    number(
                                        "select list_distance("
                                            + part
                                            + ", "
                                            + expected.get(estimator).get(part)
                                            + "::double[]) from "
                                            + fits
                                            + " where estimator = '"
                                            + estimator
                                            + "'"))
                                .as(estimator + " " + part)
                                .isLessThan(tolerance)));
  }

  @Test
  void theExchangerGivesOneModelFromAllItsFiles() throws IOException {
    assertThat(
            query(
                "select count(*), count(distinct g), max(rmse_validation) <= 0.36 from "
                    + table(
                        identify(
                            DATA.resolve("exchanger"), "--u 2 --y 3 --train 3000 --estimators kop"),
                        "fits")))
        .containsExactly("4|1|true");
    assertThat(
            number(
                "select rmse_validation from "
                    + table(
                        identify(
                            DATA.resolve("exchanger/exchanger.csv"), "--u q --y th --train 3000"),
                        "fits")))
        .isLessThan(0.35);
  }

  @ParameterizedTest
  @CsvSource({"csv,kop,0.75", "mat,kop,0.75", "csv,auto,0.5"})
  void predictsTheTanks(String ending, String estimator, double most) throws IOException {
    Path file = DATA.resolve("tanks/dataBenchmark." + ending);
    Jobs.run(
            "predict",
            identify(file, "--u uEst --y yEst --estimators " + estimator),
            file,
            "--u uVal --y yVal --warm-up 50 --output",
            folder.resolve("predicted"))
        .succeeded();
    assertThat(number("select rmse from " + table(folder.resolve("predicted"), "scores")))
        .isLessThan(most);
  }

  @Test
  void theDryerAndTheHeatersGetModelsOrReasons() throws IOException {
    assertThat(
            query(
                "select fit_validation >= 85, message like '%two levels%' from "
                    + table(
                        identify(DATA.resolve("dryer/dryer.dat"), "--train 500 --estimators kop"),
                        "fits")))
        .containsExactly("true|true");
    assertThat(
            query(
                "select count(*), count(g), count(*) filter (message like '%input is constant%')"
                    + " from "
                    + table(
                        identify(DATA.resolve("tclab"), "--u Q1 --y T1 --estimators kop"), "fits")))
        .containsExactly("15|11|4");
    assertThat(
            query(
                "select experiment from "
                    + table(
                        identify(DATA.resolve("tclab"), "--u Q1 --y T1 --estimators kop --pool"),
                        "fits")
                    + " where g is not null"))
        .containsExactly("pool");
  }
}
