package hammerspark.jobs;

import static hammerspark.jobs.Jobs.query;
import static hammerspark.jobs.Jobs.table;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;

/** Compares what this code makes with what a release stored. */
final class StoredResults {
  private StoredResults() {}

  static List<String> columns(String table) {
    return query("select column_name from (describe from " + table + ")");
  }

  /**
   * Asserts equal predictions and errors, given the columns that name a predicted row. Bands and
   * warnings may be corrected.
   */
  static void assertSamePredictions(Path now, Path then, String keys) {
    assertThat(
            query(
                "select count(*) = (select count(*) from "
                    + table(then, "predictions")
                    + "), bool_and(a.scored = b.scored), max(abs(a.y_predicted - b.y_predicted)) <"
                    + " 1e-9 from "
                    + table(now, "predictions")
                    + " a join "
                    + table(then, "predictions")
                    + " b using ("
                    + keys
                    + ")"))
        .containsExactly("true|true|true");
    Function<Path, List<String>> scores =
        place ->
            query(
                "select estimator, rows, round(rmse, 7) from "
                    + table(place, "scores")
                    + " order by all");
    assertThat(scores.apply(now)).isEqualTo(scores.apply(then));
  }

  /**
   * Asserts that a stored result gives a report, and a CSV file with all its columns and models.
   */
  static void assertReportedAndExportedWhole(Path result) {
    Jobs.run("report", result).succeeded();
    Jobs.run("export", result, "--format csv").succeeded();
    assertThat(result.resolve("report.html")).isNotEmptyFile();
    String exported = "read_csv('" + result.resolve("export/fits.csv") + "')";
    for (String question :
        List.of("select column_name from (describe from %s)", "select model from %s order by 1")) {
      assertThat(query(question.replace("%s", exported)))
          .isEqualTo(query(question.replace("%s", table(result, "fits"))));
    }
  }
}
