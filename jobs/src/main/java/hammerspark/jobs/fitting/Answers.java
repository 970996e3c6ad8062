package hammerspark.jobs.fitting;

import hammerspark.estimators.simulation.Bench;
import hammerspark.estimators.simulation.Run;
import hammerspark.jobs.files.UsageException;
import hammerspark.jobs.study.Cell;
import hammerspark.jobs.study.Study;
import hammerspark.jobs.tables.Column;
import hammerspark.jobs.tables.Fits;
import hammerspark.jobs.tables.TableRow;
import java.util.List;

/** What a plant that is a function has answered. It travels as one more row among the estimates. */
public final class Answers {
  /** The name of that row, which no estimator can have. */
  public static final String PLANT = "(plant)";

  static final Column RESPONSE =
      new Column("response", Column.Kind.DOUBLES, "The plant's output, without noise", 1);
  static final Column FRESH_RESPONSE =
      new Column("fresh_response", Column.Kind.DOUBLES, "The same for the fresh input", 1);

  private Answers() {}

  static boolean ofPlant(TableRow row) {
    return row.text(Fits.ESTIMATOR).equals(PLANT);
  }

  /**
   * Returns a run of a study, given the rows that came back for it.
   *
   * @throws IllegalArgumentException if the plant could not be simulated
   */
  public static Run run(Study study, long index, List<TableRow> rows) {
    Cell cell = study.cellOf(index);
    if (!(cell.bench() instanceof Bench.OfFunction function)) {
      return study.draw(index);
    }
    TableRow answer = rows.stream().filter(Answers::ofPlant).findFirst().orElseThrow();
    if (answer.has(Fits.MESSAGE)) {
      throw new IllegalArgumentException(answer.text(Fits.MESSAGE));
    }
    return function.answered(
        cell.streams(study.seed(), study.runOf(index)),
        answer.numbers(RESPONSE),
        answer.numbers(FRESH_RESPONSE));
  }

  /** Refuses a study whose plant is a function, for a job that has no answers of it. */
  public static void requireNoFunction(Study study) {
    if (study.cellOf(0).bench() instanceof Bench.OfFunction) {
      throw new UsageException(
          "system.function names a plant in Python; run this study with hammerspark.sweep(spark,"
              + " plant=...)");
    }
  }
}
