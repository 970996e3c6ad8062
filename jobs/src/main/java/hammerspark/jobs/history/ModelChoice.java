package hammerspark.jobs.history;

import hammerspark.jobs.tables.TableRow;
import java.io.Serializable;
import java.util.List;

/**
 * Which of a log's models are run.
 *
 * @param time a time within the window to take; NaN for the current model
 */
public record ModelChoice(double time) implements Serializable {
  public static final ModelChoice CURRENT = new ModelChoice(Double.NaN);

  /** Returns the models among the stored rows of one log. */
  public List<TableRow> apply(List<TableRow> rows) {
    return Double.isNaN(time) ? CurrentModels.of(rows) : CurrentModels.at(rows, time);
  }
}
